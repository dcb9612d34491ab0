import type { Observation } from "../../../src/findings/finding.ts";
import { specifiersOf } from "../../../src/languages/javascript/modules/specifiers.ts";
import { isRecord, packagesAround } from "../../../src/project/packages.ts";
import type { Project } from "../../../src/project/project.ts";
import type { Library } from "./libraries/library.ts";
import { importPattern } from "./traces.ts";

/** The imports of a library under another name, which no table is applied to. */
export function aliasedImports(project: Project, libraries: readonly Library[]): Observation[] {
  const alias = new RegExp(String.raw`npm:(${libraries.map((it) => it.name).join("|")})(?![\w-])`);
  const manifests = project.paths.filter(
    (it) => it.endsWith("package.json") && alias.test(project.read(it) ?? ""),
  );
  return project
    .search("javascript", manifests.length > 0 ? /import|require/ : alias)
    .flatMap((file) => {
      const sections = packagesAround(project, file.path)
        .flatMap(({ fields }) => [fields.dependencies, fields.devDependencies])
        .filter(isRecord);
      return specifiersOf(file).imports.flatMap(({ specifier }): Observation[] => {
        const meant = sections.map((it) => it[specifier]).find(Boolean) ?? specifier;
        const name = alias.exec(String(meant))?.[1];
        if (name === undefined || name === specifier) return [];
        const message = `\`${specifier}\` stays, because it is ${name} under another name. Import it as \`${name}\` to migrate it.`;
        return [
          {
            file: file.path,
            offset: file.text.indexOf(specifier),
            rule: "library-remains",
            message,
          },
        ];
      });
    });
}

/** One notice for each of these libraries that the project imports, at the first import. */
export function librariesNotChosen(project: Project, libraries: readonly Library[]): Observation[] {
  const importers =
    libraries.length > 0 ? project.search("javascript", importPattern(libraries)) : [];
  return [...new Set(libraries.map((it) => it.name))].flatMap((name): Observation[] => {
    const pattern = importPattern([{ name }]);
    const file = importers.find((it) => it.editable && pattern.test(it.text));
    if (!file) return [];
    const message = `${name} is left alone. Run with \`--from ${name}\` to migrate it.`;
    const offset = file.text.search(pattern);
    return [{ file: file.path, offset, rule: "library-not-chosen", message }];
  });
}

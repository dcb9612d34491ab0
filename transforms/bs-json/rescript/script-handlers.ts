import { dependences } from "../../../src/languages/javascript/errors/dependence.ts";
import { specifiersOf } from "../../../src/languages/javascript/modules/specifiers.ts";
import { descendants } from "../../../src/languages/javascript/syntax.ts";
import { moduleNameOf } from "../../../src/languages/rescript/names.ts";
import type { Project } from "../../../src/project/project.ts";
import { legacyError } from "../quirks.ts";

const COMPILED = /\.(bs|res|gen)(\.\w+)?$|\.mjs$/;

/**
 * The ReScript files that may throw into a JavaScript handler which tells bs-json's exception from the
 * runtime's, each with what that handler looks at.
 */
export function filesUnderHandlers(project: Project): Map<string, string> {
  const found = new Map<string, string>();
  const scripts = project
    .search("javascript", /catch|throws/)
    .filter((file) => specifiersOf(file).imports.some(({ specifier }) => COMPILED.test(specifier)));
  const handlers =
    scripts.length > 0
      ? dependences(
          project,
          scripts.map(({ path }) => path),
          legacyError,
        )
      : [];
  const sources = handlers.length > 0 ? project.search("rescript", /\S/) : [];
  for (const { guards, cause } of handlers) {
    const imports = (guards ? descendants(guards.node) : []).flatMap((node) => {
      const id = guards?.script.binding(node)?.identifier;
      const text = id && guards.script.slice(guards.script.topStatement(id));
      return /^(import|const|let|var)\b/.test(text ?? "") ? specifiersOf({ text }).imports : [];
    });
    const modules = new Set(
      imports.filter((it) => COMPILED.test(it.specifier)).map((it) => moduleNameOf(it.specifier)),
    );
    for (const module of modules) {
      for (const { path, text } of sources.filter((it) => moduleNameOf(it.path) === module)) {
        found.set(path, found.get(path) ?? cause);
        for (const name of text.match(/\b[A-Z]\w*/g) ?? []) modules.add(name);
      }
    }
  }
  return found;
}

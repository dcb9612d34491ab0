import type * as t from "@babel/types";
import { requiredSpecifier } from "../../../src/languages/javascript/modules/exports.ts";
import { dynamicSpecifier } from "../../../src/languages/javascript/modules/module-objects.ts";
import { packageNameOf } from "../../../src/languages/javascript/modules/resolver.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { stringOf } from "../../../src/languages/javascript/syntax.ts";
import type { LibraryUse } from "../../../src/transform/transform.ts";
import { isSample } from "./errors.ts";
import { tinyDecoders } from "./libraries/tiny-decoders.ts";
import type { Round } from "./round.ts";
import { libraries, type LibraryMember, type Survey } from "./survey.ts";
import { importedLibraries, libraryImport } from "./traces.ts";

/** The names of a library that are still in a file. */
export function survivors(
  { catalogue, buffers }: Round,
  script: Script,
): { node: t.Node; member: LibraryMember }[] {
  const buffer = buffers.of(script);
  return script.nodes.flatMap((node) => {
    const binding = script.binding(node);
    const parent = script.parent(node);
    if (!binding || binding.identifier === node || parent?.type.startsWith("Import")) return [];
    const qualified = parent?.type === "MemberExpression" || parent?.type === "TSQualifiedName";
    const own = catalogue.member(script, node);
    const member: LibraryMember | undefined =
      own?.name === "" && qualified ? catalogue.member(script, parent) : own;
    return member && buffer.survives(node)
      ? [{ node: member === own ? node : (parent ?? node), member }]
      : [];
  });
}

export function throwsOldErrors(round: Round): boolean {
  const { catalogue } = round;
  const { scripts, project } = catalogue.survey;
  if (
    project
      .unparsed("javascript")
      .some((it) => importedLibraries(it.text ?? "").includes(tinyDecoders.name))
  )
    return true;
  return [...scripts].some((script) =>
    survivors(round, script).some(
      ({ node, member: { library, name } }) =>
        library === tinyDecoders &&
        library.kindOf(name) !== "utility" &&
        round.stays(script, node) &&
        !script.ancestors(node).some((it) => isSample(catalogue, script, it)),
    ),
  );
}

/** Where a file imports one of the libraries, in any version. */
export function importsOfLibraries(
  { graph }: Survey,
  script: Script,
): { name: string; node: t.Node }[] {
  return (libraryImport.test(script.text) ? script.nodes : []).flatMap((node) => {
    const specifier =
      "source" in node
        ? stringOf(node.source)
        : node.type === "TSExternalModuleReference"
          ? node.expression.value
          : (requiredSpecifier(script, node) ?? dynamicSpecifier(node));
    const name = libraries.find((it) => it.name === packageNameOf(specifier ?? ""))?.name;
    const isOwn = name && graph.resolver.resolveAll(script.file.path, specifier ?? "").length > 0;
    return name && !isOwn ? [{ name, node }] : [];
  });
}

export function librariesOf({ catalogue, buffers }: Round): LibraryUse[] {
  const { survey } = catalogue;
  const imported = [...survey.scripts].flatMap((it) => importsOfLibraries(survey, it));
  const uses = new Map(imported.map(({ name }) => [name, new Set<string>()]));
  for (const [name, neededBy] of uses) {
    const isName = (text: string): boolean => text === name || text.startsWith(`${name}/`);
    for (const script of survey.scripts) {
      const buffer = buffers.of(script);
      if (
        script.nodes.some(
          (it) => it.type === "StringLiteral" && isName(it.value) && buffer.survives(it),
        )
      ) {
        neededBy.add(script.file.path);
      }
    }
    for (const { path, text } of survey.project.unparsed("javascript")) {
      if (text === undefined || importedLibraries(text).includes(name)) neededBy.add(path);
    }
  }
  return [...uses].map(([name, neededBy]) => ({ name, neededBy: [...neededBy] }));
}

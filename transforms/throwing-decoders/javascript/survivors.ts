import type * as t from "@babel/types";
import { requiredSpecifier } from "../../../src/languages/javascript/modules/exports.ts";
import { dynamicSpecifier } from "../../../src/languages/javascript/modules/module-objects.ts";
import { packageNameOf } from "../../../src/languages/javascript/modules/resolver.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { stringOf } from "../../../src/languages/javascript/syntax.ts";
import type { LibraryUse } from "../../../src/transform/transform.ts";
import { isSample } from "./error-class.ts";
import { kindOf, type Library, type LibraryMember } from "./libraries/library.ts";
import type { Round } from "./round.ts";
import type { Symbols } from "./symbols.ts";
import { importPattern } from "./traces.ts";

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

/** Whether some code that stays may still throw an error of the library's own class. */
export function throwsOldErrors(round: Round, library: Library): boolean {
  const { catalogue } = round;
  const { scripts, project } = catalogue.symbols;
  if (project.unparsed("javascript").some((it) => importPattern([library]).test(it.text ?? "")))
    return true;
  return [...scripts].some((script) =>
    survivors(round, script).some(
      ({ node, member }) =>
        member.library === library &&
        kindOf(member) !== "utility" &&
        round.stays(script, node) &&
        !script.ancestors(node).some((it) => isSample(catalogue, script, it)),
    ),
  );
}

/** Where a file imports one of the libraries, in any version. */
export function importsOfLibraries(
  { graph, libraries }: Symbols,
  script: Script,
): { name: string; node: t.Node }[] {
  return (importPattern(libraries).test(script.text) ? script.nodes : []).flatMap((node) => {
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

export function librariesOf({ catalogue, buffers, imported: gained }: Round): LibraryUse[] {
  const { symbols } = catalogue;
  const imported = [...symbols.scripts].flatMap((it) => importsOfLibraries(symbols, it));
  const uses = new Map(imported.map(({ name }) => [name, new Set<string>()]));
  for (const [name, neededBy] of uses) {
    const isName = (text: string): boolean => text === name || text.startsWith(`${name}/`);
    for (const script of symbols.scripts) {
      const buffer = buffers.of(script);
      if (
        gained.has(`${name} ${script.file.path}`) ||
        script.nodes.some(
          (it) => it.type === "StringLiteral" && isName(it.value) && buffer.survives(it),
        )
      ) {
        neededBy.add(script.file.path);
      }
    }
    for (const { path, text } of symbols.project.unparsed("javascript")) {
      if (text === undefined || importPattern([{ name }]).test(text)) neededBy.add(path);
    }
  }
  return [...uses].map(([name, neededBy]) => ({ name, neededBy: [...neededBy] }));
}

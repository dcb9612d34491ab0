import type * as t from "@babel/types";
import { requiredSpecifier } from "../../../src/languages/javascript/modules/exports.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import type { LibraryUse } from "../../../src/transform/transform.ts";
import { isSample } from "./errors.ts";
import { tinyDecoders } from "./libraries/tiny-decoders.ts";
import type { Round } from "./round.ts";
import type { LibraryMember } from "./survey.ts";
import { libraryImport } from "./traces.ts";

/** The names of a library that are still in a file. */
export function survivors(
  { catalogue, drafts }: Round,
  script: Script,
): { node: t.Node; member: LibraryMember }[] {
  const draft = drafts.of(script);
  return script.nodes.flatMap((node) => {
    const binding = script.binding(node);
    const parent = script.parent(node);
    if (!binding || binding.identifier === node || parent?.type.startsWith("Import")) return [];
    const qualified = parent?.type === "MemberExpression" || parent?.type === "TSQualifiedName";
    const own = catalogue.member(script, node);
    const member: LibraryMember | undefined =
      own?.name === "" && qualified ? catalogue.member(script, parent) : own;
    return member && draft.survives(node)
      ? [{ node: member === own ? node : (parent ?? node), member }]
      : [];
  });
}

export function throwsOldErrors(round: Round): boolean {
  const { catalogue, decisions } = round;
  const { scripts, project } = catalogue.survey;
  if (project.unparsed("javascript").some((it) => it.text?.includes(tinyDecoders.name)))
    return true;
  return [...scripts].some((script) =>
    survivors(round, script).some(
      ({ node, member: { library, name } }) =>
        library === tinyDecoders &&
        library.kindOf(name) !== "utility" &&
        decisions.stays(script, node) &&
        !script.ancestors(node).some((it) => isSample(catalogue, script, it)),
    ),
  );
}

export function librariesOf({ catalogue, drafts }: Round): LibraryUse[] {
  const { survey } = catalogue;
  const uses = new Map<string, Set<string>>();
  for (const script of survey.scripts) {
    for (const node of libraryImport.test(script.text) ? script.nodes : []) {
      const source =
        "source" in node && node.source?.type === "StringLiteral" ? node.source.value : undefined;
      const library = survey.libraryFor(script, source ?? requiredSpecifier(script, node) ?? "");
      if (library) uses.set(library.name, uses.get(library.name) ?? new Set());
    }
  }
  for (const [name, neededBy] of uses) {
    const isName = (text: string): boolean => text === name || text.startsWith(`${name}/`);
    for (const script of survey.scripts) {
      const draft = drafts.of(script);
      if (
        script.nodes.some(
          (it) => it.type === "StringLiteral" && isName(it.value) && draft.survives(it),
        )
      ) {
        neededBy.add(script.file.path);
      }
    }
    for (const { path, text } of survey.project.unparsed("javascript")) {
      if (text === undefined || text.includes(name)) neededBy.add(path);
    }
  }
  return [...uses].map(([name, neededBy]) => ({ name, neededBy: [...neededBy] }));
}

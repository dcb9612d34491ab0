import { unknown, type Space } from "../../languages/rescript/names.ts";
import type { Contents } from "../../languages/rescript/names/resolver.ts";
import { parseReScript } from "../../languages/rescript/parse.ts";
import type { ModuleExpression, ModuleType, Node } from "../../languages/rescript/syntax.ts";
import { findAll, is, modulePathOf, pathText } from "../../languages/rescript/tree.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import type { BrokenLink } from "../link.ts";
import type { Comparison, Versions } from "./comparison.ts";
import type { Member, MemberChanges } from "./member-changes.ts";
import type { Program } from "./program.ts";

/** Something wrong with a member of a module. */
interface Fault {
  readonly node: Node;
  readonly name: string;
  /** The same on both sides of the edits. */
  readonly path: string;
}

/** The members that an interface file, a module type or a functor asks for, and that are not there. */
export function brokenSignatures(comparison: Comparison, paths: readonly string[]): BrokenLink[] {
  const files = comparison.versionsOf(paths.flatMap((it) => [it, it.replace(/i?$/, "i")]));
  return newFaults(
    comparison,
    files,
    unmetDemands,
    "is asked for at {place}, and would be missing",
  );
}

/** The compiler lets a value hide another, but refuses two types or modules of one name in a module. */
export function clashes(comparison: Comparison, paths: readonly string[]): BrokenLink[] {
  const files = comparison.versionsOf(paths);
  return newFaults(comparison, files, duplicates, "would be defined twice at {place}");
}

/** The files that may ask a module for a member that it lacks now. */
export function maySeal(
  project: Project,
  { went, came, emptied }: MemberChanges,
): readonly SourceFile[] {
  const lostMembers = went.length + emptied.length > 0;
  // Under `module type of`, a member that one module gains is asked of others.
  const asksMore = came.length > 0 && project.search("rescript", /\bmodule type of\b/).length > 0;
  const sealers = /\bmodule\s*\(|\bmodule\s+(rec\s+)?\w+\s*(:|=\s*[\w.]*\()|\binclude\s/;
  return lostMembers || asksMore ? project.search("rescript", sealers) : [];
}

export function mayClash(project: Project, { came }: MemberChanges): readonly SourceFile[] {
  return came.some((it) => it.space !== "value") ? project.search("rescript", /\binclude\s/) : [];
}

function newFaults(
  comparison: Comparison,
  files: readonly Versions[],
  find: (program: Program, file: SourceFile) => Fault[],
  predicate: string,
): BrokenLink[] {
  return files.flatMap(({ before, after }) => {
    const faults = find(comparison.after, after);
    const old = faults.length > 0 ? find(comparison.before, before).map((it) => it.path) : [];
    return faults
      .filter(({ path }) => !old.includes(path))
      .map(({ node, name, path }) => {
        const causeOn = (side: "before" | "after", changed: readonly Member[]) => {
          const namesakes = changed.filter((it) => it.name.text === name);
          const cause = namesakes.find((it) => after.path.startsWith(it.path)) ?? namesakes[0];
          return cause && comparison.changeNear(side, cause.path, cause.name);
        };
        const cause =
          causeOn("before", comparison.members.went) ?? causeOn("after", comparison.members.came);
        return comparison.blame(cause, after, node, `\`${path}\` ${predicate}`);
      });
  });
}

function unmetDemands({ project, resolver }: Program, file: SourceFile): Fault[] {
  const unmet = (node: Node, module: Contents, signature: Contents): Fault[] =>
    resolver.modulesIn(signature).flatMap(([above, wanted]) =>
      (["value", "type", "variant", "module"] as const).flatMap((space) =>
        resolver.namesIn(wanted, space).flatMap((name) => {
          const head = { meaning: unknown, contents: () => module };
          if (resolver.follow(head, space, [...above, name])) return [];
          const declared = resolver.member(wanted, space, name)?.meaning;
          const isHere = declared?.kind === "definition" && declared.file === file;
          const path = [...modulePathOf(node), ...above, name].join(".");
          return { node: isHere ? declared.node : node, name, path };
        }),
      ),
    );
  const against = (module: ModuleExpression, type: ModuleType | undefined, home = file): Fault[] =>
    type ? unmet(module, resolver.contentsOf(file, module), resolver.contentsOf(home, type)) : [];

  const tree = parseReScript(file);
  const source = file.path.endsWith("i") && project.file(file.path.slice(0, -1));
  if (source) {
    const module: Contents = { kind: "items", file: source, owner: parseReScript(source) };
    return unmet(tree, module, resolver.unitOf(file));
  }
  return findAll(tree, "moduleBinding", "moduleConstraint", "pack", "functorCall").flatMap(
    (node) => {
      if (node.kind === "moduleBinding") return node.value ? against(node.value, node.type) : [];
      if (node.kind !== "functorCall") return against(node.module, node.type);
      if (node.functor.kind !== "modulePath") return [];
      const parts = pathText(node.functor.path).split(".");
      const { meaning } = resolver.find(file, node.functor, "module", parts);
      if (meaning.kind !== "definition" || !is(meaning.node, "moduleBinding")) return [];
      const parameters = is(meaning.node.value, "functor") ? meaning.node.value.parameters : [];
      return node.args.flatMap((it, index) => against(it, parameters[index]?.type, meaning.file));
    },
  );
}

function duplicates({ resolver }: Program, file: SourceFile): Fault[] {
  const spaces: readonly Space[] = ["type", "module", "moduleType"];
  return findAll(parseReScript(file), "file", "structure", "signature").flatMap((owner) => {
    const entries = resolver.scopeOf(file, owner).entries.filter((it) => it.exported);
    return spaces.flatMap((space) => {
      const members = entries.flatMap(({ source }): { node: Node; name: string }[] => {
        if (source.kind === "definition")
          return source.space === space ? [{ node: source.node, name: source.name.text }] : [];
        const included = resolver.namesIn(resolver.contentsOf(file, source.module), space);
        return included.map((name) => ({ node: source, name }));
      });
      return members
        .filter(({ name }, index) => members.findIndex((it) => it.name === name) < index)
        .map((it) => ({ ...it, path: [...modulePathOf(owner), it.name].join(".") }));
    });
  });
}

import type * as t from "@babel/types";
import { ImportGraph } from "../../languages/javascript/modules/graph.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { descendants, isFunction, keyOf, rangeOf } from "../../languages/javascript/syntax.ts";
import type { Project } from "../../project/project.ts";
import type { BrokenLink } from "../link.ts";
import type { EditedScript } from "./edited-script.ts";
import type { Linkers } from "./imports.ts";
import { runtimeMember, valueOf, type Declaration, type Linker } from "./linker.ts";

/** Methods that call their callback before they return. */
const CALLS_AT_ONCE = /^(map|flatMap|forEach|filter|reduce|some|every|find|from)$/;
const RUNS_NOTHING =
  /^(Import|ExportSpecifier|TSType(Annot|Alias|Param|Ref|Query)|TSInterface|TSDeclare)/;

/** No constant is read before it is set, unless the old code could already read it so. */
export function brokenOrder(
  files: readonly EditedScript[],
  project: Project,
  linkers: Linkers,
): BrokenLink[] {
  const graph = ImportGraph.of(project);
  const edited = new Map(files.map((it) => [it.before.file.path, it]));
  const loaded = new Set(edited.keys());
  for (const cycle of new Set([...edited.keys()].map((it) => graph.cycleOf(it))))
    for (const path of cycle ?? []) loaded.add(path);

  return [...loaded].flatMap((path) => {
    const reads = earlyReads(linkers.after, path, graph);
    const old = reads.size > 0 ? earlyReads(linkers.before, path, graph) : reads;
    return [...reads].flatMap(([key, { script, node }]) => {
      const message = `${path} would read \`${script.slice(node)}\` of ${script.file.path} before it is set`;
      const home = edited.get(script.file.path);
      const link = home?.brokenAt(node, message) ?? edited.get(path)?.brokenNear(Infinity, message);
      return link && !old.has(key) ? [link] : [];
    });
  });
}

/**
 * The constants that may not be set when a file's top-level code reads them: its own further down, by
 * name, and those of a file in a cycle with it, by that file.
 */
function earlyReads(linker: Linker, path: string, graph: ImportGraph): Map<string, Declaration> {
  const early = new Map<string, Declaration>();
  const main = linker.script(path);
  const isCyclic = graph.inCycle(path, path);
  // Code that ran for one statement can only find more set when it runs for a later one.
  const done = [new Set<t.Node>(), new Set<t.Node>()] as const;

  for (const statement of main?.program.body ?? []) {
    /** With `deep`, the functions in the code run too, as those of a codec do when it decodes. */
    const run = (script: Script, code: t.Node | undefined, deep: boolean): void => {
      const seen = done[deep ? 1 : 0];
      if (code === undefined || seen.has(code)) return;
      seen.add(code);
      const declared = (node: t.Node): Declaration | undefined => {
        const binding = script.binding(node);
        if (isCyclic)
          return binding || node.type === "MemberExpression"
            ? linker.declarationOf(script, node)
            : undefined;
        return binding && binding.kind !== "module"
          ? { script, node: binding.identifier }
          : undefined;
      };
      const call = (callee: t.Node): void => {
        const target = isFunction(callee) ? { script, node: callee } : declared(callee);
        const fn = target && valueOf(target);
        if (fn && isFunction(fn)) run(target.script, fn.body, deep);
      };
      const enters = (it: t.Node): boolean =>
        !RUNS_NOTHING.test(it.type) &&
        (deep || !(isFunction(it) || (it.type === "ClassProperty" && !it.static)));

      for (const node of descendants(code, enters)) {
        const read = script.binding(node)?.identifier === node ? undefined : declared(node);
        const binding = read?.script.binding(read.node);
        if (read && binding && read.script.isTopLevel(binding)) {
          const home = read.script.file.path;
          const isUnset =
            home === path
              ? rangeOf(binding.node).end > rangeOf(statement).start &&
                !isSetBefore(binding.node, script, node)
              : graph.inCycle(path, home);
          if (isUnset && /^(const|let|var)$/.test(binding.kind))
            early.set(home === path ? binding.identifier.name : home, read);
          if (deep) run(read.script, valueOf(read), true);
        }
        if (node.type !== "CallExpression") continue;
        call(node.callee);
        const [codec] = /^((de|en)code|(is|assert)$)/.test(runtimeMember(script, node) ?? "")
          ? node.arguments
          : [];
        run(script, codec, true);
        if (
          node.callee.type === "MemberExpression" &&
          CALLS_AT_ONCE.test(keyOf(node.callee) ?? "") &&
          !runtimeMember(script, node)
        )
          node.arguments.forEach(call);
      }
    };
    /** An earlier declarator of the same statement is set, and so is the variable of a loop. */
    const isSetBefore = (declarator: t.Node, script: Script, node: t.Node): boolean =>
      script === main &&
      rangeOf(declarator).end <= Math.min(rangeOf(node).start, rangeOf(statement).end);
    if (main) run(main, statement, false);
  }
  return early;
}

import type * as t from "@babel/types";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import { Pruning } from "../../../src/languages/javascript/modules/pruning.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { topLevelsOf } from "../../../src/languages/javascript/top-level.ts";
import type { Remains } from "../../../src/plan/javascript/remains.ts";
import type { Round } from "./round.ts";

/** Removes the imports and re-exports of libraries that have no use left. */
export function removeDeadCode({ catalogue: { symbols }, planner }: Round, remains: Remains): void {
  const scripts = [...symbols.scripts].filter((it) => it.file.editable);
  const buffers = scripts.map((it) => planner.buffers.of(it));
  remains.dropImports(scripts);

  // A module of the project's own may have passed a library on.
  const pruning = new Pruning(planner.buffers, symbols.index);
  for (const buffer of buffers) {
    const { script } = buffer;
    for (const { statement, binding, id } of topLevelsOf(script)) {
      const exported = exportsOf(script).named.get(id.name);
      if (exported?.statement !== statement || !symbols.member(script, id)) continue;
      if (
        pruning.lostItsUses(exported) &&
        !script.references(binding).some((it) => buffer.survives(it))
      )
        buffer.removeWithComments(statement);
    }
  }
  remains.dropImports(scripts);
  if (!scripts.some((it) => symbols.mayReachLibrary(it))) return;
  const isStar = (script: Script, node: t.Node): boolean =>
    script.parent(node)?.type === "ExportAllDeclaration";
  if (
    [...symbols.scripts].some((script) => remains.usesIn(script).some((it) => !isStar(script, it)))
  )
    return;
  for (const buffer of buffers) {
    const { script } = buffer;
    for (const statement of script.program.body) {
      const library =
        statement.type === "ExportAllDeclaration" &&
        symbols.libraryFor(script, statement.source.value);
      if (!library || symbols.graph.importersOf(script.file.path).length === 0) continue;
      const names = Object.keys({ ...library.decoders, ...library.combinators });
      if (!names.some((name) => symbols.index.holderOf({ script, name }))) buffer.remove(statement);
    }
  }
}

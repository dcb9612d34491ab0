import { exportsOf } from "../../languages/javascript/modules/exports.ts";
import { Pruning } from "../../languages/javascript/modules/pruning.ts";
import { isPlainFunction, rangeOf } from "../../languages/javascript/syntax.ts";
import type { TopLevel } from "../../languages/javascript/top-level.ts";
import { contains } from "../../layout/edit.ts";
import { Planner } from "./planner.ts";

/** Removes the declarations whose every use has been written out. Gives the others. */
export function removeSpent(planner: Planner, declarations: readonly TopLevel[]): TopLevel[] {
  if (declarations.length === 0) return [];
  const values = new Set(declarations.map((it) => it.value));
  planner.prune((origin) => origin.kind === "value" && values.has(origin.node));
  const pruning = new Pruning(planner.buffers, planner.users.index);
  const left = declarations.filter(({ script, statement, binding, value }) => {
    const buffer = planner.buffers.of(script);
    const exported = [...exportsOf(script).named.values()].find((it) => it.statement === statement);
    const isUsed =
      script.references(binding).some((it) => buffer.survives(it)) ||
      (exported && !pruning.lostItsUses(exported));
    if (isUsed) return true;
    // A comment inside it is kept, and so is one that tells of the members of a shape.
    const hasComments = script.comments.some((it) => contains(rangeOf(value), rangeOf(it)));
    if (isPlainFunction(value) && !hasComments) buffer.removeWithComments(statement);
    else buffer.remove(statement);
    return false;
  });
  return left.length < declarations.length ? removeSpent(planner, left) : left;
}

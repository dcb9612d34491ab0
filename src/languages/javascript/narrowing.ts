import type * as t from "@babel/types";
import { contains } from "../../layout/edit.ts";
import type { Script } from "./script.ts";
import { alwaysExits, rangeOf, statementsOf } from "./syntax.ts";

/** Whether a node runs only after a test that `shows` accepts has come out true. */
export function runsOnlyIf(
  script: Script,
  node: t.Node,
  shows: (test: t.Node) => boolean,
): boolean {
  const proves = (test: t.Node, holds: boolean): boolean => {
    if (test.type === "UnaryExpression" && test.operator === "!")
      return proves(test.argument, !holds);
    if (test.type === "LogicalExpression" && test.operator === (holds ? "&&" : "||"))
      return proves(test.left, holds) || proves(test.right, holds);
    if (test.type === "BinaryExpression" && test.operator.startsWith("!"))
      return !holds && shows({ ...test, operator: "===" });
    return holds && shows(test);
  };
  const inside = (part: t.Node | null | undefined): boolean =>
    !!part && contains(rangeOf(part), rangeOf(node));
  return script.ancestors(node).some((it) => {
    if (it.type === "IfStatement" || it.type === "ConditionalExpression")
      return !inside(it.test) && proves(it.test, inside(it.consequent));
    if (it.type === "LogicalExpression")
      return inside(it.right) && proves(it.left, it.operator === "&&");
    if (it.type !== "BlockStatement") return false;
    return it.body
      .slice(0, it.body.findIndex(inside))
      .some(
        (before) =>
          before.type === "IfStatement" &&
          alwaysExits(statementsOf(before.consequent)) &&
          proves(before.test, false),
      );
  });
}

import type * as t from "@babel/types";
import type { Script } from "./script.ts";
import { alwaysExits, encloses, statementsIn, statementsOf } from "./syntax.ts";

/**
 * Whether a node runs only after a test has shown some fact: one that `shows` accepts by coming out
 * true, or one that `refutes` accepts by coming out false. Both see a `!==` as a `===`.
 */
export function runsOnlyIf(
  script: Script,
  node: t.Node,
  shows: (test: t.Node) => boolean,
  refutes: (test: t.Node) => boolean = () => false,
): boolean {
  const proves = (test: t.Node, outcome: boolean): boolean => {
    if (test.type === "UnaryExpression" && test.operator === "!")
      return proves(test.argument, !outcome);
    if (test.type === "LogicalExpression" && test.operator === (outcome ? "&&" : "||"))
      return proves(test.left, outcome) || proves(test.right, outcome);
    if (test.type === "BinaryExpression" && test.operator.startsWith("!"))
      return proves({ ...test, operator: "===" }, !outcome);
    return outcome ? shows(test) : refutes(test);
  };
  const inside = (part: t.Node): boolean => encloses(part, node);
  const guards = (it: t.Node): boolean =>
    it.type === "IfStatement" && alwaysExits(statementsOf(it.consequent)) && proves(it.test, false);
  const ancestors = script.ancestors(node);
  // A declared function can be called from above the test.
  const hoisted = ancestors.findIndex((it) => it.type === "FunctionDeclaration");
  return ancestors.slice(0, hoisted === -1 ? undefined : hoisted).some((it) => {
    if (it.type === "IfStatement" || it.type === "ConditionalExpression")
      return !inside(it.test) && proves(it.test, inside(it.consequent));
    if (it.type === "LogicalExpression")
      return it.operator !== "??" && inside(it.right) && proves(it.left, it.operator === "&&");
    const body = it.type === "Program" ? [] : statementsIn(it);
    return body.slice(0, Math.max(0, body.findIndex(inside))).some(guards);
  });
}

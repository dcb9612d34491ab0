import type * as t from "@babel/types";
import type { Replacement } from "../../../src/languages/javascript/edit-buffer.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import {
  alwaysExits,
  keyOf,
  literalOf,
  rangeOf,
  statementsOf,
} from "../../../src/languages/javascript/syntax.ts";
import { errorTag, okTag } from "./era.ts";

/**
 * Where a result is put in a variable, and its error is never looked at, the code can branch on the
 * runtime's own Result. Gives the edits that make it do so, or undefined where it cannot.
 */
export function branchOnResult(
  script: Script,
  call: t.Node,
  numericTags: boolean,
): Map<t.Node, Replacement> | undefined {
  const owner = script.parent(call);
  const binding = owner?.type === "VariableDeclarator" ? script.binding(owner.id) : undefined;
  if (!binding?.constant || script.enclosingStatement(call).type !== "VariableDeclaration")
    return undefined;
  const { name } = binding.identifier;
  const edits = new Map<t.Node, Replacement>();
  const verdict = (test: t.Node): boolean | undefined =>
    verdictOf(script, binding, test, numericTags);
  for (const reference of script.references(binding)) {
    const [member, test] = script.ancestors(reference);
    if (member?.type !== "MemberExpression" || member.object !== reference || !test)
      return undefined;
    const meansOk = verdict(test);
    const isValue = keyOf(member) === "_0" && isKnownOk(script, member, verdict);
    if (meansOk === undefined && !isValue) return undefined;
    const node = isValue ? member : test;
    const text = isValue ? `${name}.value` : `${meansOk ? "" : "!"}${name}.ok`;
    edits.set(node, { ...rangeOf(node), code: () => text });
  }
  return edits;
}

/** True for a test that holds of `Ok` alone, and false for one that holds of `Error` alone. */
function verdictOf(
  script: Script,
  binding: Binding,
  test: t.Node,
  numericTags: boolean,
): boolean | undefined {
  if (test.type !== "BinaryExpression" || (test.operator !== "===" && test.operator !== "!=="))
    return undefined;
  const { left, right } = test;
  if (
    left.type !== "MemberExpression" ||
    keyOf(left) !== "TAG" ||
    script.binding(left.object) !== binding
  )
    return undefined;
  const tag = literalOf(right);
  if (tag !== okTag(numericTags) && tag !== errorTag(numericTags)) return undefined;
  return (tag === okTag(numericTags)) === (test.operator === "===");
}

function isKnownOk(
  script: Script,
  use: t.Node,
  verdict: (test: t.Node) => boolean | undefined,
): boolean {
  /** Whether the result is `Ok` when the test comes out so. */
  const shows = (test: t.Node, outcome: boolean): boolean =>
    test.type === "LogicalExpression" && test.operator === (outcome ? "&&" : "||")
      ? shows(test.left, outcome) || shows(test.right, outcome)
      : verdict(test) === outcome;
  const guards = (statement: t.Node): boolean =>
    statement.type === "IfStatement" &&
    shows(statement.test, false) &&
    alwaysExits(statementsOf(statement.consequent));
  let inner = use;
  for (const outer of script.ancestors(use)) {
    // A declared function can be called from above the test.
    if (outer.type === "FunctionDeclaration") return false;
    if (outer.type === "IfStatement" || outer.type === "ConditionalExpression") {
      if (inner !== outer.test && shows(outer.test, inner === outer.consequent)) return true;
    } else if (outer.type === "LogicalExpression" && outer.operator !== "??") {
      if (inner === outer.right && shows(outer.left, outer.operator === "&&")) return true;
    } else if (outer.type === "BlockStatement" || outer.type === "SwitchCase") {
      const body: readonly t.Node[] = outer.type === "SwitchCase" ? outer.consequent : outer.body;
      if (body.slice(0, Math.max(0, body.indexOf(inner))).some(guards)) return true;
    }
    inner = outer;
  }
  return false;
}

import type * as t from "@babel/types";
import { runsOnlyIf } from "../../../src/languages/javascript/narrowing.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import { keyOf, literalOf } from "../../../src/languages/javascript/syntax.ts";
import { errorTag, okTag } from "./era.ts";

/**
 * Where a result is put in a variable, and its error is never looked at, the code can branch on the
 * runtime's own Result. Gives the edits that make it do so, or undefined where it cannot.
 */
export function resultEdits(
  script: Script,
  call: t.Node,
  numericTags: boolean,
): Map<t.Node, string> | undefined {
  const owner = script.parent(call);
  const binding = owner?.type === "VariableDeclarator" ? script.binding(owner.id) : undefined;
  if (!binding?.constant || script.enclosingStatement(call).type !== "VariableDeclaration")
    return undefined;
  const { name } = binding.identifier;
  const edits = new Map<t.Node, string>();
  const verdict = (test: t.Node): boolean | undefined =>
    verdictOf(script, binding, test, numericTags);
  for (const reference of script.references(binding)) {
    const [member, test] = script.ancestors(reference);
    if (member?.type !== "MemberExpression" || member.object !== reference || !test)
      return undefined;
    const meansOk = verdict(test);
    const isValue =
      keyOf(member) === "_0" &&
      runsOnlyIf(
        script,
        member,
        (it) => verdict(it) === true,
        (it) => verdict(it) === false,
      );
    if (meansOk === undefined && !isValue) return undefined;
    const node = isValue ? member : test;
    const text = isValue ? `${name}.value` : `${meansOk ? "" : "!"}${name}.ok`;
    edits.set(node, text);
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

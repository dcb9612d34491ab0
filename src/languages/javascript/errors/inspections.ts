import type * as t from "@babel/types";
import { runsOnlyIf } from "../narrowing.ts";
import type { Script } from "../script.ts";
import { comparedIn, isUndefined, keyOf, literalOf, stringOf, withoutTypes } from "../syntax.ts";

/** One thing that code finds out about an error. */
export type Inspection = { readonly script: Script; readonly node: t.Node } &
  /** `compared` is set where the field is only compared with these strings. */
  (
    | {
        readonly kind: "field";
        readonly name: string;
        readonly compared?: readonly string[] | undefined;
      }
    | { readonly kind: "class"; readonly of: t.Node }
    /** Its own keys, or any field. */
    | { readonly kind: "keys" }
  );

/** The functions of Node, of the language and of lodash that ask what `instanceof Error` does. */
export const TESTS_FOR_ERROR = /(^|\.)is(Native)?Error$/;

/** Whether code looks into the text that an expression gives, and does not only pass it on. */
export function isSearched(script: Script, text: t.Node): boolean {
  const parent = script.parent(text);
  const searches = /^(includes|startsWith|endsWith|indexOf|match|search|split|replace|test|exec)$/;
  const method = parent?.type === "CallExpression" ? parent.callee : parent;
  return (
    (method?.type === "MemberExpression" && searches.test(keyOf(method) ?? "")) ||
    (parent?.type === "BinaryExpression" && /^[=!]=/.test(parent.operator)) ||
    parent?.type === "SwitchStatement"
  );
}

/** The strings that a value is compared with, if that is all that is done with it. */
export function comparedWith(script: Script, read: t.Node): string[] | undefined {
  const parent = script.parent(read);
  const others =
    parent?.type === "SwitchStatement"
      ? parent.cases.flatMap(({ test }) => test ?? [])
      : parent?.type === "BinaryExpression" && /^[=!]=/.test(parent.operator)
        ? [parent.left === read ? parent.right : parent.left]
        : undefined;
  const strings = others?.flatMap((it) => stringOf(it) ?? []);
  return strings?.length === others?.length ? strings : undefined;
}

/** Whether a test on the way has shown the error to be one of Node's, or of a class of the project's own. */
export function isOfAnotherKind(script: Script, reference: t.Node): boolean {
  const isSame = (node: t.Node): boolean =>
    script.binding(withoutTypes(node)) === script.binding(reference);
  return runsOnlyIf(script, reference, (test) => {
    if (test.type !== "BinaryExpression") return false;
    const { left, operator, right } = test;
    if (operator === "instanceof")
      return isSame(left) && !/^(Object|Error|TypeError)$|Decode/.test(script.slice(right));
    const isCode =
      "object" in left && isSame(left.object) && /\.(code|tag|kind|type)$/.test(script.slice(left));
    return isCode && operator.startsWith("==") && stringOf(right) !== undefined;
  });
}

/** Whether control depends on a value's being there. `text || other` only picks a text. */
export function isTestedForPresence(script: Script, value: t.Node): boolean {
  const parent = script.parent(value);
  switch (parent?.type) {
    case "IfStatement":
    case "ConditionalExpression":
      return parent.test === value;
    case "UnaryExpression":
      return parent.operator === "!" || parent.operator === "typeof";
    case "BinaryExpression":
      return (
        parent.operator === "in" ||
        comparedIn(parent).some((it) => isUndefined(it) || literalOf(it) === null)
      );
    case "LogicalExpression":
      return (
        (parent.operator === "&&" && parent.left === value) || isTestedForPresence(script, parent)
      );
    default:
      return false;
  }
}

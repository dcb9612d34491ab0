// The statements and expressions that every reader looks for, however they are written.
import type * as t from "@babel/types";
import type { Script } from "../../languages/javascript/script.ts";
import {
  alwaysExits,
  entriesOf,
  keyOf,
  statementsOf,
  type Entry,
} from "../../languages/javascript/syntax.ts";

/** Whether a property's value or a call's argument is neither a pattern nor a spread. */
export function isExpression(node: t.Node | undefined): node is t.Expression {
  return !!node && !/Pattern$|Element$|Placeholder$/.test(node.type);
}

/** A `return` that is in no file. */
export function returnOf(argument: t.Expression): t.ReturnStatement {
  return { type: "ReturnStatement", argument };
}

/** `let x; if (...) { x = value; } return x;` with a `return` for each assignment, or undefined for any other code. */
export function withReturns(
  script: Script,
  [declaration, choice, last, extra]: readonly t.Statement[],
): t.Statement[] | undefined {
  const [only, second] =
    declaration?.type === "VariableDeclaration" ? declaration.declarations : [];
  const binding = script.binding(only?.id);
  if (
    !binding ||
    only?.init ||
    second ||
    extra ||
    choice?.type !== "IfStatement" ||
    last?.type !== "ReturnStatement"
  )
    return undefined;
  const [reference, other] = script.references(binding);
  if (reference !== last.argument || other) return undefined;
  let assignments = 0;
  const rewritten = (statement: t.Statement): t.Statement => {
    if (statement.type === "IfStatement")
      return {
        ...statement,
        consequent: rewritten(statement.consequent),
        alternate: statement.alternate && rewritten(statement.alternate),
      };
    if (statement.type === "BlockStatement")
      return {
        ...statement,
        body: statement.body.map((it) => (it === statement.body.at(-1) ? rewritten(it) : it)),
      };
    const assignment = assignmentIn(statement);
    if (!assignment || script.binding(assignment.left) !== binding) return statement;
    assignments++;
    return returnOf(assignment.right);
  };
  const result = rewritten(choice);
  if (assignments !== binding.writes.length) return undefined;
  return alwaysExits(statementsOf(result))
    ? [result]
    : [result, returnOf({ type: "Identifier", name: "undefined" })];
}

/** The expression of statements that do nothing but return it. */
export function soleResult([only, second]: readonly t.Node[]): t.Expression | undefined {
  return only?.type === "ReturnStatement" && !second ? (only.argument ?? undefined) : undefined;
}

/** The `target = value` that a statement is. */
export function assignmentIn(statement: t.Node | undefined): t.AssignmentExpression | undefined {
  const node = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  return node?.type === "AssignmentExpression" && node.operator === "=" ? node : undefined;
}

/** The parts of `receiver.name(argument, ...)`. */
export function methodCall(
  node: t.Node,
  name: string,
  arity: number,
): { node: t.CallExpression; receiver: t.Node; argument: t.Expression } | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const [argument] = node.arguments;
  return keyOf(node.callee) === name && node.arguments.length === arity && isExpression(argument)
    ? { node, receiver: node.callee.object, argument }
    : undefined;
}

/** The members of a literal, if a codec's members can stand for them in the same order. */
export function plainEntries(node: t.Node): Entry[] | undefined {
  const entries = entriesOf(node);
  return node.type !== "ObjectExpression" || (entries && arePlainKeys(entries))
    ? entries
    : undefined;
}

/** An object lists its integer keys first, and a codec reads its members in that order. */
export function arePlainKeys(entries: readonly { readonly name: string }[]): boolean {
  const plain = entries.map((it) => it.name).filter((it) => !/^(\d+|__proto__)$/.test(it));
  return new Set(plain).size === entries.length;
}

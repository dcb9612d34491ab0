// Other ways to write `return`, as that.
import type * as t from "@babel/types";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { alwaysExits, statementsOf } from "../../../../src/languages/javascript/syntax.ts";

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
    const assignment = statement.type === "ExpressionStatement" && statement.expression;
    if (
      !assignment ||
      assignment.type !== "AssignmentExpression" ||
      assignment.operator !== "=" ||
      script.binding(assignment.left) !== binding
    )
      return statement;
    assignments++;
    return returnOf(assignment.right);
  };
  const result = rewritten(choice);
  if (assignments !== binding.writes.length) return undefined;
  return alwaysExits(statementsOf(result))
    ? [result]
    : [result, returnOf({ type: "Identifier", name: "undefined" })];
}

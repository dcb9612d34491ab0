// The statements and expressions that every reader looks for, however they are written.
import type * as t from "@babel/types";
import { freeBindings, isLiteralData } from "../../languages/javascript/evaluation.ts";
import type { SourceContext } from "../../languages/javascript/modules/origins.ts";
import type { Binding } from "../../languages/javascript/scopes.ts";
import type { Script } from "../../languages/javascript/script.ts";
import {
  alwaysExits,
  encloses,
  entriesOf,
  evaluatedWith,
  keyOf,
  statementsOf,
  type Entry,
} from "../../languages/javascript/syntax.ts";
import { stringsOf } from "./constants.ts";
import { refusalOf } from "./throws.ts";

/** Whether a property's value or a call's argument is neither a pattern nor a spread. */
export function isExpression(node: t.Node | undefined): node is t.Expression {
  return !!node && !/Pattern$|Element$|Placeholder$/.test(node.type);
}

/** A `return` that is in no file. */
export function returnOf(argument: t.Expression): t.ReturnStatement {
  return { type: "ReturnStatement", argument };
}

/**
 * `let x = first; if (...) { x = value; }`, as statements that return what the variable then holds.
 * Undefined unless each assignment to it ends a branch of that `if`.
 */
export function asReturns(
  script: Script,
  [declaration, choice]: readonly t.Statement[],
): { binding: Binding; statements: t.Statement[] } | undefined {
  const { binding, init } = soleVariable(script, declaration) ?? {};
  if (
    !binding ||
    binding.constant ||
    (init && !isLiteralData(init)) ||
    choice?.type !== "IfStatement"
  )
    return undefined;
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
  const isRead = script.references(binding).some((it) => encloses(choice, it));
  if (isRead || assignments !== binding.writes.length) return undefined;
  const last = alwaysExits([result]) ? [] : [returnOf(init ?? undefinedName)];
  return { binding, statements: [result, ...last] };
}

export const undefinedName: t.Identifier = { type: "Identifier", name: "undefined" };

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

/** `const isValid = test; if (!isValid) ...`, with the test in place of its name. Undefined for any other code. */
export function withTestInPlace(
  script: Script,
  [declaration, choice, ...rest]: readonly t.Statement[],
): t.Statement[] | undefined {
  const { binding, init } = soleVariable(script, declaration) ?? {};
  if (!binding?.constant || !init || choice?.type !== "IfStatement") return undefined;
  const { test } = choice;
  const isNegated = test.type === "UnaryExpression" && test.operator === "!";
  const [reference, other] = script.references(binding);
  if (other || reference !== (isNegated ? test.argument : test)) return undefined;
  return [{ ...choice, test: isNegated ? { ...test, argument: init } : init }, ...rest];
}

/** The one name that a statement declares, and its first value. */
export function soleVariable(
  script: Script,
  statement: t.Node | undefined,
): { binding: Binding; init: t.Expression | undefined } | undefined {
  const [only, second] = statement?.type === "VariableDeclaration" ? statement.declarations : [];
  const binding = script.binding(only?.id);
  return binding && !second ? { binding, init: only?.init ?? undefined } : undefined;
}

export interface Loop {
  readonly source: t.Node;
  readonly item: t.Node;
  readonly index: t.Node | undefined;
  readonly body: readonly t.Statement[];
}

/** A `for...of` or a `forEach` that comes to every item, unless it throws. */
export function loopOf(at: SourceContext, statement: t.Node | undefined): Loop | undefined {
  const isStraight = (body: t.Node): boolean =>
    evaluatedWith(body).every((it) =>
      it.type === "ReturnStatement"
        ? !!refusalOf(at, [it])
        : it.type !== "BreakStatement" && !(it.type === "ContinueStatement" && it.label),
    );
  if (statement?.type === "ForOfStatement") {
    const { left, right, body } = statement;
    const variable = left.type === "VariableDeclaration" && left.declarations[0]?.id;
    if (!variable || statement.await || !isStraight(body)) return undefined;
    const callee = right.type === "CallExpression" && right.arguments.length === 0 && right.callee;
    const isListed = callee && callee.type === "MemberExpression" && keyOf(callee) === "entries";
    const [index, item, extra] =
      isListed && variable.type === "ArrayPattern" ? variable.elements : [];
    const parts =
      isListed && index && item && !extra
        ? { source: callee.object, item, index }
        : { source: right, item: variable, index: undefined };
    return { ...parts, body: statementsOf(body) };
  }
  const call =
    statement?.type === "ExpressionStatement" && itemCallback(statement.expression, "forEach");
  if (!call || !isStraight(call.fn.body)) return undefined;
  const { body } = call.fn;
  const statements: t.Statement[] =
    body.type === "BlockStatement"
      ? body.body
      : [{ type: "ExpressionStatement", expression: body }];
  return { ...call, body: statements };
}

/** `source.method((item, index) => ...)`, with or without the index. */
export function itemCallback(
  node: t.Node,
  method: string,
): (Omit<Loop, "body"> & { fn: t.ArrowFunctionExpression }) | undefined {
  const { receiver: source, argument: fn } = methodCall(node, method, 1) ?? {};
  if (!source || fn?.type !== "ArrowFunctionExpression" || fn.async) return undefined;
  const [item, index, third] = fn.params;
  return item && !third ? { source, item, index, fn } : undefined;
}

/** A variable that starts with a literal, moved down to the first statement that names it. Undefined if it is there already. */
export function withDeclarationAtUse(
  script: Script,
  [declaration, ...rest]: readonly t.Statement[],
): t.Statement[] | undefined {
  const emptyVariable = (statement: t.Statement | undefined): Binding | undefined => {
    const { binding, init } = soleVariable(script, statement) ?? {};
    return !init || isLiteralData(init) ? binding : undefined;
  };
  const names = (statement: t.Statement | undefined, binding: Binding | undefined): boolean =>
    !!statement && !!binding && freeBindings(script, statement).has(binding);
  const binding = emptyVariable(declaration);
  const at = rest.findIndex((it) => names(it, binding));
  const [above, use] = [rest.slice(0, at), rest[at]];
  const isFilled =
    use?.type === "IfStatement"
      ? !binding?.constant
      : use?.type === "ForOfStatement" && !stringsOf(script, binding?.identifier ?? use);
  if (!declaration || at < 1 || !isFilled || above.some((it) => names(use, emptyVariable(it))))
    return undefined;
  return [...above, declaration, ...rest.slice(at)];
}

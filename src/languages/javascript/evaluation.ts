import type * as t from "@babel/types";
import { contains } from "../../layout/edit.ts";
import type { Literal } from "../../model/model.ts";
import type { Binding, Script } from "./script.ts";
import {
  alwaysExits,
  childrenOf,
  descendants,
  evaluatedWith,
  isFunction,
  isUndefined,
  literalOf,
  rangeOf,
  withoutTypes,
} from "./syntax.ts";

const calls = /^((Optional)?Call|New|TaggedTemplate|Await|Yield|Import)Expression$|^JSX/;
const writes = /^(Assignment|Update)Expression$|^SpreadElement$|^Class/;

/** Whether the node itself, apart from its operands, may run other code or change something. */
export function acts(node: t.Node): boolean {
  if (node.type === "UnaryExpression") return node.operator === "delete";
  return calls.test(node.type) || writes.test(node.type);
}

/** Whether evaluating it runs no other code and changes nothing. */
export function isInert(node: t.Node): boolean {
  return !evaluatedWith(node).some(acts);
}

/** A literal, or an array or object of literals. */
export function isLiteralData(node: t.Node): boolean {
  if (literalOf(node) !== undefined || isUndefined(node)) return true;
  if (node.type === "ArrayExpression") return node.elements.every((it) => it && isLiteralData(it));
  if (node.type !== "ObjectExpression") return false;
  return node.properties.every(
    (it) => it.type === "ObjectProperty" && !it.computed && isLiteralData(it.value),
  );
}

/** The bindings that a piece of code refers to, but does not declare. */
export function freeBindings(script: Script, node: t.Node): Set<Binding> {
  const free = new Set<Binding>();
  for (const identifier of descendants(node)) {
    const binding = script.binding(identifier);
    if (binding && !contains(rangeOf(node), rangeOf(binding.identifier))) free.add(binding);
  }
  return free;
}

/**
 * Whether each of `parts` is evaluated exactly once, in the order given, and before anything else in
 * the expression that has an effect or could notice one. They can then be computed beforehand.
 */
export function areEvaluatedFirst(script: Script, root: t.Node, parts: readonly t.Node[]): boolean {
  let next = 0;
  const holdsPart = (node: t.Node): boolean =>
    parts.some((part) => contains(rangeOf(node), rangeOf(part)));
  const isPure = (node: t.Node): boolean =>
    evaluatedWith(node).every((it) => !acts(it) && script.binding(it)?.constant !== false);
  const visit = (node: t.Node): boolean => {
    if (next === parts.length) return true;
    if (node === parts[next]) {
      next++;
      return true;
    }
    if (!holdsPart(node)) return isPure(node);
    const certain = unconditionalOperands(node);
    if (!certain.every(visit)) return false;
    if (next === parts.length) return true;
    const rest = childrenOf(node).filter((it) => !certain.includes(it));
    // To copy the keys of a part's value changes nothing that a later part could notice.
    const copies =
      node.type === "SpreadElement" && script.parent(node)?.type === "ObjectExpression";
    return (copies || !acts(node)) && rest.every((it) => !holdsPart(it) && isPure(it));
  };
  return visit(root) && next === parts.length;
}

function unconditionalOperands(node: t.Node): t.Node[] {
  if (isFunction(node) || node.type === "AssignmentExpression") return [];
  if (node.type === "ConditionalExpression") return [node.test];
  if (node.type === "LogicalExpression") return [node.left];
  if (node.type === "OptionalCallExpression") return [node.callee];
  if (node.type === "OptionalMemberExpression") return [node.object];
  return node.type.startsWith("Class") ? [] : childrenOf(node);
}

/** Whether the expression plainly makes something other than `undefined`. */
export function isDefined(expression: t.Node): boolean {
  const node = withoutTypes(expression);
  if (node.type === "ConditionalExpression") {
    return isDefined(node.consequent) && isDefined(node.alternate);
  }
  const makers = /^(Object|Array|New|Binary)Expression$|^TemplateLiteral$/;
  return literalOf(node) !== undefined || makers.test(node.type);
}

/** The expressions that a function or one of its statements returns; undefined for a bare `return`. */
export function returnedBy(code: t.Function | t.Statement): (t.Expression | undefined)[] {
  const body = isFunction(code) ? code.body : code;
  if (isFunction(code) && code.body.type !== "BlockStatement") return [code.body];
  const mayHoldReturn = ({ type }: t.Node): boolean =>
    type.endsWith("Statement") || type === "SwitchCase" || type === "CatchClause";
  return descendants(body, mayHoldReturn)
    .filter((it) => it.type === "ReturnStatement")
    .map((it) => it.argument ?? undefined);
}

/** Whether every call of a function throws. */
export function onlyThrows(fn: t.Function | undefined): boolean {
  if (!fn || fn.async || fn.generator || fn.body.type !== "BlockStatement") return false;
  return returnedBy(fn).length === 0 && alwaysExits(fn.body.body);
}

/** The constants that a node compares something with. */
export function constantsComparedAt(node: t.Node): Literal[] {
  const isComparison = node.type === "BinaryExpression" && /^[=!<>]/.test(node.operator);
  const operands = isComparison
    ? [node.left, node.right]
    : node.type === "SwitchCase"
      ? [node.test]
      : [];
  return operands.map(literalOf).filter((it) => it !== undefined);
}

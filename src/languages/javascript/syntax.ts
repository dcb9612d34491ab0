import type * as t from "@babel/types";
import { contains, type Range } from "../../layout/edit.ts";
import type { Literal } from "../../model/model.ts";
import { memoize } from "../memoize.ts";
import { insertInOrder } from "../text-order.ts";

export type PlainFunction =
  t.FunctionDeclaration | t.FunctionExpression | t.ArrowFunctionExpression;

export function rangeOf(node: t.Node | t.Comment): Range {
  return { start: node.start ?? 0, end: node.end ?? 0 };
}

/** Whether a node is another, or lies inside it. */
export function encloses(outer: t.Node, inner: t.Node): boolean {
  return contains(rangeOf(outer), rangeOf(inner));
}

export function isPlainFunction(node: t.Node): node is PlainFunction {
  return (
    node.type === "FunctionDeclaration" ||
    node.type === "FunctionExpression" ||
    node.type === "ArrowFunctionExpression"
  );
}

export function isFunction(node: t.Node): node is t.Function {
  return (
    isPlainFunction(node) ||
    node.type === "ObjectMethod" ||
    node.type === "ClassMethod" ||
    node.type === "ClassPrivateMethod"
  );
}

export function isMember(node: t.Node): node is t.MemberExpression | t.OptionalMemberExpression {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

/** With these flags, a pattern remembers where it last matched. */
export function keepsPosition(pattern: t.RegExpLiteral): boolean {
  return /[gy]/.test(pattern.flags);
}

export function isIdentifierName(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

const reserved = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield`.split(/\s+/),
);

export function isVariableName(name: string): boolean {
  return isIdentifierName(name) && !reserved.has(name);
}

/** The expression under `as`, `satisfies`, `!` and Flow casts. */
export function withoutTypes(node: t.Node): t.Node {
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
    case "TypeCastExpression":
      return withoutTypes(node.expression);
    default:
      return node;
  }
}

/** Whether it is `... as const`. */
export function isConstAssertion(node: t.Node): boolean {
  const type = node.type === "TSAsExpression" ? node.typeAnnotation : undefined;
  const name = type?.type === "TSTypeReference" ? type.typeName : undefined;
  return name?.type === "Identifier" && name.name === "const";
}

export function literalOf(node: t.Node | null | undefined): Literal | undefined {
  switch (node?.type) {
    case "StringLiteral":
    case "NumericLiteral":
    case "BooleanLiteral":
      return node.value;
    case "NullLiteral":
      return null;
    case "TemplateLiteral":
      return node.expressions.length === 0 ? node.quasis[0]?.value.cooked : undefined;
    case "UnaryExpression":
      return node.operator === "-" && node.argument.type === "NumericLiteral"
        ? -node.argument.value
        : undefined;
    default:
      return undefined;
  }
}

export function stringOf(node: t.Node | null | undefined): string | undefined {
  const value = literalOf(node);
  return typeof value === "string" ? value : undefined;
}

export function isUndefined(node: t.Node): boolean {
  return node.type === "Identifier" && node.name === "undefined";
}

/** The name in `a.name`, `a["name"]`, `a[0]` or `{ name: 1 }`, where it is known. */
export function keyOf(
  node: t.MemberExpression | t.OptionalMemberExpression | t.ObjectProperty | t.ObjectMethod,
): string | undefined {
  const key = "property" in node ? node.property : node.key;
  if (!node.computed && key.type === "Identifier") return key.name;
  const value = literalOf(key);
  return value === undefined ? undefined : String(value);
}

/** The items of an array literal that has no spread or gap. */
export function elementsOf(node: t.Node): t.Node[] | undefined {
  if (node.type !== "ArrayExpression") return undefined;
  const elements = node.elements.flatMap((it) => (it && it.type !== "SpreadElement" ? [it] : []));
  return elements.length === node.elements.length ? elements : undefined;
}

export interface Entry {
  /** The key, or the index. */
  readonly name: string;
  /** The property, or the item. */
  readonly item: t.Node;
  readonly value: t.Node;
}

/** The members of an object or array literal that has no spread, gap, method or unknown key. */
export function entriesOf(node: t.Node): Entry[] | undefined {
  if (node.type !== "ObjectExpression")
    return elementsOf(node)?.map((item, index) => ({ name: String(index), item, value: item }));
  const entries = node.properties.flatMap((item) => {
    const name = item.type === "ObjectProperty" ? keyOf(item) : undefined;
    return name !== undefined && "value" in item ? [{ name, item, value: item.value }] : [];
  });
  return entries.length === node.properties.length ? entries : undefined;
}

/** The expressions of which one gives the value: the ends of `a ? b : c`, or else the node. */
export function branchesOf(node: t.Node): t.Node[] {
  if (node.type !== "ConditionalExpression") return [node];
  return [node.consequent, node.alternate].flatMap(branchesOf);
}

/** In text order. */
export function childrenOf(node: t.Node): t.Node[] {
  const children: t.Node[] = [];
  const values: unknown[] = Object.values(node);
  for (const value of values) {
    if (typeof value !== "object" || value === null) continue;
    if (Array.isArray(value))
      for (const item of value) if (isNode(item)) insertInOrder(children, item);
    if (isNode(value)) insertInOrder(children, value);
  }
  return children;
}

function isNode(value: unknown): value is t.Node {
  return typeof value === "object" && value !== null && "type" in value && "start" in value;
}

/** A node and all below it, in text order. Nothing is taken from below a node that `enter` refuses. */
export function descendants(root: t.Node, enter: (node: t.Node) => boolean = () => true): t.Node[] {
  const found: t.Node[] = [];
  const pending = [root];
  for (let node; (node = pending.pop()) !== undefined;) {
    found.push(node);
    if (enter(node)) for (const child of childrenOf(node).reverse()) pending.push(child);
  }
  return found;
}

/** What runs when the node does: all below it but the insides of functions. */
export function evaluatedWith(root: t.Node): t.Node[] {
  return descendants(root, (node) => !isFunction(node));
}

/** The expression of a function that does nothing but return it. */
export function soleExpression(fn: t.Function): t.Expression | undefined {
  if (fn.body.type !== "BlockStatement") return fn.body;
  const [only, ...rest] = fn.body.body;
  if (rest.length > 0 || fn.body.directives.length > 0) return undefined;
  return only?.type === "ReturnStatement" ? (only.argument ?? undefined) : undefined;
}

/** The list of statements that stands directly in a node, if it has one. */
export function statementsIn(node: t.Node): readonly t.Statement[] {
  switch (node.type) {
    case "Program":
    case "BlockStatement":
    case "StaticBlock":
    case "TSModuleBlock":
      return node.body;
    case "SwitchCase":
      return node.consequent;
    default:
      return [];
  }
}

export function statementsOf(node: t.Statement): readonly t.Statement[] {
  return node.type === "BlockStatement" ? node.body : [node];
}

/** Whether control cannot run past the end of the statements. False where that is not plain. */
export function alwaysExits(statements: readonly t.Statement[]): boolean {
  const last = statements.at(-1);
  switch (last?.type) {
    case "ReturnStatement":
    case "ThrowStatement":
      return true;
    case "BlockStatement":
      return alwaysExits(last.body);
    case "IfStatement":
      return !!last.alternate && alwaysExits([last.consequent]) && alwaysExits([last.alternate]);
    case "TryStatement":
      return alwaysExits([last.block]) && (!last.handler || alwaysExits([last.handler.body]));
    case "SwitchStatement":
      return (
        last.cases.some((it) => !it.test) &&
        alwaysExits(last.cases.at(-1)?.consequent ?? []) &&
        !evaluatedWith(last).some((it) => it.type === "BreakStatement")
      );
    default:
      return false;
  }
}

/** Whether the code would mean something else inside a new arrow function. */
export function needsItsFunction(node: t.Node): boolean {
  return evaluatedWith(node).some(
    (it) =>
      it.type === "AwaitExpression" ||
      it.type === "YieldExpression" ||
      (it.type === "ForOfStatement" && it.await),
  );
}

/** Whether a function reads `this`, `arguments` or `new.target` of its own. */
export const usesReceiver = memoize((fn: t.Function): boolean => {
  if (fn.type === "ArrowFunctionExpression") return false;
  return descendants(
    fn.body,
    (it) => !isFunction(it) || it.type === "ArrowFunctionExpression",
  ).some(
    (it) =>
      it.type === "ThisExpression" ||
      it.type === "Super" ||
      (it.type === "MetaProperty" && it.meta.name === "new") ||
      (it.type === "Identifier" && it.name === "arguments"),
  );
});

/** What `Function.prototype.length` gives. */
export function arityOf(fn: t.Function): number {
  const optional = fn.params.findIndex(
    (it) => it.type === "AssignmentPattern" || it.type === "RestElement",
  );
  return optional === -1 ? fn.params.length : optional;
}

/** The operands of a node whose identity decides its result. */
export function comparedIn(node: t.Node): t.Node[] {
  if (node.type === "BinaryExpression") {
    return /^[!=]==?$/.test(node.operator) ? [node.left, node.right] : [];
  }
  if (node.type === "SwitchCase") return node.test ? [node.test] : [];
  if (
    node.type === "NewExpression" &&
    node.callee.type === "Identifier" &&
    /^(Weak)?(Map|Set)$/.test(node.callee.name)
  ) {
    const [list] = node.arguments;
    const entries = list?.type === "ArrayExpression" ? childrenOf(list) : [];
    return entries.flatMap((it) =>
      it.type === "ArrayExpression" ? childrenOf(it).slice(0, 1) : it,
    );
  }
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return [];
  const looksUp = /^(has|get|set|add|delete|includes|indexOf)$/.test(keyOf(node.callee) ?? "");
  return looksUp ? node.arguments.slice(0, 1) : [];
}

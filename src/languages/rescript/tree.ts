import { contains, type Range } from "../../layout/edit.ts";
import { insertInOrder } from "../text-order.ts";
import { unescape } from "./parser/scanner.ts";
import type { Attribute, Expression, Item, Node, NodeOf, Path, Pattern } from "./syntax.ts";

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "kind" in value;
}

/** In text order. Attributes are children too. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  const values: unknown[] = Object.values(node);
  for (const value of values) {
    if (typeof value !== "object" || value === node.parent) continue;
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) insertInOrder(children, item);
    } else if (isNode(value)) insertInOrder(children, value);
  }
  return children;
}

/** A whole file's nodes in text order, and for each how many it spans, itself included. */
const outlines = new WeakMap<Node, { nodes: readonly Node[]; sizes: Uint32Array }>();

/** Sets every `parent`, and keeps the order of the nodes. Gives the first that lies deeper than a limit. */
export function link(tree: Node, deepest: number): Node | undefined {
  const nodes: Node[] = [];
  const sizes: number[] = [];
  const visit = (node: Node, depth: number): Node | undefined => {
    if (depth > deepest) return node;
    const index = nodes.push(node) - 1;
    sizes.push(0);
    for (const child of childrenOf(node)) {
      child.parent = node;
      const tooDeep = visit(child, depth + 1);
      if (tooDeep) return tooDeep;
    }
    sizes[index] = nodes.length - index;
    return undefined;
  };
  const tooDeep = visit(tree, 0);
  outlines.set(tree, { nodes, sizes: Uint32Array.from(sizes) });
  return tooDeep;
}

/** Visits a node and all below it, in text order. `"skip"` leaves out what is below a node. */
export function walk(root: Node, visit: (node: Node) => "skip" | void): void {
  const outline = root.kind === "file" && outlines.get(root);
  if (outline) {
    const { nodes, sizes } = outline;
    for (let index = 0, node; (node = nodes[index]);)
      index += visit(node) === "skip" ? (sizes[index] ?? 1) : 1;
    return;
  }
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === "skip") continue;
    for (const child of childrenOf(node).reverse()) pending.push(child);
  }
}

export function is<Kind extends Node["kind"]>(
  node: Node | undefined,
  ...kinds: Kind[]
): node is NodeOf<Kind> {
  const among: readonly unknown[] = kinds;
  return among.includes(node?.kind);
}

/** The nodes of some kinds at or below `root`, in text order. */
export function findAll<Kind extends Node["kind"]>(root: Node, ...kinds: Kind[]): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  const among: readonly unknown[] = kinds;
  const isWanted = (node: Node): node is NodeOf<Kind> => among.includes(node.kind);
  walk(root, (node) => {
    if (isWanted(node)) found.push(node);
  });
  return found;
}

/** From the parent up to the root. */
export function ancestorsOf(node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let above = node.parent; above; above = above.parent) ancestors.push(above);
  return ancestors;
}

/** The nearest node of some kinds above `node`. */
export function enclosing<Kind extends Node["kind"]>(
  node: Node,
  ...kinds: Kind[]
): NodeOf<Kind> | undefined {
  let above = node.parent;
  while (above && !is(above, ...kinds)) above = above.parent;
  return above;
}

/** The names of the modules around a node, from the outermost in. */
export function modulePathOf(node: Node): string[] {
  return ancestorsOf(node)
    .flatMap((above) => (above.kind === "moduleBinding" ? above.name.text : []))
    .reverse();
}

export function isExpression(item: Item): item is Expression {
  return !is(
    item,
    "let",
    "external",
    "types",
    "typeExtension",
    "exception",
    "modules",
    "moduleTypeDeclaration",
    "open",
    "include",
    "floatingAttribute",
  );
}

/** An expression without the parentheses and braces that only group it. */
export function unwrap(expression: Expression): Expression {
  if (expression.kind === "parenthesized") return unwrap(expression.value);
  if (expression.kind !== "block" || expression.items.length !== 1) return expression;
  const [only] = expression.items;
  return only && isExpression(only) ? unwrap(only) : expression;
}

/** `A.B.c`, as the parts of a path are joined. */
export function pathText(path: Path): string {
  return [...path.modules, path.name].map((name) => name.text).join(".");
}

/** The first attribute with one of these names. */
export function attributeOf(node: Node, ...names: string[]): Attribute | undefined {
  return node.attributes.find((attribute) => names.includes(attribute.name.text));
}

/** The text of a string, or of a plain template with nothing interpolated. */
export function stringValue(node: Node | undefined): string | undefined {
  if (node?.kind === "string") return node.value;
  if (node?.kind !== "template" || node.tag || node.expressions.length > 0) return undefined;
  return unescape(node.chunks[0]?.text ?? "");
}

/**
 * The same, if to spell the text anew cannot change it. Before ReScript 10, text outside ASCII is bytes in
 * double quotes and characters in backticks, so only text that stands in double quotes as it is can be.
 */
export function respellableText(node: Node | undefined): string | undefined {
  const text = stringValue(node);
  const isVerbatim = node?.kind === "string" && node.end - node.start === node.value.length + 2;
  return isVerbatim || !/\P{ASCII}/u.test(text ?? "") ? text : undefined;
}

/** The innermost node that holds a range. */
export function nodeAround(root: Node, range: Range): Node {
  const child = childrenOf(root).find((it) => contains(it, range));
  return child ? nodeAround(child, range) : root;
}

/** The innermost node that has just this range. */
export function nodeAt(root: Node, range: Range): Node | undefined {
  const node = nodeAround(root, range);
  return contains(range, node) ? node : undefined;
}

/** A name that is declared at a node, as the top of its file would spell it. */
export function qualifiedName(node: Node, name: string): string {
  return [...modulePathOf(node), name].join(".");
}

/** What files start with: opens, module aliases, attributes and imports in raw JavaScript. */
export function isPreamble(item: Item): boolean {
  if (item.kind === "modules")
    return item.bindings.every((it) => it.value?.kind === "modulePath" && !it.type);
  if (item.kind === "extension") return /^(bs\.)?raw$/.test(item.name.text);
  return is(item, "open", "floatingAttribute");
}

/** Whether a node is the value of `{name}`, `~name` or `<A name />`, and so a label as well. */
export function isPunned({ parent }: Node): boolean {
  const holder = parent?.kind === "constraint" ? parent.parent : parent;
  return is(holder, "argument", "recordField", "jsxProp") && holder.punned;
}

/** Each side of `A | B`, or else the pattern itself. */
export function alternativesOf(pattern: Pattern): readonly Pattern[] {
  return pattern.kind === "orPattern" ? pattern.items.flatMap(alternativesOf) : [pattern];
}

import type { Site } from "../../../src/derive/rescript/obstacle.ts";
import { presumed, referenceIn, type Names } from "../../../src/languages/rescript/names.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { childrenOf, is, pathText, walk } from "../../../src/languages/rescript/tree.ts";

/** Whether an expression is data that is written out in full. */
export function isLiteral(node: Node): boolean {
  if (is(node, "string", "constant")) return true;
  if (node.kind === "template") return node.expressions.length === 0 && node.tag === undefined;
  return isStructure(node) && childrenOf(node).every(isLiteral);
}

/** Whether evaluating an expression does nothing but build data and look up names. */
export function isPure(node: Node): boolean {
  if (isLiteral(node) || is(node, "identifier", "function")) return true;
  const joins =
    (node.kind === "binary" && node.operator === "++") || (node.kind === "template" && !node.tag);
  const isInert = joins || isStructure(node) || is(node, "fieldAccess", "spread");
  return isInert && childrenOf(node).every(isPure);
}

function isStructure(node: Node): boolean {
  if (node.kind === "unary") return node.operator.startsWith("-");
  return is(
    node,
    "construct",
    "polyVariant",
    "tuple",
    "array",
    "list",
    "record",
    "recordField",
    "parenthesized",
  );
}

/** Whether a pure expression gives the same whenever it is evaluated. */
export function isConstant(names: Names, { file, node }: Site): boolean {
  let constant = isPure(node);
  walk(node, (part) => {
    if (part.kind !== "fieldAccess") return;
    const field = presumed(names.resolve(file, part));
    const declaration = field?.kind === "definition" ? field.node : undefined;
    constant &&= is(declaration, "fieldDeclaration") && !declaration.mutable;
  });
  return constant;
}

/** Whether every name in an expression, but for those it binds, means the same at another place. */
export function meansTheSame(
  names: Names,
  { file, node }: Site,
  there: Site,
  bound: readonly string[] = [],
): boolean {
  let same = true;
  walk(node, (part) => {
    const reference = referenceIn(part);
    if (!reference || bound.includes(pathText(reference.path))) return;
    const before = presumed(names.resolve(file, part));
    if (before?.kind === "definition" && before.file === file) {
      if (node.start <= before.node.start && before.node.end <= node.end) return;
    }
    const { space, path } = reference;
    const after = presumed(names.lookup(there.file, there.node, space, pathText(path)));
    const isForeign = before?.kind === "foreign" && after?.kind === "foreign";
    same &&= isForeign ? before.path === after.path : before !== undefined && before === after;
  });
  return same;
}

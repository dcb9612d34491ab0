// Where new code needs brackets that the code which it replaces did not.
import type { Code } from "../../model/code.ts";
import type { Node } from "./syntax.ts";
import { is } from "./tree.ts";

/** A function or a `switch` in place of a node, in parentheses where it would run on. */
export function enclosed(node: Node, code: Code): Code {
  const { parent } = node;
  if (is(parent, "jsx", "jsxProp")) return ["{", code, "}"];
  const isEnclosed =
    // The compiler would read `((f): t)` as the parameters of a function.
    is(parent, "constraint", "coercion") ||
    is(parent, "argument", "letBinding", "recordField", "objectField", "block", "parenthesized") ||
    is(parent, "tuple", "array", "list", "construct", "polyVariant") ||
    is(parent, "function", "file", "structure") ||
    (parent?.kind === "case" && parent.body === node);
  return isEnclosed ? code : ["(", code, ")"];
}

/** Whether a sign, `.field`, `[index]` or arguments would bind to one end of a pipe in its place. */
export function bindsTighterThanPipe(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === "pipe") return parent.right === node;
  if (parent?.kind === "indexAccess") return parent.target === node;
  return is(parent, "unary", "fieldAccess", "call", "jsx", "jsxProp");
}

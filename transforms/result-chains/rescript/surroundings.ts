import { isStable, strictParts, tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import type { Expression, Node, Type } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, is } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";

/** The annotation of the function, binding or expression whose value this is. */
export function statedType(node: Expression): Type | undefined {
  const [tail] = tailsOf(node);
  const gives = (value: Expression | undefined): boolean =>
    !!value && !!tail && tailsOf(value).includes(tail);
  const owner = ancestorsOf(node).find((it) => is(it, "function", "letBinding", "constraint"));
  if (owner?.kind === "function") {
    // The annotation of an `async` function is the promise in some versions, and not in others.
    return !owner.async && gives(owner.body) ? owner.returnType : undefined;
  }
  return is(owner, "letBinding", "constraint") && gives(owner.value) ? owner.type : undefined;
}

/**
 * Whether it is an operand beside one that has effects. A switch compiles to statements, which run
 * before all the other operands. A call would wait for its turn.
 */
export function hasEffectfulSibling(node: Expression): boolean {
  for (const above of ancestorsOf(node)) {
    if (is(above, "function", "structure", "file")) return false;
    const others = operandsOf(above).filter((it) => !contains(it, node));
    if (!others.every(isStable)) return true;
  }
  return false;
}

function operandsOf(node: Node): readonly Expression[] {
  switch (node.kind) {
    case "jsx":
      return [...node.props.map((it) => it.value), ...node.children];
    case "assignment":
      return strictParts(node.target) ?? [];
    case "call":
      return [node.callee, ...node.args.map((it) => it.value)];
    case "pipe":
    case "binary":
    case "construct":
    case "polyVariant":
    case "tuple":
    case "array":
    case "list":
    case "template":
    case "record":
    case "object":
    case "dict":
    case "indexAccess":
      return strictParts(node) ?? [];
    default:
      return [];
  }
}

// `const base = { id: string }`, whose entries several of a library's records take in.
import type * as t from "@babel/types";
import { freeBindings } from "../../../src/languages/javascript/evaluation.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import { descendants } from "../../../src/languages/javascript/syntax.ts";
import type { Catalogue } from "./catalogue.ts";
import { isRepeatable } from "./evaluation.ts";

/** The object literal of a top-level constant that nothing but a library's combinators can see or change. */
export function shapeOf(
  catalogue: Catalogue,
  script: Script,
  binding: Binding | undefined,
): t.ObjectExpression | undefined {
  const declarator = binding?.constant && script.isTopLevel(binding) ? binding.node : undefined;
  if (!binding || declarator?.type !== "VariableDeclarator" || declarator.id !== binding.identifier)
    return undefined;
  const statement = script.topStatement(declarator);
  if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1)
    return undefined;
  if (declarator.init?.type !== "ObjectExpression" || catalogue.anyUse(script, declarator.id))
    return undefined;
  const isOperand = (reference: t.Node): boolean => {
    const [parent, object] = script.ancestors(reference);
    if (parent?.type === "SpreadElement") return object?.type === "ObjectExpression";
    return parent?.type === "CallExpression" && !!catalogue.member(script, parent.callee);
  };
  const references = script.references(binding);
  return references.length > 0 && references.every(isOperand) ? declarator.init : undefined;
}

/** The shape that a name stands for, if its code would mean the same where the name stands. */
export function shapeAt(
  catalogue: Catalogue,
  script: Script,
  name: t.Node,
): t.ObjectExpression | undefined {
  const shape = shapeOf(catalogue, script, script.binding(name));
  const isVisible = (node: t.Node): boolean =>
    !script.isVariable(node) ||
    script.lookup(name, node.name) === script.lookup(script.program, node.name);
  const isFixed = (it: Binding): boolean => it.constant;
  return shape &&
    isRepeatable(catalogue, script, shape) &&
    descendants(shape).every(isVisible) &&
    [...freeBindings(script, shape)].every(isFixed)
    ? shape
    : undefined;
}

// `const base = { id: string }`, whose entries several of a library's records take in.
import type * as t from "@babel/types";
import { freeBindings, isLiteralData } from "../../../src/languages/javascript/evaluation.ts";
import { exportOf } from "../../../src/languages/javascript/modules/exports.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  evaluatedWith,
  keepsPosition,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import type { TopLevel } from "../../../src/languages/javascript/top-level.ts";
import type { Catalogue } from "./catalogue.ts";
import { isRepeatable } from "./evaluation.ts";
import type { Library } from "./libraries/library.ts";
import type { Translator } from "./translator.ts";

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
  const binding = script.binding(name);
  const shape = shapeOf(catalogue, script, binding);
  if (binding && shape && sharesValue(script, binding, shape)) return undefined;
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

/** Whether the uses of a shape have a default or a pattern in common that may change as they run. */
function sharesValue(script: Script, binding: Binding, shape: t.Node): boolean {
  const mayChange = (node: t.Node): boolean => {
    if (node.type === "RegExpLiteral") return keepsPosition(node);
    const operands = node.type === "CallExpression" ? node.arguments.map(withoutTypes) : [];
    const isData = (it: t.Node): boolean =>
      /^(Array|Object)Expression$/.test(it.type) && isLiteralData(it);
    return operands.length > 1 && operands.some(isData);
  };
  return script.references(binding).length > 1 && evaluatedWith(shape).some(mayChange);
}

/** The library of a shape that is not to be copied, because it is exported or its copies would differ from it. */
export function libraryOfSharedShape(
  catalogue: Catalogue,
  { script, binding, id, value }: TopLevel,
): Library | undefined {
  if (value.type !== "ObjectExpression" || !script.isTopLevel(binding) || id.typeAnnotation)
    return undefined;
  const parts = value.properties.map((it) =>
    "value" in it ? it.value : "argument" in it ? it.argument : it,
  );
  const [library, other] = new Set(parts.flatMap((it) => catalogue.libraryOf(script, it) ?? []));
  if (!library?.members || other) return undefined;
  // There it would be a decoder itself, which an object that only holds some is not.
  if (library.literalForms && parts.some((it) => !catalogue.libraryOf(script, it)))
    return undefined;
  // A record that it leads back to would need its members before they are read.
  if (descendants(value).some((it) => catalogue.member(script, it)?.name.toLowerCase() === "lazy"))
    return undefined;
  const isUncopied = shapeOf(catalogue, script, binding) && !shapeAt(catalogue, script, id);
  return exportOf(script, binding) || isUncopied ? library : undefined;
}

/** Why the entries of an operand cannot be written out where it stands. */
export function whyNoShape({ script, origins }: Translator, node: t.Node): string {
  const origin = origins.of(script, node);
  return origin?.kind === "value" && origin.node.type === "ObjectExpression"
    ? "has a use or a member that keeps it as it is, so its entries cannot be taken"
    : "is not an object literal";
}

import type * as t from "@babel/types";
import { returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import type { PlainFunction } from "../../../src/languages/javascript/syntax.ts";

// What a function gives, by its declared type and its `return` statements.

export function isAssertion(fn: t.Function): boolean {
  const type =
    fn.returnType?.type === "TSTypeAnnotation" ? fn.returnType.typeAnnotation : undefined;
  return type?.type === "TSTypePredicate" && type.asserts === true;
}

export function givesNothing(fn: t.Function): boolean {
  return returnedBy(fn).every((it) => it === undefined);
}

/** The type that a function says it gives, or that it asserts. */
export function resultTypeOf({ returnType }: PlainFunction): t.Node | undefined {
  const type = returnType?.type === "TSTypeAnnotation" ? returnType.typeAnnotation : undefined;
  if (type?.type === "TSTypePredicate") return type.typeAnnotation?.typeAnnotation;
  return type?.type === "TSVoidKeyword" ? undefined : type;
}

/** Whether a function expression calls itself by a name that only it has. */
export function namesItself(script: Script, fn: PlainFunction): boolean {
  const binding = fn.type === "FunctionExpression" ? script.binding(fn.id) : undefined;
  return !!binding && script.references(binding).length > 0;
}

import type * as t from "@babel/types";
import { returnedBy } from "../../languages/javascript/evaluation.ts";
import type { Script } from "../../languages/javascript/script.ts";
import {
  isMember,
  keyOf,
  usesReceiver,
  type PlainFunction,
} from "../../languages/javascript/syntax.ts";
import { memoize } from "../../languages/memoize.ts";
import { returnOf } from "./statements.ts";

// What a function gives, by its declared type and its `return` statements.

export function isAssertion(fn: t.Function): boolean {
  const type =
    fn.returnType?.type === "TSTypeAnnotation" ? fn.returnType.typeAnnotation : undefined;
  return type?.type === "TSTypePredicate" && type.asserts === true;
}

export const givesNothing = memoize((fn: t.Function): boolean =>
  returnedBy(fn).every((it) => it === undefined),
);

/** The type that a function says it gives, or that it asserts. */
export function resultTypeOf({ returnType, async }: t.Function): t.Node | undefined {
  const declared = returnType?.type === "TSTypeAnnotation" ? returnType.typeAnnotation : undefined;
  const type =
    async && declared?.type === "TSTypeReference" ? declared.typeParameters?.params[0] : declared;
  if (type?.type === "TSTypePredicate") return type.typeAnnotation?.typeAnnotation;
  return type?.type === "TSVoidKeyword" ? undefined : type;
}

/** Whether a function expression calls itself by a name that only it has. */
export function namesItself(script: Script, fn: t.Function): boolean {
  const binding = fn.type === "FunctionExpression" ? script.binding(fn.id) : undefined;
  return !!binding && script.references(binding).length > 0;
}

export function bodyOf({ body }: t.Function): readonly t.Statement[] {
  return body.type === "BlockStatement" ? body.body : [returnOf(body)];
}

/** Whether its body could be that of an arrow function which is neither async nor a generator. */
export function isPlain(script: Script, fn: PlainFunction): boolean {
  return !fn.async && !fn.generator && !namesItself(script, fn) && !usesReceiver(fn);
}

const inPlace = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/;
const copies = /^(map|flatMap|filter|slice|concat|split)$/;

/** Whether a node writes to an object or an array that is not plainly new. */
export function changesObject(script: Script, node: t.Node): boolean {
  const target =
    node.type === "AssignmentExpression"
      ? node.left
      : node.type === "CallExpression"
        ? node.callee
        : node.type === "UpdateExpression" ||
            (node.type === "UnaryExpression" && node.operator === "delete")
          ? node.argument
          : undefined;
  if (!target || !isMember(target)) return false;
  if (node.type === "CallExpression" && !inPlace.test(keyOf(target) ?? "")) return false;
  const declared = script.binding(target.object)?.node;
  const value = declared?.type === "VariableDeclarator" ? declared.init : target.object;
  const isNew = /^(Object|Array|This)Expression$/.test(value?.type ?? "");
  const callee = value?.type === "CallExpression" ? value.callee : undefined;
  return !isNew && !(callee && isMember(callee) && copies.test(keyOf(callee) ?? ""));
}

import type * as t from "@babel/types";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { isFunction } from "../../../src/languages/javascript/syntax.ts";

// Where the engine may throw a TypeError, in code that has no `throw` and calls nothing.

/** Whether the node itself may throw, as a read of a key of null does. */
export function mayThrowTypeError(script: Script, node: t.Node): boolean {
  switch (node.type) {
    case "MemberExpression":
      return !isTypeSafe(script, node) || mayBeMissing(script, node.object);
    case "BinaryExpression":
      return node.operator === "in" && !isTypeSafe(script, node);
    case "ObjectPattern":
    case "ArrayPattern":
    case "ForOfStatement":
      return !isTypeSafe(script, node);
    case "SpreadElement":
      return script.parent(node)?.type !== "ObjectExpression" && !isTypeSafe(script, node);
    default:
      return false;
  }
}

/** Whether TypeScript has checked the function around a node, with no `any` or cast to mislead it. */
export function isTypeSafe(script: Script, node: t.Node): boolean {
  if (!script.typescript) return false;
  const fn = [node, ...script.ancestors(node)].findLast(isFunction);
  if (!fn) return true;
  const isCallback = /^(CallExpression|ObjectProperty)$/.test(script.parent(fn)?.type ?? "");
  const isImplicit = fn.params.some((it) => it.type === "Identifier" && !it.typeAnnotation);
  const misleads =
    /\bany\b/.test(script.slice(script.topStatement(fn))) ||
    /\bas\s+(?!const\b)/.test(script.slice(fn));
  return (isCallback || !isImplicit) && !misleads;
}

/** Types take it for granted that an array has each index, and a dictionary each key. */
function mayBeMissing(script: Script, node: t.Node): boolean {
  if (node.type.startsWith("TS")) return true;
  if (node.type === "MemberExpression") return true;
  const id = script.binding(node)?.identifier;
  const declared = id && script.parent(id);
  if (declared?.type === "VariableDeclarator")
    return (
      !!declared.init && declared.init.type !== "Identifier" && mayBeMissing(script, declared.init)
    );
  return declared?.type === "ArrayPattern";
}

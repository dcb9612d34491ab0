import type * as t from "@babel/types";
import type { Script } from "../script.ts";
import { isPlainFunction, keyOf, stringOf, withoutTypes } from "../syntax.ts";

/**
 * What code does with the object that holds a module's exports. It `picks` exports by name, or it
 * `shows` the object to code that may get at any export but changes and lists none, or the object
 * `escapes` to code that may do anything, as a stub or `Object.keys` does.
 */
export type ObjectUse = "picks" | "shows" | "escapes";

/** `node` is an expression whose value is such an object. Its constant aliases are judged apart. */
export function objectUse(script: Script, node: t.Node): ObjectUse {
  const [parent, grandparent] = script.ancestors(node);
  if (parent && withoutTypes(parent) === withoutTypes(node)) return "escapes";
  switch (parent?.type) {
    case "MemberExpression":
    case "OptionalMemberExpression":
      if (parent.object !== node || isWritten(parent, grandparent)) return "escapes";
      return keyOf(parent) !== undefined && parent.type === "MemberExpression" ? "picks" : "shows";
    case "ExpressionStatement":
      return "picks";
    case "TSQualifiedName":
      return grandparent?.type === "TSTypeReference" ? "picks" : "shows";
    case "VariableDeclarator":
      if (script.parent(grandparent ?? parent)?.type === "ExportNamedDeclaration") return "shows";
      return takesNames(script, parent.id) ? "picks" : "escapes";
    case "ExportNamedDeclaration":
    case "ExportSpecifier":
    case "JSXMemberExpression":
      return "shows";
    default:
      return "escapes";
  }
}

/** The specifier of `import("...")`. */
export function dynamicSpecifier(node: t.Node): string | undefined {
  return node.type === "CallExpression" && node.callee.type === "Import"
    ? stringOf(node.arguments[0])
    : undefined;
}

/** Whether the object that an `import()` gives may be listed or changed. */
export function escapesLater(script: Script, call: t.Node): boolean {
  const [parent, grandparent] = script.ancestors(call);
  const escapesFrom = (target: t.Node): boolean => {
    const binding = script.binding(target);
    if (!takesNames(script, target)) return true;
    return (
      !!binding && script.references(binding).some((it) => objectUse(script, it) === "escapes")
    );
  };
  if (parent?.type === "AwaitExpression") {
    return grandparent?.type === "VariableDeclarator"
      ? escapesFrom(grandparent.id)
      : objectUse(script, parent) === "escapes";
  }
  const [callback] = grandparent?.type === "CallExpression" ? grandparent.arguments : [];
  const [parameter] = callback && isPlainFunction(callback) ? callback.params : [];
  return parent?.type === "MemberExpression" && parameter !== undefined && escapesFrom(parameter);
}

function takesNames(script: Script, target: t.Node): boolean {
  if (target.type !== "ObjectPattern") return script.binding(target)?.constant === true;
  return target.properties.every((it) => it.type === "ObjectProperty" && keyOf(it) !== undefined);
}

function isWritten(member: t.Node, parent: t.Node | undefined): boolean {
  if (parent?.type === "UnaryExpression") return parent.operator === "delete";
  return parent?.type === "AssignmentExpression" && parent.left === member;
}

import type * as t from "@babel/types";
import { memoize } from "../../memoize.ts";
import type { Binding } from "../scopes.ts";
import type { Script } from "../script.ts";
import { keyOf, stringOf } from "../syntax.ts";

export interface Export {
  readonly script: Script;
  readonly name: string;
  /**
   * `declaration` is `export const a`, `specifier` is `export { a }`, `assignment` is
   * `exports.a = a`, `property` is `module.exports = { a }`, and `default` is the rest.
   */
  readonly form: "declaration" | "specifier" | "assignment" | "property" | "default";
  readonly statement: t.Statement;
  /** The part that stands for this export alone. */
  readonly element: t.Node;
  /** An expression, a declared name, or the specifier of `export ... from`. */
  readonly value: t.Node;
}

export interface Exports {
  readonly named: ReadonlyMap<string, Export>;
  /** The specifiers of the modules that are passed on whole. */
  readonly stars: readonly string[];
}

export function requiredSpecifier(script: Script, node: t.Node): string | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return undefined;
  const origin = script.binding(node.callee)?.node;
  const init = origin?.type === "VariableDeclarator" ? origin.init : undefined;
  const native = origin
    ? !!init &&
      (script.isGlobal(init, "require") || /^[\w.]*createRequire\(/.test(script.slice(init)))
    : node.callee.name === "require";
  return native ? stringOf(node.arguments[0]) : undefined;
}

/** Whether it is the value in `const a = require("b").a`, which is an import by another spelling. */
export function isRequiredName(script: Script, node: t.Node): boolean {
  return (
    node.type === "MemberExpression" &&
    script.parent(node)?.type === "VariableDeclarator" &&
    requiredSpecifier(script, node.object) !== undefined
  );
}

export function nameOf(node: t.Identifier | t.StringLiteral): string {
  return node.type === "Identifier" ? node.name : node.value;
}

export const exportsOf = memoize((script: Script): Exports => {
  const named = new Map<string, Export>();
  const stars: string[] = [];
  for (const statement of script.program.body) {
    const add: Add = (name, form, element, value) => {
      named.set(name, { script, name, form, statement, element, value });
    };
    if (statement.type === "ExportAllDeclaration") stars.push(statement.source.value);
    else if (statement.type === "ExpressionStatement") readCommonJs(script, statement, add, stars);
    else readEsm(statement, add);
  }
  return { named, stars };
});

type Add = (name: string, form: Export["form"], element: t.Node, value: t.Node) => void;

function readEsm(statement: t.Statement, add: Add): void {
  if (statement.type === "ExportDefaultDeclaration") {
    const { declaration } = statement;
    const id = declaration.type === "FunctionDeclaration" ? declaration.id : undefined;
    add("default", "default", statement, id ?? declaration);
  }
  if (statement.type !== "ExportNamedDeclaration") return;
  for (const specifier of statement.specifiers) {
    const local = specifier.type === "ExportSpecifier" && !statement.source;
    add(nameOf(specifier.exported), "specifier", specifier, local ? specifier.local : specifier);
  }
  const { declaration } = statement;
  const declared = declaration?.type === "VariableDeclaration" ? declaration.declarations : [];
  for (const node of [declaration, ...declared]) {
    const id = node && "id" in node ? node.id : undefined;
    if (id?.type === "Identifier") add(id.name, "declaration", statement, id);
    for (const it of id?.type === "ObjectPattern" ? id.properties : []) {
      if (it.type !== "ObjectProperty" || it.value.type !== "Identifier") continue;
      add(it.value.name, "declaration", statement, it.value);
    }
  }
}

function readCommonJs(
  script: Script,
  statement: t.ExpressionStatement,
  add: Add,
  stars: string[],
): void {
  const { expression } = statement;
  if (expression.type !== "AssignmentExpression" || expression.operator !== "=") return;
  const { left, right } = expression;
  if (left.type !== "MemberExpression") return;
  if (isExportsObject(script, left.object)) {
    const name = keyOf(left);
    if (name !== undefined) add(name, "assignment", statement, right);
    return;
  }
  if (!isExportsObject(script, left)) return;
  const whole = requiredSpecifier(script, right);
  if (whole !== undefined) stars.push(whole);
  else if (right.type !== "ObjectExpression") add("default", "default", statement, right);
  for (const property of right.type === "ObjectExpression" ? right.properties : []) {
    if (property.type === "SpreadElement") {
      const spread = requiredSpecifier(script, property.argument);
      if (spread !== undefined) stars.push(spread);
      continue;
    }
    const name = keyOf(property);
    const value = property.type === "ObjectProperty" ? property.value : property;
    if (name !== undefined) add(name, "property", property, value);
  }
}

/** The first export of a variable, in whichever form. */
export function exportOf(script: Script, binding: Binding): Export | undefined {
  return [...exportsOf(script).named.values()].find((it) => script.binding(it.value) === binding);
}

/** `exports` or `module.exports`. */
export function isExportsObject(script: Script, node: t.Node): boolean {
  if (node.type !== "MemberExpression") return script.isGlobal(node, "exports");
  return script.isGlobal(node.object, "module") && keyOf(node) === "exports";
}

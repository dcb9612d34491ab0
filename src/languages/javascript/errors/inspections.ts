import type * as t from "@babel/types";
import { namesSomething, type Origins } from "../modules/origins.ts";
import { runsOnlyIf } from "../narrowing.ts";
import type { Script } from "../script.ts";
import { isFunction, keyOf, stringOf, withoutTypes } from "../syntax.ts";
import type { Handler } from "./handlers.ts";

/** One thing that code finds out about an error. */
export type Inspection = { readonly script: Script; readonly node: t.Node } &
  /** `compared` is set where the field is only compared with these strings. */
  (
    | {
        readonly kind: "field";
        readonly name: string;
        readonly compared?: readonly string[] | undefined;
      }
    | { readonly kind: "class"; readonly of: t.Node }
    /** Its own keys, or any field. */
    | { readonly kind: "keys" }
  );

const LISTS_KEYS =
  /^(JSON\.stringify|Object\.(keys|values|entries|assign|getOwnPropertyNames)|Array\.isArray)$/;
const ONLY_PRINTS = /^(console\.\w+|String)$/;
/** The fields in which an event carries an error. */
const CARRIER = /^(error|reason)$/;

/** Follows a caught error through variables, patterns and the project's functions, to all that reads it. */
export class ErrorFlow {
  readonly inspections: Inspection[] = [];
  /** Whether it is stored, or given to code that was not followed. */
  escapes = false;
  readonly #origins: Origins;
  readonly #seen = new Set<t.Node>();

  constructor(origins: Origins) {
    this.#origins = origins;
  }

  fromHandler(script: Script, { role, node, guarded }: Handler): void {
    if (role === "pattern") this.intoPattern(script, node);
    else if (role === "result") this.escapes = true;
    else if (role === "callback" || isFunction(node)) this.#intoCall(script, node, 0, !guarded);
    else if (node.type === "ObjectExpression") this.#intoProperties(script, node.properties);
    else if (namesSomething(script, node) || node.type === "Identifier")
      this.inspections.push({ script, node, kind: "class", of: node });
  }

  intoPattern(script: Script, pattern: t.Node): void {
    if (pattern.type === "AssignmentPattern") return this.intoPattern(script, pattern.left);
    if (pattern.type === "ObjectPattern") return this.#intoProperties(script, pattern.properties);
    const binding = script.binding(pattern);
    if (binding === undefined) this.escapes = true;
    for (const reference of binding ? script.references(binding) : []) {
      if (!isOfAnotherKind(script, reference)) this.fromValue(script, reference);
    }
  }

  /** `node` is an expression whose value may be the error. */
  fromValue(script: Script, node: t.Node): void {
    const parent = script.parent(node);
    if (parent === undefined || this.#seen.has(node)) return;
    this.#seen.add(node);
    const at = { script, node: parent };
    if (withoutTypes(parent) === withoutTypes(node)) return this.fromValue(script, parent);
    switch (parent.type) {
      case "MemberExpression":
      case "OptionalMemberExpression": {
        const name = keyOf(parent);
        const around = script.parent(parent);
        if (
          parent.object !== node ||
          (around?.type === "AssignmentExpression" && around.left === parent)
        )
          return;
        if (name === undefined) this.inspections.push({ ...at, kind: "keys" });
        else
          this.inspections.push({
            ...at,
            kind: "field",
            name,
            compared: comparedWith(script, parent),
          });
        return;
      }
      case "BinaryExpression": {
        const key = parent.operator === "in" ? stringOf(parent.left) : undefined;
        if (key !== undefined) this.inspections.push({ ...at, kind: "field", name: key });
        if (parent.operator === "instanceof")
          this.inspections.push({ ...at, kind: "class", of: parent.right });
        return;
      }
      case "SpreadElement":
      case "ForInStatement":
        return void this.inspections.push({ ...at, kind: "keys" });
      case "VariableDeclarator":
        return this.intoPattern(script, parent.id);
      case "AssignmentExpression":
        return parent.right === node ? this.intoPattern(script, parent.left) : undefined;
      case "ConditionalExpression":
        return parent.test === node ? undefined : this.fromValue(script, parent);
      case "LogicalExpression":
      case "AwaitExpression":
        return this.fromValue(script, parent);
      case "CallExpression":
      case "OptionalCallExpression":
      case "NewExpression": {
        const callee = script.slice(parent.callee);
        if (LISTS_KEYS.test(callee)) this.inspections.push({ ...at, kind: "keys" });
        else if (!ONLY_PRINTS.test(callee))
          this.#intoCall(
            script,
            parent.callee,
            parent.arguments.findIndex((it) => it === node),
          );
        return;
      }
      case "ReturnStatement":
      case "ArrowFunctionExpression":
        return this.#outOfFunction(script, node);
      default:
        // A rethrow is met again by the handlers further out.
        this.escapes ||=
          !/^(Throw|If|Expression)Statement$|^(TemplateLiteral|UnaryExpression)$/.test(parent.type);
    }
  }

  #intoProperties(script: Script, properties: readonly t.Node[]): void {
    for (const node of properties) {
      const name = node.type === "ObjectProperty" ? keyOf(node) : undefined;
      this.inspections.push(
        name ? { script, node, kind: "field", name } : { script, node, kind: "keys" },
      );
    }
  }

  /** With `mayBeEvent`, the argument may also be an event that carries the error. */
  #intoCall(script: Script, callee: t.Node, index: number, mayBeEvent = false): void {
    const origin = isFunction(callee) ? { script, node: callee } : this.#origins.of(script, callee);
    const fn = origin && "node" in origin && isFunction(origin.node) ? origin.node : undefined;
    if (
      !origin ||
      !("node" in origin) ||
      !fn ||
      fn.params.some((it) => it.type === "RestElement")
    ) {
      this.escapes ||= !ONLY_PRINTS.test(script.slice(callee));
      return;
    }
    const parameter = fn.params[index];
    const before = this.inspections.length;
    if (parameter) this.intoPattern(origin.script, parameter);
    for (const it of mayBeEvent ? this.inspections.splice(before) : []) {
      if (it.kind === "field" && CARRIER.test(it.name)) this.escapes = true;
      else this.inspections.push(it);
    }
  }

  /** Callers in the same file are followed. For any other, the error has escaped. */
  #outOfFunction(script: Script, value: t.Node): void {
    this.escapes = true;
    const fn = script.enclosingFunction(value);
    const owner = fn && script.parent(fn);
    if (owner?.type === "CallExpression") return this.fromValue(script, owner);
    const id =
      fn?.type === "FunctionDeclaration" ? fn.id : owner?.type === "VariableDeclarator" && owner.id;
    const binding = script.binding(id || undefined);
    for (const reference of binding ? script.references(binding) : []) {
      const call = script.parent(reference);
      if (call?.type === "CallExpression" && call.callee === reference)
        this.fromValue(script, call);
    }
  }
}

function comparedWith(script: Script, read: t.Node): string[] | undefined {
  const parent = script.parent(read);
  const others =
    parent?.type === "SwitchStatement"
      ? parent.cases.flatMap(({ test }) => test ?? [])
      : parent?.type === "BinaryExpression" && /^[=!]=/.test(parent.operator)
        ? [parent.left === read ? parent.right : parent.left]
        : undefined;
  const strings = others?.flatMap((it) => stringOf(it) ?? []);
  return strings?.length === others?.length ? strings : undefined;
}

/** Whether a test on the way has shown the error to be one of Node's, or of a class of the project's own. */
function isOfAnotherKind(script: Script, reference: t.Node): boolean {
  const isSame = (node: t.Node): boolean =>
    script.binding(withoutTypes(node)) === script.binding(reference);
  return runsOnlyIf(script, reference, (test) => {
    if (test.type !== "BinaryExpression") return false;
    const { left, operator, right } = test;
    if (operator === "instanceof")
      return isSame(left) && !/^(Object|Error|TypeError)$|Decode/.test(script.slice(right));
    const isCode =
      "object" in left && isSame(left.object) && /\.(code|tag|kind|type)$/.test(script.slice(left));
    return isCode && operator.startsWith("==") && stringOf(right) !== undefined;
  });
}

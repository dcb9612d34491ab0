import type * as t from "@babel/types";
import type { Script } from "../script.ts";
import {
  descendants,
  evaluatedWith,
  isFunction,
  keyOf,
  stringOf,
  withoutTypes,
} from "../syntax.ts";
import { fieldsIn, type CallGraph, type Callee } from "./calls.ts";
import type { Handler } from "./handlers.ts";
import {
  comparedWith,
  isOfAnotherKind,
  isSearched,
  TESTS_FOR_ERROR,
  type Inspection,
} from "./inspections.ts";

/** Calls that list the keys of their argument, or send it as JSON. */
const LISTS_KEYS =
  /^(JSON\.stringify|Object\.(keys|values|entries|assign|getOwnPropertyNames)|Array\.isArray)$|\.(json|send)$/;
const ONLY_PRINTS = /^(console\.\w+|String)$/;
const ITERATES = /^(map|flatMap|forEach|filter|find|some|every)$/;
const GIVES_ITEM = /^(get|at|pop|shift)$/;
/** Stands for any index of an array. */
const ITEM = "[]";
/** Past these bounds on the containers around an error at one place, it counts as escaped. */
const DEEPEST = 3;
const MOST_ROUTES = 4;

/** The keys that lead from a value to the error in it. None, where the value is the error. */
type Route = readonly string[];

/** Follows a caught error through variables, containers and the project's functions, to all that reads it. */
export class ErrorFlow {
  readonly inspections: Inspection[] = [];
  /** Whether it is stored, or given to code that was not followed. */
  escapes = false;
  readonly #calls: CallGraph;
  readonly #seen = new Map<t.Node, Set<string>>();
  /** Follows what calls that cannot be seen into give, which may be the error that they were handed. */
  #results: ErrorFlow | undefined;
  #isGuess = false;

  constructor(calls: CallGraph) {
    this.#calls = calls;
  }

  fromHandler(script: Script, { role, node }: Handler): void {
    if (role === "pattern") this.intoPattern(script, node);
    else if (role === "result") this.fromValue(script, node, [ITEM, "reason"]);
    else if (role === "event") {
      for (const key of ["error", "reason"]) this.#intoCall(script, node, 0, [key]);
    } else if (role === "field") {
      this.inspections.push({
        script,
        node,
        kind: "field",
        name: stringOf(node)?.split(".")[0] ?? "",
      });
    } else if (role === "callback" || isFunction(node)) this.#intoCall(script, node, 0, []);
    else if (node.type.endsWith("Literal"))
      this.inspections.push({ script, node, kind: "field", name: "message" });
    else if (node.type === "Identifier" || node.type === "MemberExpression")
      this.inspections.push({ script, node, kind: "class", of: node });
    else {
      const fields = descendants(node).find((it) => it.type === "ObjectExpression");
      if (fields) this.#intoProperties(script, fields.properties, []);
    }
  }

  intoPattern(script: Script, pattern: t.Node, route: Route = []): void {
    switch (pattern.type) {
      case "AssignmentPattern":
        return this.intoPattern(script, pattern.left, route);
      case "TSParameterProperty":
        this.escapes = true;
        return this.intoPattern(script, pattern.parameter, route);
      case "VariableDeclaration":
        return pattern.declarations.forEach(({ id }) => this.intoPattern(script, id, route));
      case "ObjectPattern":
        return this.#intoProperties(script, pattern.properties, route);
      case "ArrayPattern":
        for (const it of route[0] === ITEM ? pattern.elements : [])
          if (it) this.intoPattern(script, it, route.slice(1));
        return;
      case "MemberExpression":
        return this.#intoField(script, pattern, route);
      case "CallExpression":
        // The container that a call gives may be an item of another, or one that the call was handed.
        if (
          pattern.callee.type === "MemberExpression" &&
          GIVES_ITEM.test(keyOf(pattern.callee) ?? "")
        )
          this.#intoContainer(script, pattern.callee.object, true, route);
        for (const it of pattern.arguments.flatMap((arg) => evaluatedWith(arg)))
          if (script.binding(it)) this.intoPattern(script, it, route);
    }
    const binding = script.binding(pattern);
    if (binding === undefined) this.escapes = true;
    for (const reference of binding ? script.references(binding) : []) {
      if (route.length > 0 || !isOfAnotherKind(script, reference))
        this.fromValue(script, reference, route);
    }
  }

  /** `node` is an expression whose value may be the error, or hold it. */
  fromValue(script: Script, node: t.Node, route: Route = []): void {
    const parent = script.parent(node);
    const seen = this.#seen.get(node) ?? new Set<string>();
    if (parent === undefined || seen.has(route.join())) return;
    if (route.length > DEEPEST || seen.size >= MOST_ROUTES) {
      this.escapes = true;
      return;
    }
    this.#seen.set(node, seen.add(route.join()));
    if (withoutTypes(parent) === withoutTypes(node)) return this.fromValue(script, parent, route);
    const at = { script, node: parent };
    switch (parent.type) {
      case "MemberExpression":
      case "OptionalMemberExpression":
        return parent.object === node ? this.#throughMember(script, parent, route) : undefined;
      case "BinaryExpression": {
        const name = parent.operator === "in" ? stringOf(parent.left) : undefined;
        if (route.length > 0) return;
        if (name !== undefined) this.inspections.push({ ...at, kind: "field", name });
        if (parent.operator === "instanceof")
          this.inspections.push({ ...at, kind: "class", of: parent.right });
        return;
      }
      case "SpreadElement":
      case "ForInStatement":
        if (route.length === 0) this.inspections.push({ ...at, kind: "keys" });
        else this.fromValue(script, script.parent(parent) ?? parent, route);
        return;
      case "ForOfStatement":
        return route[0] === ITEM
          ? this.intoPattern(script, parent.left, route.slice(1))
          : undefined;
      case "ObjectProperty":
        return this.fromValue(script, script.parent(parent) ?? parent, [
          keyOf(parent) ?? ITEM,
          ...route,
        ]);
      case "ArrayExpression":
        return this.fromValue(script, parent, [ITEM, ...route]);
      case "VariableDeclarator":
        return this.intoPattern(script, parent.id, route);
      case "AssignmentExpression":
        return parent.right === node ? this.intoPattern(script, parent.left, route) : undefined;
      case "ConditionalExpression":
        return parent.test === node ? undefined : this.fromValue(script, parent, route);
      case "LogicalExpression":
      case "AwaitExpression":
        return this.fromValue(script, parent, route);
      case "CallExpression":
      case "OptionalCallExpression":
      case "NewExpression":
        return this.#asArgument(
          script,
          parent,
          parent.arguments.findIndex((it) => it === node),
          route,
        );
      case "ReturnStatement":
      case "ArrowFunctionExpression":
        return this.#outOfFunction(script, node, route);
      case "ThrowStatement":
        // The error itself is met again by the handlers further out. What wraps it is not.
        this.escapes ||= route.length > 0;
        return;
      default:
        this.escapes ||= !/^(If|Expression)Statement$|^(TemplateLiteral|UnaryExpression)$/.test(
          parent.type,
        );
    }
  }

  #throughMember(
    script: Script,
    node: t.MemberExpression | t.OptionalMemberExpression,
    route: Route,
  ): void {
    const name = keyOf(node);
    const around = script.parent(node);
    if (script.isAssigned(node)) return;
    const [key, ...rest] = route;
    const [callback] =
      around?.type === "CallExpression" && around.callee === node ? around.arguments : [];
    if (key === undefined) {
      const compared = comparedWith(script, node);
      this.inspections.push(
        name === undefined
          ? { script, node, kind: "keys" }
          : { script, node, kind: "field", name, compared },
      );
    } else if (callback && key === ITEM && ITERATES.test(name ?? "")) {
      this.#intoCall(script, callback, 0, rest);
      if (around && name === "filter") this.fromValue(script, around, route);
      if (around && name === "find") this.fromValue(script, around, rest);
    } else if (
      around?.type === "CallExpression" &&
      around.callee === node &&
      key === ITEM &&
      !node.computed
    ) {
      if (GIVES_ITEM.test(name ?? "")) this.fromValue(script, around, rest);
      else if (name === "values" || name === "slice") this.fromValue(script, around, route);
      else if (name === "entries") this.fromValue(script, around, [ITEM, ...route]);
    } else if (callback && name === "then") this.#intoCall(script, callback, 0, route);
    else if (name === key || (key === ITEM && node.computed)) this.fromValue(script, node, rest);
  }

  #intoProperties(script: Script, properties: readonly t.Node[], [key, ...rest]: Route): void {
    for (const node of properties) {
      const name = node.type === "ObjectProperty" ? keyOf(node) : undefined;
      if (key === undefined) {
        const value = node.type === "ObjectProperty" ? stringOf(node.value) : undefined;
        const compared = value === undefined ? undefined : [value];
        this.inspections.push(
          name ? { script, node, kind: "field", name, compared } : { script, node, kind: "keys" },
        );
      } else if (node.type === "ObjectProperty" && name === key)
        this.intoPattern(script, node.value, rest);
    }
  }

  /** Any read of that field in the file may find it, and so may code elsewhere. */
  #intoField(script: Script, field: t.MemberExpression, route: Route): void {
    this.escapes = true;
    if (field.computed) return this.intoPattern(script, field.object, [ITEM, ...route]);
    for (const node of fieldsIn(script).get(keyOf(field) ?? "") ?? [])
      this.fromValue(script, node, route);
  }

  #asArgument(
    script: Script,
    call: t.CallExpression | t.OptionalCallExpression | t.NewExpression,
    index: number,
    route: Route,
  ): void {
    const { callee } = call;
    const method = callee.type === "MemberExpression" ? keyOf(callee) : undefined;
    const event = method === "emit" ? stringOf(call.arguments[0]) : undefined;
    const name = script.slice(callee);
    if (route.length === 0 && name === "String" && isSearched(script, call))
      this.inspections.push({ script, node: call, kind: "field", name: "message" });
    else if (
      route.length === 0 &&
      TESTS_FOR_ERROR.test(name) &&
      this.#calls.targetsOf(script, callee).length === 0
    )
      this.inspections.push({ script, node: call, kind: "class", of: callee });
    else if (LISTS_KEYS.test(name)) {
      if (route.length === 0 || /(stringify|json|send)$/.test(name))
        this.inspections.push({ script, node: call, kind: "keys" });
      else this.escapes = true;
    } else if (callee.type === "MemberExpression" && /^(push|unshift|add|set)$/.test(method ?? ""))
      this.#intoContainer(script, callee.object, method === "set", route);
    else if (event !== undefined)
      this.#intoFunctions(this.#calls.listenersOf(event), index - 1, route);
    else {
      this.#intoCall(script, callee, index, route);
      const isUnknown =
        call.type !== "NewExpression" &&
        !ONLY_PRINTS.test(name) &&
        this.#calls.targetsOf(script, callee).length === 0;
      if (isUnknown && index >= 0) this.#throughUnknownCall(script, call, route);
    }
  }

  /** Most such results are other data, so to list their keys shows nothing. To read a field of the error does. */
  #throughUnknownCall(script: Script, call: t.Node, route: Route): void {
    const flow = this.#isGuess ? this : (this.#results ??= new ErrorFlow(this.#calls));
    flow.#isGuess = true;
    for (let depth = route.length; depth >= 0; depth--)
      flow.fromValue(script, call, route.slice(depth));
    if (flow !== this)
      this.inspections.push(...flow.inspections.splice(0).filter((it) => it.kind !== "keys"));
  }

  /** A Map gives its values as they are, and in pairs when it is iterated. */
  #intoContainer(script: Script, container: t.Node, isMap: boolean, route: Route): void {
    this.intoPattern(script, container, [ITEM, ...route]);
    if (isMap) this.intoPattern(script, container, [ITEM, ITEM, ...route]);
  }

  #intoCall(script: Script, callee: t.Node, index: number, route: Route): void {
    if (ONLY_PRINTS.test(script.slice(callee))) return;
    const targets = this.#calls.targetsOf(script, callee);
    // A method or a parameter may also be a function that was not found.
    this.escapes ||=
      !isFunction(callee) && this.#calls.origins.of(script, callee)?.kind !== "value";
    this.#intoFunctions(targets, index, route);
  }

  #intoFunctions(targets: readonly Callee[], index: number, route: Route): void {
    this.escapes ||= targets.length === 0;
    for (const { script, fn } of targets) {
      const rest = fn.params.slice(0, index + 1).find((it) => it.type === "RestElement");
      const parameter = fn.params[index];
      if (rest) this.intoPattern(script, rest.argument, [ITEM, ...route]);
      else if (parameter) this.intoPattern(script, parameter, route);
    }
  }

  #outOfFunction(script: Script, value: t.Node, route: Route): void {
    this.escapes = true;
    const fn = script.enclosingFunction(value);
    const owner = fn && script.parent(fn);
    if (owner?.type === "CallExpression") {
      const collects = owner.callee.type === "MemberExpression" && keyOf(owner.callee) === "map";
      return this.fromValue(script, owner, collects ? [ITEM, ...route] : route);
    }
    for (const it of fn ? this.#calls.callsOf({ script, fn }) : [])
      this.fromValue(it.script, it.call, route);
  }
}

import type * as t from "@babel/types";
import type { Effects } from "../../model/model.ts";
import type { ValueType } from "../../model/values.ts";
import { globalFunctions, methodOf, type BuiltIn } from "./built-ins.ts";
import { acts } from "./evaluation.ts";
import type { Origins } from "./modules/origins.ts";
import { runsOnlyIf } from "./narrowing.ts";
import type { Script } from "./script.ts";
import {
  childrenOf,
  descendants,
  isConstAssertion,
  isFunction,
  isPlainFunction,
  isUndefined,
  keepsPosition,
  keyOf,
  literalOf,
  withoutTypes,
} from "./syntax.ts";
import { hasTypeKeyword, isTypeKeyword, itemTypeOf } from "./type-annotations.ts";

/** How many calls deep the project's own functions are followed. Past that, a call may do anything. */
const DEEPEST_CALL = 4;

export function worstOf(effects: readonly Effects[]): Effects {
  return effects.includes("impure") ? "impure" : effects.includes("throws") ? "throws" : "pure";
}

/** What the caller knows of some code and the analysis cannot see. */
export interface Knowledge {
  /** The effects of a node and all below it, where the node is not ordinary code. */
  effectsAt?(script: Script, node: t.Node): Effects | undefined;
  /** The types of some expressions, and of some parameters by their declarations. */
  readonly types?: ReadonlyMap<t.Node, ValueType | undefined>;
  /** The code is given JSON of any shape. Converting `{"toString": 1}` to text or to a number throws. */
  readonly seesAnyJson?: boolean;
}

/** What running some code may do. Calls are judged by what their names resolve to. */
export class EffectsAnalysis {
  readonly #origins: Origins;
  readonly #knowledge: Knowledge;
  readonly #types: Map<t.Node, ValueType | undefined>;
  #depth = 0;

  constructor(origins: Origins, knowledge: Knowledge = {}) {
    this.#origins = origins;
    this.#knowledge = knowledge;
    this.#types = new Map(knowledge.types);
  }

  /** The effects of a piece of code, counting the functions that are written in it. */
  ofCode(script: Script, node: t.Node): Effects {
    return (
      this.#knowledge.effectsAt?.(script, node) ??
      worstOf([
        this.#own(script, node),
        this.#conversions(script, node),
        ...childrenOf(node).map((it) => this.ofCode(script, it)),
      ])
    );
  }

  /** The effects of calling the function that an expression gives, with arguments of these types. */
  ofCall(script: Script, callee: t.Node, args: readonly (ValueType | undefined)[]): Effects {
    const builtIn = globalFunctions.get(globalName(script, callee) ?? "");
    if (builtIn?.converts && this.#knowledge.seesAnyJson && !isPrimitive(args[0])) return "throws";
    if (builtIn) return settled(builtIn, script.typescript);
    const origin = this.#depth < DEEPEST_CALL ? this.#origins.of(script, callee) : undefined;
    const fn = origin?.kind === "value" && isPlainFunction(origin.node) ? origin.node : undefined;
    if (origin?.kind !== "value" || !fn || fn.async || fn.generator) return "impure";
    fn.params.forEach((it, index) => this.#types.set(it, args[index]));
    this.#depth++;
    const effects = this.ofCode(origin.script, fn);
    this.#depth--;
    return effects;
  }

  /** The type of an expression's value, where its source or an annotation shows it. */
  typeOf(script: Script, node: t.Node, depth = 0): ValueType | undefined {
    const known = this.#types.get(node);
    if (known || depth > 20) return known;
    const inner = (it: t.Node): ValueType | undefined => this.typeOf(script, it, depth + 1);
    if (withoutTypes(node) !== node) return inner(withoutTypes(node));
    switch (node.type) {
      case "StringLiteral":
      case "TemplateLiteral":
        return "string";
      case "NumericLiteral":
        return "number";
      case "ArrayExpression":
        return "array";
      case "RegExpLiteral":
        return keepsPosition(node) ? undefined : "regexp";
      case "CallExpression":
      case "NewExpression":
        return this.#builtIn(script, node.callee, depth + 1)?.gives;
      case "MemberExpression":
        return inner(node.object) === "data" ? "data" : undefined;
      case "Identifier": {
        const binding = script.binding(node);
        if (!binding?.constant) return undefined;
        const id = binding.identifier;
        const declared = this.#types.get(id) ?? annotatedType(script, id.typeAnnotation);
        if (declared) return declared;
        const owner = script.parent(id);
        if (owner?.type === "VariableDeclarator" && owner.init) return inner(owner.init);
        const origin = this.#origins.of(script, node);
        return origin?.kind === "value"
          ? this.typeOf(origin.script, origin.node, depth + 1)
          : undefined;
      }
      default:
        return undefined;
    }
  }

  #builtIn(script: Script, callee: t.Node, depth = 0): BuiltIn | undefined {
    const global = globalName(script, callee);
    if (global !== undefined) return globalFunctions.get(global);
    if (callee.type !== "MemberExpression") return undefined;
    const receiver = this.typeOf(script, callee.object, depth);
    return receiver && methodOf(receiver, keyOf(callee) ?? "");
  }

  /** The effects of a node apart from those of its operands. */
  #own(script: Script, node: t.Node): Effects {
    const unlessChecked = (): Effects => (isTypeChecked(script, node) ? "pure" : "throws");
    switch (node.type) {
      case "ThrowStatement":
        return "throws";
      case "MemberExpression":
        if (globalName(script, node)) return "pure";
        if ((this.typeOf(script, node.object) ?? "data") !== "data") return "pure";
        if (isShownObject(script, node.object)) return "pure";
        return mayBeMissing(script, node.object) ? "throws" : unlessChecked();
      case "BinaryExpression":
        return node.operator === "in" && !isShownObject(script, node.right)
          ? unlessChecked()
          : "pure";
      case "ObjectPattern":
      case "ArrayPattern":
        return isInPattern(script, node) ? "throws" : unlessChecked();
      case "ForOfStatement":
        return unlessChecked();
      case "SpreadElement":
        return script.parent(node)?.type === "ObjectExpression" ? "pure" : unlessChecked();
      case "CallExpression":
      case "NewExpression":
        return this.#call(script, node);
      default:
        return acts(node) ? "impure" : "pure";
    }
  }

  /** What it may do to turn a node's operands into text or numbers. */
  #conversions(script: Script, node: t.Node): Effects {
    if (!this.#knowledge.seesAnyJson) return "pure";
    const isCall = node.type === "CallExpression" || node.type === "NewExpression";
    const converted =
      isCall && this.#builtIn(script, node.callee)?.converts
        ? [...node.arguments, ...joinedBy(node.callee)]
        : convertedBy(node, isTypeChecked(script, node));
    const isSafe = (it: t.Node): boolean =>
      it.type === "BinaryExpression" ||
      it.type === "UnaryExpression" ||
      literalOf(it) !== undefined ||
      isPrimitive(this.typeOf(script, it)) ||
      (it.type === "MemberExpression" && keyOf(it) === "length") ||
      runsOnlyIf(script, it, (test) => showsPrimitive(script, test, it));
    return converted.every(isSafe) ? "pure" : "throws";
  }

  #call(script: Script, call: t.CallExpression | t.NewExpression): Effects {
    const { callee, arguments: args } = call;
    const builtIn = this.#builtIn(script, callee);
    if (builtIn === undefined) {
      const types = args.map((it) => this.typeOf(script, it));
      return call.type === "NewExpression" ? "impure" : this.ofCall(script, callee, types);
    }
    const own = settled(builtIn, isTypeChecked(script, call));
    const callback = args[builtIn.callback ?? -1];
    const isValue = !callback || literalOf(callback) !== undefined || this.typeOf(script, callback);
    if (isValue) return own;
    const receiver = callee.type === "MemberExpression" && this.typeOf(script, callee.object);
    const item = receiver === "data" || receiver === "string" ? receiver : undefined;
    return worstOf([own, this.ofCall(script, callback, [item])]);
  }
}

function isPrimitive(type: ValueType | undefined): boolean {
  return type === "string" || type === "number" || type === "boolean";
}

/** The operands that an operator converts. The checker lets `unknown` through to text alone. */
function convertedBy(node: t.Node, isChecked: boolean): readonly t.Node[] {
  if (node.type === "TemplateLiteral") return node.expressions;
  if (node.type === "BinaryExpression" && node.operator === "+") return [node.left, node.right];
  if (isChecked) return [];
  if (node.type === "MemberExpression") return node.computed ? [node.property] : [];
  if (node.type === "UnaryExpression") return "+-~".includes(node.operator) ? [node.argument] : [];
  if (node.type !== "BinaryExpression" || /^(===|!==|instanceof)$/.test(node.operator)) return [];
  if (node.operator === "in") return [node.left];
  const operands = [node.left, node.right];
  const isNullTest =
    /^[=!]=$/.test(node.operator) &&
    operands.some((it) => literalOf(it) === null || isUndefined(it));
  return isNullTest ? [] : operands;
}

/** `typeof value === "string"`, or the same for another primitive. */
function showsPrimitive(script: Script, test: t.Node, value: t.Node): boolean {
  return (
    test.type === "BinaryExpression" &&
    /^===?$/.test(test.operator) &&
    test.left.type === "UnaryExpression" &&
    test.left.operator === "typeof" &&
    script.slice(test.left.argument) === script.slice(value) &&
    /^(string|number|boolean)$/.test(String(literalOf(test.right)))
  );
}

/** Whether the tests on the way show that a constant is an object, as `value && typeof value === "object"` does. */
function isShownObject(script: Script, expression: t.Node): boolean {
  const binding = script.binding(withoutTypes(expression));
  const isIt = (it: t.Node): boolean => script.binding(it) === binding;
  const isOfType = (test: t.Node): boolean =>
    test.type === "BinaryExpression" &&
    /^===?$/.test(test.operator) &&
    test.left.type === "UnaryExpression" &&
    test.left.operator === "typeof" &&
    isIt(test.left.argument) &&
    literalOf(test.right) === "object";
  const isNull = (test: t.Node): boolean =>
    test.type === "BinaryExpression" &&
    /^===?$/.test(test.operator) &&
    isIt(test.left) &&
    literalOf(test.right) === null;
  return (
    !!binding?.constant &&
    runsOnlyIf(script, expression, isOfType) &&
    runsOnlyIf(script, expression, isIt, isNull)
  );
}

/** Whether a pattern takes apart an item of another, which may be missing whatever its type says. */
function isInPattern(script: Script, pattern: t.Node): boolean {
  const owner = script.parent(pattern)?.type;
  return owner === "ArrayPattern" || owner === "ObjectProperty";
}

function settled({ effects }: BuiltIn, isChecked: boolean): Effects {
  return effects === "picky" ? (isChecked ? "pure" : "throws") : effects;
}

/** `Number` or `Number.isInteger`, where the name is not bound in the file. */
export function globalName(script: Script, node: t.Node): string | undefined {
  if (node.type === "Identifier") return script.isGlobal(node, node.name) ? node.name : undefined;
  if (node.type !== "MemberExpression" || node.object.type !== "Identifier") return undefined;
  const owner = globalName(script, node.object);
  return owner && `${owner}.${keyOf(node)}`;
}

function annotatedType(
  script: Script,
  annotation: t.Node | null | undefined,
): ValueType | undefined {
  if (itemTypeOf(script, annotation)) return "array";
  return (["string", "number"] as const).find((it) => isTypeKeyword(script, annotation, it));
}

const misleading = new WeakMap<t.Node, boolean>();

/** Whether TypeScript has checked the function around a node, with no `any` or cast to mislead it. */
function isTypeChecked(script: Script, node: t.Node): boolean {
  if (!script.typescript) return false;
  const fn = [node, ...script.ancestors(node)].findLast(isFunction);
  if (!fn) return true;
  const owner = script.parent(fn)?.type;
  const isCallback = owner === "CallExpression" || owner === "ObjectProperty";
  const isImplicit = fn.params.some((it) => it.type === "Identifier" && !it.typeAnnotation);
  const misleads =
    misleading.get(fn) ??
    (hasTypeKeyword(script, script.topStatement(fn), "any") ||
      descendants(fn).some((it) => it.type === "TSAsExpression" && !isConstAssertion(it)));
  misleading.set(fn, misleads);
  return (isCallback || !isImplicit) && !misleads;
}

/** Types take it for granted that an array has each index, and a dictionary each key. */
function mayBeMissing(script: Script, node: t.Node): boolean {
  if (withoutTypes(node) !== node || node.type === "MemberExpression") return true;
  const id = script.binding(node)?.identifier;
  const declared = id && script.parent(id);
  if (declared?.type !== "VariableDeclarator") return declared?.type === "ArrayPattern";
  const { init } = declared;
  return !!init && init.type !== "Identifier" && mayBeMissing(script, init);
}

/** The array whose items a call of `join` turns into text. */
function joinedBy(callee: t.Node): t.Node[] {
  return callee.type === "MemberExpression" && keyOf(callee) === "join" ? [callee.object] : [];
}

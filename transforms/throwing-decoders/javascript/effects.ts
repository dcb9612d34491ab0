import type * as t from "@babel/types";
import { acts } from "../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  childrenOf,
  isPlainFunction,
  keyOf,
  stringOf,
} from "../../../src/languages/javascript/syntax.ts";
import type { Model } from "../../../src/model/model.ts";
import { reaches } from "../../../src/model/properties.ts";
import { isTypeSafe, mayThrowTypeError } from "./hazards.ts";
import type { Translator } from "./translator.ts";

/** The worst that the user's code may do, apart from failing as a decoder. In rising order. */
export const Effects = { pure: 0, throws: 1, impure: 2 } as const;
export type Effects = number;

const pureGlobals =
  /^(Number(\.(is|parse)\w+)?|String|Boolean|Math\.(?!random)\w+|Array\.isArray|isNaN|isFinite|parseInt|parseFloat|Date\.parse)$/;
/** These throw for an argument of the wrong type, and for no other. */
const pickyGlobals = /^(Object\.(keys|values|entries|fromEntries)|Map|Set)$/;
const throwingGlobals = /^(JSON\.(parse|stringify)|BigInt|URL|RegExp|decodeURI\w*|atob|\w*Error)$/;
const pureMethods =
  /^(startsWith|endsWith|includes|indexOf|has|test|trim\w*|to(Lower|Upper)Case|slice|split|pad(Start|End)|join|flat|concat|getTime)$/;
const iterators = /^(map|filter|every|some|find|flatMap)$/;

const recorded = new WeakMap<Model, () => Effects>();

/** Notes which of the user's code a model runs. */
export function withEffects<M extends Model>(model: M, effects: () => Effects): M {
  let known: Effects | undefined;
  recorded.set(model, () => {
    if (known !== undefined) return known;
    // Asked again while it is being worked out, a recursive decoder adds nothing to itself.
    known = Effects.pure;
    return (known = effects());
  });
  return model;
}

function effectsAt(model: Model): Effects {
  const hasCode = model.kind !== "reference" && model.kind !== "withError" && "code" in model;
  return recorded.get(model)?.() ?? (hasCode ? Effects.impure : Effects.pure);
}

export function hasEffects(model: Model): boolean {
  return reaches(model, (node) => effectsAt(node) === Effects.impure, true);
}

/** Whether an exception may come out of `decode`. With `own`, or out of `decodeOrThrow` unconverted. */
export function mayThrow(model: Model, own: boolean, seen = new Set<Model>()): boolean {
  if (seen.has(model)) return false;
  seen.add(model);
  const inner = (item: Model): boolean => mayThrow(item, own, seen);
  switch (model.kind) {
    case "reference": {
      const target = model.target.model;
      return target === undefined || inner(target);
    }
    case "fromGuard":
      return own;
    case "object":
      return (own && model.loose === "unchecked") || model.members.some((it) => inner(it.model));
    case "variant":
      return model.cases.some(({ parts }) => parts.some((it) => inner(it.model)));
    default:
      if (model.kind === "wrapper" && model.name === "catching") return false;
      if (effectsAt(model) !== Effects.pure || (own && model.kind === "withError")) return true;
      return "item" in model ? inner(model.item) : "items" in model && model.items.some(inner);
  }
}

/** What calling the function that an expression gives may do. */
export function effectsOf(from: Translator, callback: t.Node): Effects {
  const { script } = from;
  if (isPlainFunction(callback)) return effectsOfCode(from, callback);
  const name = globalName(script, callback) ?? "";
  if (pureGlobals.test(name)) return Effects.pure;
  if (pickyGlobals.test(name)) return script.typescript ? Effects.pure : Effects.throws;
  return effectsOfCall(from, script, callback, 0);
}

function effectsOfCall(from: Translator, script: Script, callee: t.Node, depth: number): Effects {
  const found = depth < 4 ? from.round.catalogue.survey.functionOf(script, callee) : undefined;
  if (!found || found.fn.async || found.fn.generator) return Effects.impure;
  return effectsOfCode(from, found.fn, { script: found.script, depth: depth + 1 });
}

interface Circumstances {
  /** Parts that have become values. */
  readonly without?: readonly t.Node[];
  /** Set inside a function that the code calls. */
  readonly script?: Script;
  readonly depth?: number;
}

/** What running a piece of code may do. */
export function effectsOfCode(
  from: Translator,
  root: t.Node,
  circumstances: Circumstances = {},
): Effects {
  const { without = [], script = from.script, depth = 0 } = circumstances;
  const { catalogue } = from.round;
  const called = (callee: t.Node): Effects => effectsOfCall(from, script, callee, depth);
  const visit = (node: t.Node): Effects => {
    if (without.includes(node)) return Effects.pure;
    const application = catalogue.applicationOf(script, node);
    if (application) {
      if (depth > 0) return Effects.impure;
      const model = from.applied(application);
      const own = hasEffects(model) ? Effects.impure : Number(mayThrow(model, true));
      return Math.max(own, visit(application.input));
    }
    if (node.type === "ThrowStatement" && node.argument.type === "NewExpression") {
      const member = catalogue.member(script, node.argument.callee);
      const moves = !from.round.decisions.stays(script, node);
      if (moves && member && member.name === member.library.error?.className) return Effects.pure;
    }
    return Math.max(itself(node), ...childrenOf(node).map(visit));
  };
  const itself = (node: t.Node): Effects => {
    if (node.type === "MemberExpression" && globalName(script, node)) return Effects.pure;
    if (node.type === "ThrowStatement" || mayThrowTypeError(script, node)) return Effects.throws;
    if (node.type !== "CallExpression" && node.type !== "NewExpression") {
      return acts(node) && node.type !== "SpreadElement" ? Effects.impure : Effects.pure;
    }
    const { callee } = node;
    const name = globalName(script, callee);
    if (name !== undefined) {
      if (pureGlobals.test(name) || name === "Date") return Effects.pure;
      if (pickyGlobals.test(name)) return isTypeSafe(script, node) ? Effects.pure : Effects.throws;
      return throwingGlobals.test(name) ? Effects.throws : Effects.impure;
    }
    const method = callee.type === "MemberExpression" ? (keyOf(callee) ?? "") : "";
    if (pureMethods.test(method)) return Effects.pure;
    const [callback, replacement] = node.arguments;
    if (/^replace(All)?$/.test(method) && stringOf(replacement) !== undefined)
      return Effects.throws;
    if (iterators.test(method) && callback) return isPlainFunction(callback) ? 0 : called(callback);
    return node.type === "NewExpression" ? Effects.impure : called(callee);
  };
  return visit(root);
}

/** `Number` or `Number.isInteger`, where the name is not bound in the file. */
export function globalName(script: Script, node: t.Node): string | undefined {
  if (node.type === "Identifier") return script.isGlobal(node, node.name) ? node.name : undefined;
  if (node.type !== "MemberExpression" || node.object.type !== "Identifier") return undefined;
  const owner = globalName(script, node.object);
  return owner && `${owner}.${keyOf(node)}`;
}

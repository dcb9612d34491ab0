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
export const Conduct = { quiet: 0, throws: 1, acts: 2 } as const;
export type Conduct = number;

const quietGlobals =
  /^(Number(\.(is|parse)\w+)?|String|Boolean|Math\.(?!random)\w+|Array\.isArray|isNaN|isFinite|parseInt|parseFloat|Date\.parse)$/;
/** These throw for an argument of the wrong type, and for no other. */
const pickyGlobals = /^(Object\.(keys|values|entries|fromEntries)|Map|Set)$/;
const pureGlobals = /^(JSON\.(parse|stringify)|BigInt|URL|RegExp|decodeURI\w*|atob|\w*Error)$/;
const quietMethods =
  /^(startsWith|endsWith|includes|indexOf|has|test|trim\w*|to(Lower|Upper)Case|slice|split|pad(Start|End)|join|flat|concat|getTime)$/;
const iterators = /^(map|filter|every|some|find|flatMap)$/;

const recorded = new WeakMap<Model, () => Conduct>();

/** Notes which of the user's code a model runs. */
export function running<M extends Model>(model: M, conduct: () => Conduct): M {
  let known: Conduct | undefined;
  recorded.set(model, () => {
    if (known !== undefined) return known;
    // Asked again while it is being worked out, a recursive decoder adds nothing to itself.
    known = Conduct.quiet;
    return (known = conduct());
  });
  return model;
}

function conductAt(model: Model): Conduct {
  const hasCode = model.kind !== "reference" && model.kind !== "withError" && "code" in model;
  return recorded.get(model)?.() ?? (hasCode ? Conduct.acts : Conduct.quiet);
}

export function hasEffects(model: Model): boolean {
  return reaches(model, (node) => conductAt(node) === Conduct.acts, true);
}

/** Whether an exception may come out of `decode`. With `own`, or out of `decodeOrThrow` unconverted. */
export function mayThrow(model: Model, own: boolean, seen = new Set<Model>()): boolean {
  if (seen.has(model)) return false;
  seen.add(model);
  const inner = (item: Model): boolean => mayThrow(item, own, seen);
  switch (model.kind) {
    case "reference": {
      const target = model.target();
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
      if (conductAt(model) !== Conduct.quiet || (own && model.kind === "withError")) return true;
      return "item" in model ? inner(model.item) : "items" in model && model.items.some(inner);
  }
}

/** What calling the function that an expression gives may do. */
export function conductOf(from: Translator, callback: t.Node): Conduct {
  const { script } = from;
  if (isPlainFunction(callback)) return conductOfCode(from, callback);
  const name = globalName(script, callback) ?? "";
  if (quietGlobals.test(name)) return Conduct.quiet;
  if (pickyGlobals.test(name)) return script.typescript ? Conduct.quiet : Conduct.throws;
  return conductOfCall(from, script, callback, 0);
}

function conductOfCall(from: Translator, script: Script, callee: t.Node, depth: number): Conduct {
  const found = depth < 4 ? from.round.catalogue.survey.functionOf(script, callee) : undefined;
  if (!found || found.fn.async || found.fn.generator) return Conduct.acts;
  return conductOfCode(from, found.fn, { script: found.script, depth: depth + 1 });
}

interface Circumstances {
  /** Parts that have become values. */
  readonly without?: readonly t.Node[];
  /** Set inside a function that the code calls. */
  readonly script?: Script;
  readonly depth?: number;
}

/** What running a piece of code may do. */
export function conductOfCode(
  from: Translator,
  root: t.Node,
  circumstances: Circumstances = {},
): Conduct {
  const { without = [], script = from.script, depth = 0 } = circumstances;
  const { catalogue } = from.round;
  const called = (callee: t.Node): Conduct => conductOfCall(from, script, callee, depth);
  const visit = (node: t.Node): Conduct => {
    if (without.includes(node)) return Conduct.quiet;
    const application = catalogue.applicationOf(script, node);
    if (application) {
      if (depth > 0) return Conduct.acts;
      const model = from.applied(application);
      const own = hasEffects(model) ? Conduct.acts : Number(mayThrow(model, true));
      return Math.max(own, visit(application.input));
    }
    if (node.type === "ThrowStatement" && node.argument.type === "NewExpression") {
      const member = catalogue.member(script, node.argument.callee);
      const moves = !from.round.decisions.stays(script, node);
      if (moves && member && member.name === member.library.error?.className) return Conduct.quiet;
    }
    return Math.max(itself(node), ...childrenOf(node).map(visit));
  };
  const itself = (node: t.Node): Conduct => {
    if (node.type === "MemberExpression" && globalName(script, node)) return Conduct.quiet;
    if (node.type === "ThrowStatement" || mayThrowTypeError(script, node)) return Conduct.throws;
    if (node.type !== "CallExpression" && node.type !== "NewExpression") {
      return acts(node) && node.type !== "SpreadElement" ? Conduct.acts : Conduct.quiet;
    }
    const { callee } = node;
    const name = globalName(script, callee);
    if (name !== undefined) {
      if (quietGlobals.test(name) || name === "Date") return Conduct.quiet;
      if (pickyGlobals.test(name)) return isTypeSafe(script, node) ? Conduct.quiet : Conduct.throws;
      return pureGlobals.test(name) ? Conduct.throws : Conduct.acts;
    }
    const method = callee.type === "MemberExpression" ? (keyOf(callee) ?? "") : "";
    if (quietMethods.test(method)) return Conduct.quiet;
    const [callback, replacement] = node.arguments;
    if (/^replace(All)?$/.test(method) && stringOf(replacement) !== undefined)
      return Conduct.throws;
    if (iterators.test(method) && callback) return isPlainFunction(callback) ? 0 : called(callback);
    return node.type === "NewExpression" ? Conduct.acts : called(callee);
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

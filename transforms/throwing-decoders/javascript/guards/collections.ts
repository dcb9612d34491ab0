// A new array or dictionary with one decoded value for each item or entry of a part of the input.
import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import type { Binding, Script } from "../../../../src/languages/javascript/script.ts";
import {
  descendants,
  encloses,
  soleExpression,
  statementsOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { pipe, type Model } from "../../../../src/model/model.ts";
import { givesInput } from "../../../../src/model/values.ts";
import { declaredTypes } from "../../../../src/read/javascript/declared-types.ts";
import type { Path } from "../../../../src/read/javascript/paths.ts";
import { isExpression, methodCall, returnOf } from "../../../../src/read/javascript/statements.ts";
import { cast, converted } from "../callbacks.ts";
import { Flow } from "./flow.ts";
import { giveUp, type InputNames } from "./input.ts";
import { isSealed } from "./own-errors.ts";
import type { Value } from "./steps.ts";
import { decodingOf } from "./values.ts";

/** What all the ways to write it have in common. */
interface Collection {
  /** The array, or the object whose entries are listed. */
  readonly source: t.Node;
  readonly item: t.Node;
  /** The variable for an entry's key. Undefined for an array. */
  readonly key?: t.Node;
  /** The statements that check one item and return its value. */
  readonly body: readonly t.Statement[];
  /** The type that the result was given. */
  readonly type?: t.Node | null | undefined;
  /** Its keys were assigned, and `__proto__` is then no key. */
  readonly assigns?: boolean;
}

/** The value of `Object.fromEntries(Object.entries(x).map(...))`, or of the same as a `reduce`. */
export function collected(flow: Flow, node: t.Node): Value | undefined {
  const { script } = flow.names.from;
  const collection = mappedEntries(script, node) ?? reducedEntries(script, node);
  return collection && valueOfCollection(flow, collection);
}

export function isCollection(script: Script, node: t.Node): boolean {
  return !!(mappedEntries(script, node) ?? reducedEntries(script, node));
}

/** The variable and the value of `const all = []` or `{}`, and a loop that fills it. */
export function filledInLoop(
  flow: Flow,
  [declaration, loop]: readonly t.Statement[],
): { binding: Binding; value: Value } | undefined {
  const { script } = flow.names.from;
  const [only, second] =
    declaration?.type === "VariableDeclaration" ? declaration.declarations : [];
  const binding = script.binding(only?.id);
  if (!binding?.constant || !only?.init || second || loop?.type !== "ForOfStatement")
    return undefined;
  const variable = loop.left.type === "VariableDeclaration" && loop.left.declarations[0]?.id;
  const statements = statementsOf(loop.body);
  const last = statements.at(-1);
  if (
    !variable ||
    loop.await ||
    last?.type !== "ExpressionStatement" ||
    descendants(loop.body).some((it) => /^(Break|Continue|Return)Statement$/.test(it.type)) ||
    script.references(binding).filter((it) => encloses(loop, it)).length !== 1
  )
    return undefined;
  const made = (value: t.Expression, rest: Omit<Collection, "body">) => {
    const body = [...statements.slice(0, -1), returnOf(value)];
    const type = binding.identifier.typeAnnotation;
    return { binding, value: valueOfCollection(flow, { ...rest, body, type }) };
  };
  const { expression } = last;
  const push = methodCall(expression, "push", 1);
  if (push && script.binding(push.receiver) === binding && isEmpty(only.init, "ArrayExpression"))
    return made(push.argument, { source: loop.right, item: variable });
  if (expression.type !== "AssignmentExpression" || expression.operator !== "=") return undefined;
  const { left, right } = expression;
  const entry = entryOf(script, loop.right, variable);
  const isFilled =
    left.type === "MemberExpression" &&
    left.computed &&
    script.binding(left.object) === binding &&
    isVariable(script, left.property, entry?.key);
  return entry && isFilled && isEmpty(only.init, "ObjectExpression")
    ? made(right, { ...entry, assigns: true })
    : undefined;
}

/** `Object.fromEntries(Object.entries(x).map(([key, item]) => [key, value]))` */
function mappedEntries(script: Script, node: t.Node): Collection | undefined {
  const pairs = soleArgument(script, node, "Object.fromEntries");
  const call = pairs && methodCall(pairs, "map", 1);
  const fn = call?.argument;
  if (!call || !isCallback(fn, 1)) return undefined;
  const [entry, pair] = [entryOf(script, call.receiver, fn.params[0]), soleExpression(fn)];
  const [key, value, extra] = pair?.type === "ArrayExpression" ? pair.elements : [];
  return entry &&
    value &&
    value.type !== "SpreadElement" &&
    !extra &&
    isVariable(script, key, entry.key)
    ? { ...entry, body: [returnOf(value)] }
    : undefined;
}

/** `Object.entries(x).reduce((all, [key, item]) => ({ ...all, [key]: value }), {})` */
function reducedEntries(script: Script, node: t.Node): Collection | undefined {
  const call = methodCall(node, "reduce", 2);
  const fn = call?.argument;
  if (!call || !isCallback(fn, 2) || !isEmpty(call.node.arguments[1], "ObjectExpression"))
    return undefined;
  const [entry, result] = [entryOf(script, call.receiver, fn.params[1]), soleExpression(fn)];
  const [spread, added, extra] = result?.type === "ObjectExpression" ? result.properties : [];
  if (spread?.type !== "SpreadElement" || added?.type !== "ObjectProperty" || extra)
    return undefined;
  const { key, value, computed } = added;
  return entry &&
    computed &&
    isVariable(script, spread.argument, fn.params[0]) &&
    isVariable(script, key, entry.key) &&
    isExpression(value)
    ? { ...entry, body: [returnOf(value)], type: call.node.typeParameters?.params[0] }
    : undefined;
}

/** The parts of `[key, item]` for each of `Object.entries(source)`. */
function entryOf(
  script: Script,
  list: t.Node,
  pattern: t.Node | undefined,
): Pick<Collection, "source" | "item" | "key"> | undefined {
  const source = soleArgument(script, list, "Object.entries");
  const [key, item, extra] = pattern?.type === "ArrayPattern" ? pattern.elements : [];
  return source && key && item && !extra && script.binding(key)?.constant
    ? { source, key, item }
    : undefined;
}

function valueOfCollection(flow: Flow, collection: Collection): Value {
  const { names } = flow;
  const { source, key, type, assigns } = collection;
  const path = checkedPartAt(flow, source);
  const { item, keyName } = itemOf(flow, path, collection);
  if (!key && !flow.isChecked(path, "array")) giveUp();
  const name = !key ? "array" : !keyName && flow.isChecked(path, "object") ? "dict" : "entries";
  const whole: Model = { kind: "wrapper", name, item, ...(keyName && { keyName }) };
  const declared = type && { script: names.from.script, node: type };
  const types = names.from.types;
  const apply = (before: Model | undefined): Model => {
    const items = afterTypeTest(names, before, whole);
    const model = assigns ? converted(items, "entries", "Object.assign({}, entries)") : items;
    if (!declared) return model;
    if (!types.fits(whole, declared)) return cast(names.from, model, declared.node);
    declaredTypes.set(model, declared);
    return model;
  };
  return { kind: "result", step: flow.push({ kind: "result", path, apply }) };
}

/** The part that an expression is, or that a helper has checked and given back. */
function checkedPartAt(flow: Flow, node: t.Node): Path {
  const known = flow.names.pathOf(node);
  if (known) return known;
  const { path, model } = decodingOf(flow, node) ?? giveUp();
  if (!givesInput(model)) giveUp();
  flow.push({ kind: "check", path, apply: (before) => pipe(before, model) });
  return path;
}

/** The model of one item, and the name of its key if that model needs it. */
function itemOf(
  flow: Flow,
  owner: Path,
  { item, key, body }: Collection,
): { item: Model; keyName: string | undefined } {
  const { script } = flow.names.from;
  const binding = script.binding(key);
  // One mention of the key is where the value is put.
  const needed = binding && script.references(binding).length > 1 ? binding : undefined;
  const names = flow.names.forItem(needed);
  const path = [...owner, "\0"];
  if (!names.bind(item, path)) giveUp();
  const model = new Flow(names, path, flow.shared).run(body, false);
  return { item: model, keyName: needed?.identifier.name };
}

/** An array or a dictionary after the checks of its part. It can say a test of that type by itself. */
export function afterTypeTest(names: InputNames, before: Model | undefined, model: Model): Model {
  if (before?.kind !== "withError" || !isSealed(names, model)) return pipe(before, model);
  const test = before.item;
  const tested = "item" in test ? test.item : undefined;
  const isSame = isWrapper(model, "array")
    ? isWrapper(test, "array") && tested?.kind === "primitive" && tested.name === "json"
    : isWrapper(model, "dict") &&
      isWrapper(test, "unchanged") &&
      tested?.kind === "object" &&
      tested.members.length === 0;
  return isSame ? { ...before, item: model } : pipe(before, model);
}

function soleArgument(script: Script, node: t.Node, callee: string): t.Node | undefined {
  const isCall = node.type === "CallExpression" && globalName(script, node.callee) === callee;
  return isCall && node.arguments.length === 1 ? node.arguments[0] : undefined;
}

function isCallback(node: t.Node | undefined, arity: number): node is t.ArrowFunctionExpression {
  return node?.type === "ArrowFunctionExpression" && !node.async && node.params.length === arity;
}

function isEmpty(node: t.Node | undefined, type: "ArrayExpression" | "ObjectExpression"): boolean {
  return node?.type === type && descendants(node).length === 1;
}

function isVariable(
  script: Script,
  node: t.Node | null | undefined,
  id: t.Node | undefined,
): boolean {
  return !!id && script.binding(node)?.identifier === id;
}

// A new array or dictionary with one decoded value for each item or entry of a part of the input.
import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import type { Binding, Script } from "../../../../src/languages/javascript/script.ts";
import {
  descendants,
  encloses,
  rangeOf,
  soleExpression,
} from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import { pipe, primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { givesInput } from "../../../../src/model/values.ts";
import { isTestedFor } from "../../../../src/plan/plain.ts";
import { declaredTypes } from "../../../../src/read/javascript/declared-types.ts";
import { bodyOf } from "../../../../src/read/javascript/functions.ts";
import type { Path } from "../../../../src/read/javascript/paths.ts";
import {
  isExpression,
  itemCallback,
  loopOf,
  methodCall,
  returnOf,
  soleVariable,
} from "../../../../src/read/javascript/statements.ts";
import { errorAt } from "../../../../src/read/javascript/throws.ts";
import { cast, converted } from "../callbacks.ts";
import { Translator } from "../translator.ts";
import { Flow } from "./flow.ts";
import { anyItem, giveUp, type InputNames } from "./input.ts";
import { isSealed } from "./own-errors.ts";
import type { Value } from "./steps.ts";
import { decodingOf } from "./values.ts";
import { alias } from "./variables.ts";

/** What all the ways to write it have in common. */
export interface Collection {
  /** The array, or the object whose entries are listed. */
  readonly source: t.Node;
  /** Undefined in a loop over keys alone. */
  readonly item: t.Node | undefined;
  readonly isDictionary?: true;
  /** It is made by a method of arrays, and not by a loop. */
  readonly callsMethod?: true;
  /** The variable for an entry's key, or for an item's index. */
  readonly index?: t.Node | undefined;
  /** The type of an item's value, where a callback declares it. */
  readonly itemType?: t.Node | null | undefined;
  /** The statements that check one item and return its value. */
  readonly body: readonly t.Statement[];
  /** The type that the result was given. */
  readonly type?: t.Node | null | undefined;
  /** Its keys were assigned, and `__proto__` is then no key. */
  readonly assigns?: boolean;
}

/** The value of `Object.fromEntries(Object.entries(x).map(...))`, or of the same as a `reduce`. */
export function collected(flow: Flow, node: t.Node): Value | undefined {
  const collection = collectionAt(flow.names.from, node);
  return collection && valueOfCollection(flow, collection);
}

export function collectionAt(from: Translator, node: t.Node): Collection | undefined {
  return (
    mappedEntries(from.script, node) ??
    reducedEntries(from.script, node) ??
    indexedItems(from, node)
  );
}

/** `items.map((item, index) => value)`, where the callback may refuse an item. */
function indexedItems(from: Translator, node: t.Node): Collection | undefined {
  const call = itemCallback(node, "map");
  const refuses = (it: t.Node): boolean =>
    !!(errorAt(from, it) ?? from.catalogue.applicationOf(from.script, it));
  return call?.index && descendants(call.fn).some(refuses)
    ? { ...call, body: bodyOf(call.fn), itemType: call.fn.returnType, callsMethod: true }
    : undefined;
}

/** The variable and the value of `const all = []` or `{}`, and a loop that fills it. */
export function filledInLoop(
  flow: Flow,
  [declaration, statement]: readonly t.Statement[],
): { binding: Binding; value: Value } | undefined {
  const { script, from } = flow.names;
  const { binding, init } = soleVariable(script, declaration) ?? {};
  const loop = loopOf(from, statement);
  const last = loop?.body.at(-1);
  if (!binding?.constant || !init || !statement || !loop || last?.type !== "ExpressionStatement")
    return undefined;
  const skips = descendants(statement).some((it) => it.type === "ContinueStatement");
  if (skips || script.references(binding).filter((it) => encloses(statement, it)).length !== 1)
    return undefined;
  const made = (value: t.Expression, rest: Omit<Collection, "body">) => {
    const body = [...loop.body.slice(0, -1), returnOf(value)];
    const type = binding.identifier.typeAnnotation;
    return { binding, value: valueOfCollection(flow, { ...rest, body, type }) };
  };
  const { expression } = last;
  const push = methodCall(expression, "push", 1);
  if (push && script.binding(push.receiver) === binding && isEmpty(init, "ArrayExpression"))
    return made(push.argument, loop);
  if (expression.type !== "AssignmentExpression" || expression.operator !== "=") return undefined;
  const { left, right } = expression;
  const entry = loop.index ? undefined : entryOf(script, loop.source, loop.item);
  const isFilled =
    left.type === "MemberExpression" &&
    left.computed &&
    script.binding(left.object) === binding &&
    isVariable(script, left.property, entry?.index);
  return entry && isFilled && isEmpty(init, "ObjectExpression")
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
    isVariable(script, key, entry.index)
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
    isVariable(script, key, entry.index) &&
    isExpression(value)
    ? { ...entry, body: [returnOf(value)], type: call.node.typeParameters?.params[0] }
    : undefined;
}

/** The variables for each of `Object.entries(source)`, or of its keys or its values. */
export function entryOf(
  script: Script,
  list: t.Node,
  pattern: t.Node | undefined,
): Omit<Collection, "body"> | undefined {
  const [entries, keys, values] = ["entries", "keys", "values"].map((it) =>
    soleArgument(script, list, `Object.${it}`),
  );
  const pair = entries && pattern?.type === "ArrayPattern" ? pattern.elements : [];
  const [index, item, extra] = keys ? [pattern] : values ? [undefined, pattern] : pair;
  const source = entries ?? keys ?? values;
  const isPlain = !extra && (index ? script.binding(index)?.constant : item);
  return source && isPlain
    ? { source, index: index ?? undefined, item: item ?? undefined, isDictionary: true }
    : undefined;
}

function valueOfCollection(flow: Flow, collection: Collection): Value {
  const { names } = flow;
  const { source, type, assigns } = collection;
  const path = checkedPartAt(flow, source);
  if (collection.callsMethod && !flow.isChecked(path, "array")) requireArray(flow, source);
  const whole = collectionOf(flow, path, collection, false);
  const declared = type && { script: names.from.script, node: type };
  const { types } = names.from;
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

/** The array or the dictionary at a path, with the model of its items. */
export function collectionOf(
  flow: Flow,
  owner: Path,
  collection: Collection,
  checksOnly: boolean,
): Model {
  const { item, index, isDictionary, body, itemType } = collection;
  const { script, from } = flow.names;
  if (!isDictionary && !flow.isChecked(owner, "array")) giveUp();
  const binding = script.binding(index);
  if (index && !binding?.constant) giveUp();
  const path = [...owner, anyItem];
  const read = (key: Binding | undefined) => {
    const names = flow.names.forItem(key);
    names.entry = binding && isDictionary && { key: binding, path };
    const inner = new Flow(names, path, flow.shared);
    if (item) alias(inner, item, path);
    return { model: inner.run(body, checksOnly), keyName: key?.identifier.name };
  };
  // Code that names the key cannot leave the loop without it.
  const { model, keyName } = flow.firstOf(
    () => read(undefined),
    () => read(binding ?? giveUp()),
  );
  const fits = !itemType || from.types.fits(model, { script, node: itemType });
  const name = !isDictionary
    ? "array"
    : !keyName && flow.isChecked(owner, "object")
      ? "dict"
      : "entries";
  return {
    kind: "wrapper",
    name,
    item: fits ? model : cast(from, model, itemType),
    ...(keyName && { keyName }),
  };
}

/** `part.method` is called, which only an array has. For any other JSON the engine throws, and so does the codec. */
export function requireArray(flow: Flow, part: t.Node): void {
  const { script, from } = flow.names;
  const path = flow.names.pathOf(part) ?? giveUp();
  if (flow.isChecked(path, "array")) return;
  const callee = script.parent(part) ?? part;
  const text = script.slice(callee);
  if (!/^[\w$.]+$/.test(text)) giveUp();
  const { project } = from.origins;
  const test: Model = {
    kind: "withError",
    item: wrap("array", primitive("json")),
    code: Code.runtime("missingMethod", [Code.literal(text)]),
    errorAt: rangeOf(callee).start,
    errorIn: script.file.path,
    givesWay: !!project.plain && !isTestedFor(project, "TypeError"),
  };
  flow.push({ kind: "check", path, apply: (before) => pipe(before, test) });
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

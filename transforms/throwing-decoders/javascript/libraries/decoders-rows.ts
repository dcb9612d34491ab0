// The rows of the `decoders` package that take more than a line.
import type * as t from "@babel/types";
import { isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import {
  isPlainFunction,
  isUndefined,
  literalOf,
  soleExpression,
} from "../../../../src/languages/javascript/syntax.ts";
import { acceptsOnly, isWrapper, rejects } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import { primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { asMember, neverGives, objectOf, valueTypeOf } from "../../../../src/model/values.ts";
import { constantValue } from "../../../../src/read/javascript/constants.ts";
import { constantOf, converted } from "../callbacks.ts";
import { resultsOf } from "../choosers.ts";
import { effectsOfCallback } from "../effects.ts";
import {
  checked,
  goingOn,
  isObservable,
  sparseMembers,
  withoutUndefinedKeys,
} from "./common-rows.ts";
import type { Operands } from "./operands.ts";

/** Whatever the input is, this literal. */
export function hardcoded(o: Operands): Model {
  const node = o.upTo(1).node(0);
  const literal = constantValue(o.from, node);
  if (literal !== undefined) return { kind: "constant", value: o.from.code(node), literal };
  return constantOf(o.from, node, false) ?? o.refuse("is not a literal", node);
}

/** The library assigns each key to a new object, until it learnt to refuse `__proto__`. */
function withSafeKeys(o: Operands, model: Model, parts: readonly Model[]): Model {
  if (o.byRelease({ "<2.10": true, ">=2.10": false }))
    return converted(model, "entries", "Object.assign({}, entries)");
  if (parts.some(isObservable)) o.refuse("runs no code for a key named `__proto__`");
  return checked(model, '(entries) => !Object.keys(entries).includes("__proto__")');
}

export function dictRow(o: Operands): Model {
  const item = o.upTo(1).decoder(0);
  return withSafeKeys(o, wrap("rejectBuiltIns", goingOn(wrap("dict", item), [item])), [item]);
}

export function mappingRow(o: Operands): Model {
  const item = o.upTo(1).decoder(0);
  const entries = o.isRelease("1")
    ? wrap("rejectBuiltIns", goingOn(wrap("dict", item), [item]))
    : dictRow(o);
  return converted(entries, "entries", "new Map(Object.entries(entries))");
}

/** `code` and `errno` are those of Node's errors. */
function isKeyOfBuiltIn(key: string): boolean {
  const samples = [Error, Map, Date, RegExp, URL].map((it) => it.prototype);
  return /^(stack|cause|code|errno)$/.test(key) || samples.some((it) => key in it);
}

/** An object that drops, refuses or keeps the keys that it does not name. */
export function objectRow(o: Operands, others: "dropped" | "refused" | "kept"): Model {
  const members = sparseMembers(o);
  const models = members.map((it) => it.model);
  const observable = models.some(isObservable);
  let model = goingOn(objectOf(members), models.slice(1));
  // The library looks for other keys first, and the runtime by default last.
  if (others === "refused")
    model = { kind: "wrapper", name: "rejectUnknown", item: model, first: observable };
  if (others === "kept") model = { kind: "keepUnknown", items: [model, primitive("json")] };
  // The library takes no Error, Date or Map for an object. A key that they lack rejects those too, but only in its turn.
  const isRequired = (it: Model): boolean =>
    rejects(it, "undefined") && !isWrapper(resolved(it), "ifDefined");
  const runsIfAbsent = (it: Model): boolean =>
    isObservable(it) && !isRequired(it) && !isWrapper(resolved(it), "ifDefined");
  const isLacking = members.some((it) => isRequired(it.model) && !isKeyOfBuiltIn(it.name));
  if (!isLacking || models.some(runsIfAbsent)) model = wrap("rejectBuiltIns", model);
  const sparse = withoutUndefinedKeys(model, members);
  if (others !== "kept") return sparse;
  return sparse === model
    ? withSafeKeys(o, model, models)
    : o.refuse("keeps unknown keys, and has a member that may give undefined");
}

/** The default stands in for null and undefined alike, and a function is called for it. */
export function withDefault(o: Operands, empties: readonly ("null" | "undefined")[]): Model {
  const [item, fallback] = [o.upTo(2).decoder(0), o.nodes[1]];
  const nullable = empties.includes("null") ? wrap("nullable", item) : item;
  const model = empties.includes("undefined") ? wrap("maybe", nullable) : nullable;
  if (fallback === undefined) return model;
  const value = (isPlainFunction(fallback) && soleExpression(fallback)) || fallback;
  if (isUndefined(value) || literalOf(value) === null) o.refuse();
  if (value === fallback && neverGives(item, "null") && neverGives(item, "undefined")) {
    // Both give the very value, as the library does. Its code is written once for each.
    const code =
      empties.length === 1 || literalOf(value) !== undefined ? o.fixed(value) : o.refuse();
    const orNull: Model = empties.includes("null")
      ? { kind: "oneOf", items: [{ kind: "nullAs", value: code, neverNone: true }, item] }
      : item;
    return empties.includes("undefined")
      ? { kind: "wrapper", name: "orUndefined", item: orNull, fallback: code, neverNone: true }
      : orNull;
  }
  if (value === fallback ? literalOf(value) === undefined : !isLiteralData(value)) o.refuse();
  // TypeScript widens a literal that is all that a function gives.
  const isAlone =
    o.from.script.typescript &&
    value === fallback &&
    acceptsOnly(model, false, "null", "undefined");
  return converted(model, "value", [
    "value ?? ",
    isAlone ? ["(", o.from.code(value), " as const)"] : o.from.code(value),
  ]);
}

/** The library turns the tag into a string first, which changes nothing where each case checks it. */
export function taggedUnion(o: Operands): Model {
  const tagKey = o.key(String(o.literal(0)));
  const cases = o.entries(1).map((entry) => {
    const model = o.decoder(entry.value);
    let object = resolved(model);
    while (isWrapper(object, "rejectUnknown", "rejectBuiltIns", "exhaustive", "withoutUndefined"))
      object = object.item;
    const tag = object?.kind === "object" && object.members.find((it) => it.key === tagKey)?.model;
    if (!tag || !acceptsOnly(tag, false, "string"))
      o.doubt(`does not check "${tagKey}" itself`, entry.value);
    // The library reads `["a"]` as the tag "a", and fails only after the other members have run.
    if (isObservable(model) && o.isRelease("2"))
      o.doubt("runs code with effects even if its tag is no string", entry.value);
    return { ...entry, model };
  });
  return o.variant(tagKey, cases);
}

export function nonEmptyArray(o: Operands, items: Model): Model {
  const test = "items.length > 0";
  const narrowing = `(items): items is [(typeof items)[0], ...typeof items] => ${test}`;
  return checked(items, o.from.script.typescript ? narrowing : Code.fn(["items"], test));
}

/** The user's message takes the place of the library's, and nothing else changes. */
export function withMessage(o: Operands): Model {
  const item = asMember(o.upTo(2).decoder(0));
  return {
    kind: "withMessage",
    item,
    code: Code.fn([], Code.literal(o.literal(1))),
    effects: "pure",
  };
}

/** A string or an array with the `size`, or the `min` and `max`, of an operand. */
export function sized(o: Operands, item: Model, options: number): Model {
  const entries = o.entries(options);
  const bounds = new Map(entries.map(({ key, value }) => [key, o.fixed(value)]));
  const name = o.parameter("value", ...entries.map((it) => it.value));
  const [size, min, max] = ["size", "min", "max"].map((it) => bounds.get(it));
  const tests = size
    ? [["=== ", size]]
    : [...(min ? [[">= ", min]] : []), ...(max ? [["<= ", max]] : [])];
  if (tests.length === 0 || !/string|array/.test(valueTypeOf(item) ?? "")) o.refuse();
  const lengths = tests.map((it) => [`${name}.length `, it]);
  return checked(item, Code.fn([name], Code.join(" && ", lengths)));
}

/** A number that is not beyond the first operands, one for each of these comparisons. */
export function within(o: Operands, otherwise: Model, ...comparisons: string[]): Model {
  const item = o.nodes.length > comparisons.length ? o.decoder(comparisons.length) : otherwise;
  const name = o.parameter("value", ...o.nodes.slice(0, comparisons.length));
  const tests = comparisons.map((it, index) => [`${name} ${it} `, o.fixed(o.node(index))]);
  return checked(item, Code.fn([name], ["!(", Code.join(" || ", tests), ")"]));
}

/** `decoder.reject(value => message or null)`. */
export function rejecting(o: Operands): Model {
  const [item, test] = [o.decoder(0), o.node(1)];
  const results = isPlainFunction(test) ? resultsOf(test) : undefined;
  const isText = (it: t.Node): boolean => /^(String|Template)Literal$/.test(it.type);
  if (
    !results?.every((it) => isText(it) || it.type === "NullLiteral") ||
    (isPlainFunction(test) && test.returnType)
  )
    o.refuse();
  const code = o.from
    .deferred()
    .code(test, (it) => (it.type === "NullLiteral" && results.includes(it) ? "true" : undefined));
  return {
    kind: "refine",
    item,
    code,
    givesMessage: true,
    effects: effectsOfCallback(o.from, test, item),
  };
}

/** A string with the operand at its start or its end, which its type says too. */
export function affixed(o: Operands, method: "startsWith" | "endsWith"): Model {
  const affix = Code.literal(o.string(o.node(0)) ?? o.refuse());
  const parts = [["${", affix, "}"], "${string}"];
  const type = ["`", method === "startsWith" ? parts : parts.toReversed(), "`"];
  const test = [`text.${method}(`, affix, ")"];
  const fn = o.from.script.typescript
    ? ["(text): text is ", type, " => ", test]
    : Code.fn(["text"], test);
  return checked(primitive("string"), fn);
}

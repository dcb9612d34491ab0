// The rows of the `decoders` package that take more than a line.
import type * as t from "@babel/types";
import { isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import {
  isPlainFunction,
  isUndefined,
  literalOf,
  soleExpression,
} from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import { primitive, wrap, type Member, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { constantOf, converted } from "../callbacks.ts";
import { effectsOfCallback, hasEffects, mayThrow } from "../effects.ts";
import { acceptsOnly, asMember, isWrapper, neverGives, objectOf, rejects } from "../shapes.ts";
import type { Operands } from "./operands.ts";

/** `item`, tested further by code that has no effects. */
export function checked(item: Model, test: Code, message?: Code): Model {
  return { kind: "refine", item, code: test, message, effects: "pure" };
}

export function matching(pattern: Code, message?: Code): Model {
  return checked(primitive("string"), Code.fn(["text"], [pattern, ".test(text)"]), message);
}

/** `item`, tested further by a function of the user's. */
export function refined(o: Operands, item: Model, test: t.Node, message: t.Node): Model {
  const effects = effectsOfCallback(o.from, test, item);
  return {
    kind: "refine",
    item,
    code: o.from.callback(test),
    message: o.from.code(message),
    effects,
  };
}

function isObservable(model: Model): boolean {
  return hasEffects(model) || mayThrow(model, true);
}

/** The library goes on after a failure, to report them all. That shows only if a `later` part runs code. */
export function goingOn(container: Model, later: readonly Model[]): Model {
  return later.some(isObservable) ? wrap("exhaustive", container) : container;
}

/** Whatever the input is, this literal. */
export function hardcoded(o: Operands): Model {
  return constantOf(o.from, o.upTo(1).node(0), false) ?? o.refuse("is not a literal", o.node(0));
}

/** The entries of an object, collected as `collect` spells it. */
export function entriesAs(o: Operands, collect: string): Model {
  const item = o.upTo(1).decoder(0);
  return converted(wrap("rejectBuiltIns", goingOn(wrap("dict", item), [item])), "entries", collect);
}

/** `object`, or with `exact` one that has no other keys. A key whose value is undefined is left out of the result. */
export function objectRow(o: Operands, exact: boolean): Model {
  const members = o
    .upTo(1)
    .entries(0)
    .map(({ key, value, comments }): Member => {
      return { name: key, key, comments, model: memberFor(o.decoder(value)) };
    });
  const models = members.map((it) => it.model);
  const observable = models.some(isObservable);
  let model = goingOn(objectOf(members), models.slice(1));
  // The library looks for other keys first, and the runtime by default last.
  if (exact) model = { kind: "wrapper", name: "rejectUnknown", item: model, first: observable };
  // The library takes no Date or Map for an object. A required key rejects those too, but only in its turn.
  const isRequired = (it: Model): boolean =>
    rejects(it, "undefined") && !isWrapper(it, "ifDefined");
  const runsIfAbsent = (it: Model): boolean =>
    isObservable(it) && !isRequired(it) && !isWrapper(it, "ifDefined");
  if (!models.some(isRequired) || models.some(runsIfAbsent)) model = wrap("rejectBuiltIns", model);
  const isDefined = (it: Model): boolean =>
    isWrapper(it, "ifDefined") || neverGives(it, "undefined");
  return models.every(isDefined) ? model : wrap("withoutUndefined", model);
}

function memberFor(model: Model): Model {
  const whole = resolved(model);
  const isJson = whole?.kind === "primitive" && whole.name === "json";
  if (!isJson && !(isWrapper(whole, "maybe") && neverGives(whole.item, "undefined")))
    return asMember(model);
  return wrap("ifDefined", isWrapper(model, "maybe") ? model.item : model);
}

/** The default stands in for null and undefined alike, and a function is called for it. */
export function withDefault(o: Operands, model: Model): Model {
  const fallback = o.upTo(2).nodes[1];
  if (fallback === undefined) return model;
  const value = (isPlainFunction(fallback) && soleExpression(fallback)) || fallback;
  const isFixed =
    value === fallback
      ? literalOf(value) !== undefined
      : isLiteralData(value) && !isUndefined(value);
  if (!isFixed || literalOf(value) === null) o.refuse();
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
      o.refuse(`does not check "${tagKey}" itself`, entry.value);
    // The library reads `["a"]` as the tag "a", and fails only after the other members have run.
    if (isObservable(model))
      o.refuse("runs code with effects even if its tag is no string", entry.value);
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

// The rows, and parts of rows, that several libraries have.
import type * as t from "@babel/types";
import { worstOf } from "../../../../src/languages/javascript/effects.ts";
import { isInert, returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import {
  alwaysExits,
  branchesOf,
  isPlainFunction,
  soleExpression,
  type PlainFunction,
} from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import {
  primitive,
  reference,
  wrap,
  type Member,
  type Model,
} from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { asMember, neverGives } from "../../../../src/model/values.ts";
import { effectsOfCallback, effectsOfCode, hasEffects, mayThrow } from "../effects.ts";
import { decodedType } from "../types.ts";
import { decoderOrOpaque } from "./opaque.ts";
import type { Operands } from "./operands.ts";

/** One of the runtime's codecs, with the model of what it does. */
export function builtIn(name: string, model: Model): Model {
  return reference(Code.runtime(name), { model });
}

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

/** Whether it shows if this is run: by an effect, or by an exception. */
export function isObservable(model: Model): boolean {
  return hasEffects(model) || mayThrow(model, true);
}

/** The library goes on after a failure, to report them all. That shows only if a `later` part runs code. */
export function goingOn(container: Model, later: readonly Model[]): Model {
  return later.some(isObservable) ? wrap("exhaustive", container) : container;
}

function memberFor(model: Model): Model {
  const whole = resolved(model);
  const isJson = whole?.kind === "primitive" && whole.name === "json";
  if (!isJson && !(isWrapper(whole, "maybe") && neverGives(whole.item, "undefined")))
    return asMember(model);
  return wrap("ifDefined", isWrapper(model, "maybe") ? model.item : model);
}

/** The members of an object that reads an absent key as undefined, and keeps no undefined value. */
export function sparseMembers(o: Operands): Member[] {
  return o.upTo(1).members(0, (it) => memberFor(o.decoder(it)));
}

export function withoutUndefinedKeys(object: Model, members: readonly Member[]): Model {
  const isDefined = ({ model }: Member): boolean =>
    isWrapper(model, "ifDefined") || neverGives(model, "undefined");
  return members.every(isDefined) ? object : wrap("withoutUndefined", object);
}

export function lazyRow(o: Operands): Model {
  const fn = o.node(0);
  const body = isPlainFunction(fn) ? soleExpression(fn) : undefined;
  return wrap("lazy", decoderOrOpaque(o.from.deferred(), o.library, body ?? o.refuse()));
}

/** Nothing passes, and the operand is the message. */
export function failing(o: Operands): Model {
  const message = o.node(0);
  // The library made its message once, and the codec makes it at each failure.
  if (!isInert(message) && message.type !== "TemplateLiteral") o.refuse();
  const code = Code.fn([], Code.runtime("fail", [o.from.code(message)]));
  return { kind: "map", item: primitive("json"), code, neverNone: true, effects: "pure" };
}

/** The expressions of which a function gives one. Undefined if it may also give nothing. */
export function resultsOf(fn: PlainFunction): t.Node[] | undefined {
  const results = returnedBy(fn);
  const exits = fn.body.type !== "BlockStatement" || alwaysExits(fn.body.body) || !!fn.returnType;
  return exits && !fn.async && !fn.generator && results.every(Boolean)
    ? results.flatMap((it) => (it ? branchesOf(it) : []))
    : undefined;
}

/** A decoder, and a function of its value that picks the decoder of the same input. */
export function chosen(o: Operands): Model {
  const [item, fn] = [o.upTo(2).decoder(0), o.node(1)];
  if (!isPlainFunction(fn)) o.refuse();
  const from = o.from.deferred();
  const branches = new Map(
    (resultsOf(fn) ?? o.refuse()).map((it) => [it, decoderOrOpaque(from, o.library, it)]),
  );
  const type = decodedType(fn.returnType);
  const code = from.code(fn, (node) => {
    const model = branches.get(node);
    if (model) return Code.codec(model);
    return type && node === fn.returnType
      ? [": ", Code.runtime("Decoder"), "<", from.code(type), ">"]
      : undefined;
  });
  const models = [...branches.values()];
  const effects = worstOf([
    effectsOfCode(from, fn.body, branches),
    ...models.map((it) => (hasEffects(it) ? "impure" : mayThrow(it, true) ? "throws" : "pure")),
  ]);
  const neverNone = models.every((it) => neverGives(it, "undefined") && neverGives(it, "null"));
  return { kind: "andThen", item, code, effects, neverNone };
}

// The rows, and parts of rows, that several libraries have.
import type * as t from "@babel/types";
import { isInert } from "../../../../src/languages/javascript/evaluation.ts";
import {
  evaluatedWith,
  isPlainFunction,
  soleExpression,
} from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import {
  primitive,
  reference,
  wrap,
  type ComputedModel,
  type Member,
  type Model,
} from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { asMember, neverGives } from "../../../../src/model/values.ts";
import { UnreadableDecoder } from "../causes.ts";
import { choiceIn, resultsOf } from "../choosers.ts";
import { effectsOfCallback, hasEffects, mayThrow } from "../effects.ts";
import { referenceTo } from "../expressions.ts";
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

export function matching(pattern: string): Model {
  return checked(primitive("string"), Code.fn(["text"], `${pattern}.test(text)`));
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
    isWrapper(resolved(model), "ifDefined") || neverGives(model, "undefined");
  return members.every(isDefined) ? object : wrap("withoutUndefined", object);
}

export function lazyRow(o: Operands): Model {
  const fn = o.node(0);
  const { script, catalogue } = o.from;
  const use = catalogue.use(script, fn);
  const named = use?.definition;
  // The codec calls its function once, and the library may do so each time.
  if (use && named?.kind === "factory" && named.fn?.params.length === 0)
    return named.chooser?.isRepeatable === false ||
      catalogue.actsWhenBuilt(named.script, named.fn.body)
      ? o.refuse()
      : wrap("lazy", referenceTo(o.from.deferred(), use));
  const body = (isPlainFunction(fn) && soleExpression(fn)) || o.refuse();
  const calls = evaluatedWith(body).filter((it) => it.type === "CallExpression");
  const unsure = calls.find(
    (it) =>
      !catalogue.buildsDecoder(script, it) &&
      catalogue.symbols.everywhere.functionOf(script, it.callee),
  );
  if (unsure) o.refuse("may have to be called at each use, and a codec would call it once", unsure);
  return wrap("lazy", decoderOrOpaque(o.from.deferred(), o.library, body));
}

/** Nothing passes, and the operand is the message. */
export function failing(o: Operands): Model {
  const message = o.node(0);
  // The library made its message once, and the codec makes it at each failure.
  if (!isInert(message) && message.type !== "TemplateLiteral") o.refuse();
  const code = Code.fn([], Code.runtime("fail", [o.from.code(message)]));
  return { kind: "map", item: primitive("json"), code, neverNone: true, effects: "pure" };
}

/** A decoder, and a function of its value that picks the decoder of the same input. */
export function chosen(o: Operands): Model {
  return picking(o, o.upTo(2).decoder(0), o.node(1));
}

/** `item`, and then the decoder that a function of its value gives. The function is written in place, or named. */
export function picking(o: Operands, item: Model, fn: t.Node): ComputedModel {
  const from = o.from.deferred();
  const { script, round } = from;
  const node = (code: Code, picked: Model): ComputedModel => ({
    kind: "andThen",
    item,
    code,
    effects: hasEffects(picked) ? "impure" : mayThrow(picked, true) ? "throws" : "pure",
    neverNone: neverGives(picked, "undefined") && neverGives(picked, "null"),
  });
  if (!isPlainFunction(fn)) {
    const use = round.catalogue.use(script, fn);
    if (use?.definition.kind !== "factory") throw new UnreadableDecoder(script, fn);
    const [parameter, second] = use.definition.parameters;
    if (second || parameter?.decodes) o.refuse();
    const waits = o.from.place.eager && round.order.mustWait(from.place.definition, script, use);
    const name = from.link(use);
    const value = o.parameter("value", fn);
    return node(
      waits ? Code.fn([value], Code.call(name, parameter ? [value] : [])) : name,
      referenceTo(from, use),
    );
  }
  const { branches, summary } = choiceIn(from, o.library, fn, resultsOf(fn) ?? o.refuse());
  const type = decodedType(fn.returnType);
  const code = from.code(fn, (it) => {
    const model = branches.get(it);
    if (model) return Code.codec(model);
    return type && it === fn.returnType
      ? [": ", Code.runtime("Decoder"), "<", from.code(type), ">"]
      : undefined;
  });
  return node(code, summary);
}

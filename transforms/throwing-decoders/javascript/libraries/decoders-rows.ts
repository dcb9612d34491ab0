import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { arrow, literal } from "../../../../src/languages/javascript/compose.ts";
import { isInert } from "../../../../src/languages/javascript/evaluation.ts";
import { printModel } from "../../../../src/emit/javascript/model.ts";
import {
  isPlainFunction,
  literalOf,
  soleExpression,
} from "../../../../src/languages/javascript/syntax.ts";
import { deferredTarget, wrap, type Deferred, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { constantOf, converted, parameterName } from "../callbacks.ts";
import { Effects, hasEffects, mayThrow, withEffects } from "../effects.ts";
import { asMember, isWrapper, neverGives, objectOf, rejects } from "../shapes.ts";
import type { Operands } from "./operands.ts";

// The rows of the `decoders` package that take more than a line.

/** A decoder whose rules change from release to release keeps doing its own work. */
export function borrowed(o: Operands): Model {
  const name = o.from.borrow(o.site);
  const { style } = o.from.buffer;
  const code = (): Doc => {
    if (o.library.major > 1) return [name(), ".verify"];
    const message = literal(style, `Must be ${o.from.script.slice(o.site)}`);
    const json = parameterName("json", [o.site]);
    return arrow(style, [json], [name(), `(${json}).expect(`, message, ")"]);
  };
  const model: Model = { kind: "fromGuard", code, neverNone: true };
  return o.catching(withEffects(model, () => Effects.pure));
}

export function matches(o: Operands, pattern: Deferred): Deferred {
  return () => arrow(o.from.buffer.style, ["text"], [pattern(), ".test(text)"]);
}

export function checked(o: Operands, item: Model, test: Deferred, message?: Deferred): Model {
  const model = withEffects<Model>({ kind: "refine", item, code: test }, () => Effects.pure);
  return message ? o.call("refine", item, [test, message], model) : model;
}

/** The library goes on after a failure, to report them all. A codec stops, so nothing may be lost by it. */
export function goesOn(o: Operands, model: Model, later: boolean): Model {
  const matters = later && (hasEffects(model) || mayThrow(model, true));
  return matters ? o.refuse("runs code with effects even after another part has failed") : model;
}

/** Whatever the input is, this literal. */
export function hardcoded(o: Operands): Model {
  return constantOf(o.from, o.upTo(1).node(0), false) ?? o.refuse("is not a literal", o.node(0));
}

/** The entries of an object, collected as `collect` spells it. */
export function entriesAs(o: Operands, collect: string): Model {
  const item = goesOn(o.upTo(1), o.decoder(0), true);
  return converted(o.from, wrap("dict", item), "entries", () => collect);
}

/** A key whose value is undefined is left out of the result. */
export function objectRow(o: Operands): Model {
  return objectOf(
    o.entries(0).map(({ key, value, comments }, index) => {
      const model = goesOn(o, o.decoder(value), index > 0);
      const defined = (it: Model): Model => definedOrRefused(o, it, value);
      const whole = resolved(model);
      const isJson = whole?.kind === "primitive" && whole.name === "json";
      if (isWrapper(model, "maybe"))
        return { name: key, key, comments, model: wrap("ifDefined", defined(model.item)) };
      if (isJson || (isWrapper(whole, "maybe") && neverGives(whole.item, "undefined"))) {
        return { name: key, key, comments, model: wrap("ifDefined", model) };
      }
      return { name: key, key, comments, model: asMember(defined(model)) };
    }),
  );
}

/** A recursive decoder is only known once it has been read to its end, so this looks when it is printed. */
function definedOrRefused(o: Operands, model: Model, node: t.Node): Model {
  if (neverGives(model, "undefined")) return model;
  const code = (): Doc =>
    neverGives(model, "undefined")
      ? printModel(model, o.from.buffer)
      : o.refuse("may give undefined, for which the library drops the key", node);
  return { kind: "reference", code, target: deferredTarget(() => model) };
}

/** The default stands in for null and undefined alike, and a function is called for it. */
export function withDefault(o: Operands, model: Model): Model {
  const fallback = o.upTo(2).nodes[1];
  if (fallback === undefined) return model;
  const fresh = isPlainFunction(fallback) ? soleExpression(fallback) : undefined;
  const value = fresh ?? fallback;
  const usable = fresh
    ? isInert(fresh) && /Expression$|Literal$/.test(fresh.type)
    : literalOf(value) !== undefined;
  if (!usable || literalOf(value) === null || o.library.major === 1) o.refuse();
  const code = o.from.code(value);
  const simple = /^(Array|Object)Expression$|Literal$|^UnaryExpression$/.test(value.type);
  if (!simple || /\bvalue\b/.test(o.from.script.slice(value))) o.refuse();
  return converted(o.from, model, "value", (): Doc => ["value ?? ", code()]);
}

/** The library turns the tag into a string first, which changes nothing where each case checks it. */
export function taggedUnion(o: Operands): Model {
  const tagKey = o.key(String(o.literal(0)));
  const cases = o.entries(1).map((entry) => {
    const { value } = entry;
    const model = o.decoder(value);
    const whole = resolved(model);
    const object = isWrapper(whole, "rejectUnknown") ? whole.item : whole;
    const tag = object?.kind === "object" && object.members.find((it) => it.key === tagKey)?.model;
    const isString =
      tag &&
      (["undefined", "null", "number", "boolean", "array", "object"] as const).every((it) =>
        rejects(tag, it),
      );
    if (!isString) o.refuse(`does not check ${literal(o.from.buffer.style, tagKey)} itself`, value);
    return { ...entry, model };
  });
  return o.variant(tagKey, cases);
}

export function nonEmptyArray(o: Operands): Model {
  const items = wrap("array", o.upTo(1).decoder(0));
  const { buffer, script } = o.from;
  const head = "(items): items is [(typeof items)[0], ...typeof items] => ";
  return checked(o, items, () =>
    script.typescript
      ? `${head}items.length > 0`
      : arrow(buffer.style, ["items"], "items.length > 0"),
  );
}

/** The user's message takes the place of the library's, and nothing else changes. */
export function described(o: Operands): Model {
  const item = o.upTo(2).decoder(0);
  const { buffer } = o.from;
  const message = literal(buffer.style, o.literal(1));
  const failure = (): Doc =>
    arrow(buffer.style, [], `new ${buffer.runtime()}.DecodeFailure(${message})`);
  return o.call("withError", asMember(item), [failure], asMember(item));
}

/** The library takes no Date or Map for an object. That shows only where no key is required. */
export function ofPlainObjects(o: Operands, model: Model): Model {
  const object = isWrapper(model, "rejectUnknown") ? model.item : model;
  const needsKey =
    object.kind === "object" &&
    object.members.some(
      (it) => rejects(it.model, "undefined") && !isWrapper(it.model, "ifDefined"),
    );
  return needsKey ? model : o.call("rejectBuiltIns", model, [], model);
}

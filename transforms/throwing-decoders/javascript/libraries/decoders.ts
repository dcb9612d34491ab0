import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { commentsOf } from "../../../../src/languages/javascript/comments.ts";
import { arrow, literal } from "../../../../src/languages/javascript/compose.ts";
import { isInert } from "../../../../src/languages/javascript/evaluation.ts";
import {
  isPlainFunction,
  literalOf,
  soleExpression,
} from "../../../../src/languages/javascript/syntax.ts";
import { primitive, wrap, type Code, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { converted, mapped } from "../callbacks.ts";
import { Conduct, conductOf, hasEffects, mayThrow, running } from "../conduct.ts";
import { asMember, isWrapper, neverGives, objectOf, pipe, rejects } from "../shapes.ts";
import { library, rows } from "./library.ts";
import type { Operands } from "./operands.ts";
import { nothing, unionOf } from "./union.ts";
import { printModel } from "../../../../src/languages/javascript/print.ts";

type Row = (o: Operands) => Model;

const each = (names: string, row: Row): Record<string, Row> =>
  Object.fromEntries(names.split(" ").map((name) => [name, row]));
const refused: Row = (o) => o.refuse();

const decoders: Record<string, Row> = {
  string: () => primitive("string"),
  boolean: () => primitive("boolean"),
  number: (o) => checked(o, primitive("number"), () => "Number.isFinite"),
  integer: () => primitive("int"),
  nonEmptyString: (o) =>
    checked(
      o,
      primitive("string"),
      matches(o, () => "/\\S/"),
    ),
  null_: () => ({ kind: "literal", values: [null] }),
  undefined_: () => nothing,
  ...each("unknown mixed anything", () => primitive("json")),
  truthy: (o) => converted(o.from, primitive("json"), "value", () => "!!value"),
};

const combinators: Record<string, Row> = {
  constant: (o) => ({ kind: "literal", values: [o.literal(0)] }),
  oneOf(o) {
    const elements = o.elements(0);
    const comments = elements.map((it) => commentsOf(o.from.draft, it));
    return o.literals(
      elements.map((it) => o.literal(it)),
      comments,
    );
  },
  object: objectRow,
  exact(o) {
    const model = objectRow(o);
    // The library looks for other keys first, and the runtime last.
    return hasEffects(model) || mayThrow(model, true) ? o.refuse() : wrap("rejectUnknown", model);
  },
  array: (o) => wrap("array", goesOn(o.upTo(1), o.decoder(0), o.library.major === 1)),
  optional: (o) => withDefault(o, wrap("maybe", o.decoder(0))),
  nullable: (o) => withDefault(o, wrap("nullable", o.decoder(0))),
  ...each("maybe nullish", (o) => withDefault(o, wrap("maybe", wrap("nullable", o.decoder(0))))),
  ...each("either either3 either4 either5 either6 either7 either8 either9", (o) => {
    const comments = o.nodes.map((it) => commentsOf(o.from.draft, it));
    return unionOf(
      o,
      o.nodes.map((it) => o.decoder(it)),
      comments,
    );
  }),
  ...each("tuple tuple1 tuple2 tuple3 tuple4 tuple5 tuple6", (o) => ({
    kind: "tuple",
    items: o.nodes.map((it, index) => goesOn(o, o.decoder(it), index > 0)),
  })),
  regex(o) {
    if (
      o.node(0).type !== "RegExpLiteral" ||
      /[gy]\w*$/.test(o.from.script.slice(o.node(0)).replace(/^.*\//s, ""))
    )
      o.refuse();
    return checked(
      o,
      primitive("string"),
      matches(o, o.from.code(o.node(0))),
      o.from.code(o.node(1)),
    );
  },
  lazy(o) {
    const fn = o.node(0);
    const body = isPlainFunction(fn) ? soleExpression(fn) : undefined;
    return wrap("lazy", o.from.deferred().decoder(body ?? o.refuse(), o.library));
  },
  ...each("inexact instanceOf prep fail never nonEmptyArray mapping dict record", refused),
};

const transform: Row = (o) => o.catching(mapped(o.from, o.decoder(0), o.node(1)));

export const decodersOne = library({
  name: "decoders",
  major: 1,
  thrower: "guard",
  decoderTypes: ["Decoder", "Guard"],
  inferTypes: ["DecoderType", "$DecoderType", "GuardType"],
  decoders: rows({
    ...decoders,
    ...each("email iso8601 date json jsonObject jsonArray pojo poja", refused),
    ...each("positiveNumber positiveInteger numericBoolean", refused),
  }),
  combinators: rows({
    ...combinators,
    guard: (o) => o.decoder(0),
    map: transform,
    ...each("compose predicate dispatch describe url hardcoded", refused),
  }),
});

export const decodersTwo = library({
  name: "decoders",
  major: 2,
  thrower: "verify",
  decoderTypes: ["Decoder"],
  inferTypes: ["DecoderType"],
  decoders: rows({
    ...decoders,
    ...each("email url urlString httpsUrl uuid uuidv1 uuidv4 identifier decimal numeric", borrowed),
    ...each(
      "iso8601 isoDate isoDateString dateString date datelike flexDate hexadecimal",
      borrowed,
    ),
    ...each("positiveNumber positiveInteger nonNegativeNumber natural anyNumber bigint", borrowed),
    ...each("json jsonObject jsonArray pojo poja", borrowed),
  }),
  combinators: rows({
    ...combinators,
    taggedUnion,
    ...each("define select enum_ always hardcoded sized set setFromArray nanoid", refused),
    ...each("startsWith endsWith min max between", refused),
  }),
  methods: rows({
    transform,
    refine(o) {
      const test = o.node(1);
      const model = checked(o, o.decoder(0), o.from.callback(test), o.from.code(o.node(2)));
      running(resolved(model) ?? model, () => conductOf(o.from, test));
      return model;
    },
    pipe: (o) => pipe(o.decoder(0), o.decoder(1)),
    ...each("then chain reject describe refineType", refused),
  }),
});

/** A decoder whose rules change from release to release keeps doing its own work. */
function borrowed(o: Operands): Model {
  const name = o.from.borrow(o.site);
  const model: Model = { kind: "fromGuard", code: () => [name(), ".verify"], neverNone: true };
  return o.catching(running(model, () => Conduct.quiet));
}

function matches(o: Operands, pattern: Code): Code {
  return () => arrow(o.from.draft.style, ["text"], [pattern(), ".test(text)"]);
}

function checked(o: Operands, item: Model, test: Code, message?: Code): Model {
  const model = running<Model>({ kind: "refine", item, code: test }, () => Conduct.quiet);
  return message ? o.call("refine", item, [test, message], model) : model;
}

/** The library goes on after a failure, to report them all. A codec stops, so nothing may be lost by it. */
function goesOn(o: Operands, model: Model, later: boolean): Model {
  const matters = later && (hasEffects(model) || mayThrow(model, true));
  return matters ? o.refuse("runs code with effects even after another part has failed") : model;
}

/** A key whose value is undefined is left out of the result. */
function objectRow(o: Operands): Model {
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
      ? printModel(model, o.from.draft)
      : o.refuse("may give undefined, for which the library drops the key", node);
  return { kind: "reference", code, target: () => model };
}

/** The default stands in for null and undefined alike, and a function is called for it. */
function withDefault(o: Operands, model: Model): Model {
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
function taggedUnion(o: Operands): Model {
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
    if (!isString) o.refuse(`does not check ${literal(o.from.draft.style, tagKey)} itself`, value);
    return { ...entry, model };
  });
  return o.variant(tagKey, cases);
}

import { commentsOf } from "../../../../src/languages/javascript/comments.ts";
import { isPlainFunction, soleExpression } from "../../../../src/languages/javascript/syntax.ts";
import { primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { converted, mapped } from "../callbacks.ts";
import { effectsOf, hasEffects, mayThrow, withEffects } from "../effects.ts";
import { pipe } from "../shapes.ts";
import {
  borrowed,
  checked,
  described,
  entriesAs,
  goesOn,
  hardcoded,
  matches,
  nonEmptyArray,
  objectRow,
  ofPlainObjects,
  taggedUnion,
  withDefault,
} from "./decoders-rows.ts";
import { library, rows } from "./library.ts";
import type { Operands } from "./operands.ts";
import { nothing, unionOf } from "./union.ts";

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
    if (o.node(0).type === "Identifier") return o.namedStrings(o.node(0));
    const elements = o.elements(0);
    const comments = elements.map((it) => commentsOf(o.from.buffer, it));
    return o.literals(
      elements.map((it) => o.literal(it)),
      comments,
    );
  },
  object: (o) => ofPlainObjects(o, objectRow(o)),
  exact(o) {
    const model = objectRow(o);
    // The library looks for other keys first, and the runtime last.
    return hasEffects(model) || mayThrow(model, true)
      ? o.refuse()
      : ofPlainObjects(o, wrap("rejectUnknown", model));
  },
  array: (o) => wrap("array", goesOn(o.upTo(1), o.decoder(0), o.library.major === 1)),
  optional: (o) => withDefault(o, wrap("maybe", o.decoder(0))),
  nullable: (o) => withDefault(o, wrap("nullable", o.decoder(0))),
  ...each("maybe nullish", (o) => withDefault(o, wrap("maybe", wrap("nullable", o.decoder(0))))),
  ...each("either either3 either4 either5 either6 either7 either8 either9", (o) => {
    const comments = o.nodes.map((it) => commentsOf(o.from.buffer, it));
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
  hardcoded,
  ...each("inexact instanceOf prep fail never nonEmptyArray mapping dict record", refused),
};

const error = { name: "Decoding error", classes: [], fields: ["error"] };

const transform: Row = (o) => o.catching(mapped(o.from, o.decoder(0), o.node(1)));

export const decodersOne = library({
  name: "decoders",
  major: 1,
  // Before 1.23, `object` keeps a key whose value is undefined.
  versions: "^1.23.0",
  error,
  thrower: "guard",
  decoderTypes: ["Decoder", "Guard"],
  inferTypes: ["DecoderType", "$DecoderType", "GuardType"],
  decoders: rows({
    ...decoders,
    ...each("email iso8601 date json jsonObject jsonArray pojo poja", borrowed),
    ...each("positiveNumber positiveInteger numericBoolean", borrowed),
  }),
  combinators: rows({
    ...combinators,
    // Its options choose a message that may leave the input out.
    guard: (o) => o.upTo(1).decoder(0),
    map: transform,
    // The library assigns each key, so that `__proto__` does not become one.
    dict: (o) => entriesAs(o, "Object.assign({}, entries)"),
    mapping: (o) => entriesAs(o, "new Map(Object.entries(entries))"),
    ...each("compose predicate dispatch describe url", refused),
  }),
});

export const decodersTwo = library({
  name: "decoders",
  major: 2,
  versions: "^2.0.0",
  error,
  thrower: "verify",
  adapter: {
    runner: "fromDecoder",
    givesValue:
      /^(string|number|integer|regex|(in)?exact|object|record|dict|mapping|(nonEmptyA|a)rray|tuple|set\w*|instanceOf|enum_|nanoid|(starts|ends)With)$/,
  },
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
    nonEmptyArray,
    always: hardcoded,
    ...each("define select enum_ sized set setFromArray nanoid", refused),
    ...each("startsWith endsWith min max between", refused),
  }),
  methods: rows({
    transform,
    refine(o) {
      const test = o.node(1);
      const model = checked(o, o.decoder(0), o.from.callback(test), o.from.code(o.node(2)));
      withEffects(resolved(model) ?? model, () => effectsOf(o.from, test));
      return model;
    },
    pipe: (o) => pipe(o.decoder(0), o.decoder(1)),
    describe: described,
    ...each("then chain reject refineType", refused),
  }),
});

import { isPlainFunction, soleExpression } from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import { pipe, primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { converted, mapped } from "../callbacks.ts";
import {
  checked,
  entriesAs,
  goingOn,
  hardcoded,
  matching,
  nonEmptyArray,
  objectRow,
  refined,
  taggedUnion,
  withDefault,
  withMessage,
} from "./decoders-rows.ts";
import {
  each,
  noCounterpart,
  type ErrorAdapter,
  type Library,
  type Row,
  type Rows,
} from "./library.ts";
import { decoderOrOpaque } from "./opaque.ts";
import type { Operands } from "./operands.ts";
import { nothing, unionOf } from "./union.ts";

const decoders: Rows = {
  string: () => primitive("string"),
  boolean: () => primitive("boolean"),
  number: () => checked(primitive("number"), "Number.isFinite"),
  integer: () => primitive("int"),
  nonEmptyString: () => matching("/\\S/"),
  null_: () => ({ kind: "literal", values: [null] }),
  undefined_: () => nothing,
  ...each("unknown mixed anything", () => primitive("json")),
  truthy: () => converted(primitive("json"), "value", "!!value"),
  // The rules of these change from release to release.
  ...each(
    "email iso8601 date json jsonObject jsonArray pojo poja positiveNumber positiveInteger",
    noCounterpart,
  ),
};

const combinators: Rows = {
  constant: (o) => o.values([o.node(0)]),
  oneOf: (o) =>
    o.from.resolve(o.node(0)).node.type === "Identifier"
      ? o.namedStrings(o.node(0))
      : o.values(o.elements(0)),
  object: (o) => objectRow(o, false),
  exact: (o) => objectRow(o, true),
  ...each("either either3 either4 either5 either6 either7 either8 either9", (o) => {
    const comments = o.nodes.map((it) => o.from.commentsAround(it));
    return unionOf(
      o,
      o.nodes.map((it) => o.decoder(it)),
      comments,
    );
  }),
  ...each("tuple tuple1 tuple2 tuple3 tuple4 tuple5 tuple6", (o) => {
    const items = o.nodes.map((it) => o.decoder(it));
    return goingOn({ kind: "tuple", items }, items.slice(1));
  }),
  regex(o) {
    const pattern = o.node(0);
    if (pattern.type !== "RegExpLiteral" || /[gy]/.test(pattern.flags)) o.refuse();
    return matching(o.from.code(pattern), o.from.code(o.node(1)));
  },
  lazy(o) {
    const fn = o.node(0);
    const body = isPlainFunction(fn) ? soleExpression(fn) : undefined;
    return wrap("lazy", decoderOrOpaque(o.from.deferred(), o.library, body ?? o.refuse()));
  },
  hardcoded,
  ...each("inexact instanceOf prep fail never mapping dict record", noCounterpart),
};

const error: ErrorAdapter = {
  differs: { name: "Decoding error", classes: [], fields: ["error"] },
  exact: () => Code.runtime("decodingError"),
  formatters: {
    formatInline: Code.runtime("decodingError"),
    formatShort: Code.runtime("shortDecodingError"),
  },
};

const alwaysDefined =
  `string number integer regex object exact inexact record dict mapping array nonEmptyArray
  tuple set setFromArray instanceOf enum_ nanoid startsWith endsWith email url urlString httpsUrl uuid uuidv1 uuidv4
  identifier decimal numeric hexadecimal iso8601 isoDate isoDateString dateString date datelike flexDate
  positiveNumber positiveInteger nonNegativeNumber natural anyNumber bigint numericBoolean json jsonObject
  jsonArray pojo poja`.split(/\s+/);

const transform: Row = (o) => o.catching(mapped(o.from, o.decoder(0), o.node(1)));

/** In version 1, an array goes on after a failure too. */
function arrayOne(o: Operands): Model {
  const item = o.upTo(1).decoder(0);
  return goingOn(wrap("array", item), [item]);
}

export const decodersOne: Library = {
  name: "decoders",
  // Before 1.23, `object` keeps a key whose value is undefined.
  versions: "^1.23.0",
  inCodec: "fromDecoder",
  fromCodec: (codec, member) =>
    Code.runtime("toDecoder", [
      codec,
      Code.fn(["value"], [member("hardcoded"), "(value)"]),
      member("fail"),
    ]),
  error,
  thrower: "guard",
  decoderTypes: ["Decoder", "Guard"],
  inferTypes: ["DecoderType", "$DecoderType", "GuardType"],
  unadaptable: ["guard"],
  alwaysDefined,
  decoders: { ...decoders, numericBoolean: noCounterpart },
  combinators: {
    ...combinators,
    // Its options choose a message that may leave the input out.
    guard: (o) => o.upTo(1).decoder(0),
    map: transform,
    array: arrayOne,
    nonEmptyArray: (o) => nonEmptyArray(o, arrayOne(o)),
    optional: (o) => wrap("maybe", o.upTo(1).decoder(0)),
    nullable: (o) => wrap("nullable", o.upTo(1).decoder(0)),
    maybe: (o) => wrap("maybe", wrap("nullable", o.upTo(1).decoder(0))),
    // The library assigns each key, so that `__proto__` does not become one.
    dict: (o) => entriesAs(o, "Object.assign({}, entries)"),
    mapping: (o) => entriesAs(o, "new Map(Object.entries(entries))"),
    describe: withMessage,
    ...each("compose predicate dispatch url", noCounterpart),
  },
};

export const decodersTwo: Library = {
  name: "decoders",
  versions: "^2.0.0",
  inCodec: "fromDecoder",
  fromCodec: (codec, member, type) =>
    Code.call([member("define"), type], [Code.runtime("toAcceptance", [codec])]),
  error,
  thrower: "verify",
  decoderTypes: ["Decoder"],
  inferTypes: ["DecoderType"],
  alwaysDefined,
  decoders: {
    ...decoders,
    ...each(
      "url urlString httpsUrl uuid uuidv1 uuidv4 identifier decimal numeric hexadecimal",
      noCounterpart,
    ),
    ...each("isoDate isoDateString dateString datelike flexDate", noCounterpart),
    ...each("nonNegativeNumber natural anyNumber bigint", noCounterpart),
  },
  combinators: {
    ...combinators,
    array: (o) => wrap("array", o.upTo(1).decoder(0)),
    nonEmptyArray: (o) => nonEmptyArray(o, wrap("array", o.upTo(1).decoder(0))),
    optional: (o) => withDefault(o, wrap("maybe", o.decoder(0))),
    nullable: (o) => withDefault(o, wrap("nullable", o.decoder(0))),
    ...each("maybe nullish", (o) => withDefault(o, wrap("maybe", wrap("nullable", o.decoder(0))))),
    taggedUnion,
    always: hardcoded,
    ...each("define select enum_ sized set setFromArray nanoid", noCounterpart),
    ...each("startsWith endsWith min max between", noCounterpart),
  },
  methods: {
    transform,
    refine: (o) => refined(o, o.decoder(0), o.node(1), o.node(2)),
    pipe: (o) => pipe(o.decoder(0), o.decoder(1)),
    describe: withMessage,
    ...each("then chain reject refineType", noCounterpart),
  },
};

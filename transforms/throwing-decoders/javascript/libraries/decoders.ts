import { Code } from "../../../../src/model/code.ts";
import { pipe, primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { converted, mapped } from "../callbacks.ts";
import {
  builtIn,
  checked,
  chosen,
  failing,
  goingOn,
  isObservable,
  lazyRow,
  matching,
  refined,
  sparseMembers,
} from "./common-rows.ts";
import {
  affixed,
  dictRow,
  hardcoded,
  mappingRow,
  nonEmptyArray,
  objectRow,
  rejecting,
  sized,
  within,
  taggedUnion,
  withDefault,
  withMessage,
} from "./decoders-rows.ts";
import {
  each,
  noCounterpart,
  throwing,
  type ErrorAdapter,
  type Library,
  type Row,
  type Rows,
} from "./library.ts";
import type { Operands } from "./operands.ts";
import { nothing, unionOf } from "./union.ts";
import { instanceOf, narrowed, typeOf } from "./validator-rows.ts";

const finite = builtIn("finite", checked(primitive("number"), "Number.isFinite"));

function notNegative(o: Operands, item: Model): Model {
  if (o.isRelease(">=2.0.5 <2.3"))
    return converted(checked(item, "(n) => n >= 0"), "n", "Math.abs(n)");
  return checked(
    item,
    o.byRelease({ "<2.0.5": "(n) => n >= 0", ">=2.3": "(n) => n >= 0 && !Object.is(n, -0)" }),
  );
}

const ISO_TIME = String.raw`/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)$/`;
const EMAIL = String.raw`/^([^<>()[\]\\.,;:\s@"]+(\.[^<>()[\]\\.,;:\s@"]+)*|".+")@(\[\d{1,3}(\.\d{1,3}){3}]|([a-z\d-]+\.)+[a-z]{2,})$/i`;
const isoDate = builtIn("isoDate", pipe(matching(ISO_TIME), primitive("date")));

/** Also a Date of another realm, which `instanceof` would miss. */
const date: Row = (o) =>
  narrowed(o, "Date", [
    'Object.prototype.toString.call(value) === "[object Date]" &&',
    Code.indented([Code.space, "!Number.isNaN(Number(value))"]),
  ]);

/** From 2.10.1 on, the version and the variant are checked too. */
function uuid(o: Operands, version?: string): Model {
  const isStrict = o.byRelease({ "<2.10.1": false, ">=2.10.1": true });
  const [third, fourth] = isStrict
    ? [version ?? "[1-8]", "[89ab]"]
    : [version ?? "[\\da-f]", "[\\da-f]"];
  const usual = String.raw`[\da-f]{8}-[\da-f]{4}-${third}[\da-f]{3}-${fourth}[\da-f]{3}-[\da-f]{12}`;
  return matching(
    isStrict && !version
      ? `/^(${usual}|0{8}(-0{4}){3}-0{12}|f{8}(-f{4}){3}-f{12})$/i`
      : `/^${usual}$/i`,
  );
}

const decoders: Rows = {
  string: () => primitive("string"),
  boolean: () => primitive("boolean"),
  number: () => finite,
  integer: () => primitive("int"),
  nonEmptyString: () => matching("/\\S/"),
  null_: () => ({ kind: "literal", values: [null] }),
  undefined_: () => nothing,
  ...each("unknown mixed anything", () => primitive("json")),
  truthy: () => converted(primitive("json"), "value", "!!value"),
  numericBoolean: () => converted(finite, "n", "n !== 0"),
  ...each("positiveNumber nonNegativeNumber", (o) => notNegative(o, finite)),
  ...each("positiveInteger natural", (o) => notNegative(o, primitive("int"))),
  ...each("iso8601 isoDate", () => isoDate),
  date,
  poja: () => wrap("array", primitive("json")),
  pojo(o) {
    const object = wrap("rejectBuiltIns", wrap("dict", primitive("json")));
    return o.isRelease("1") ? object : wrap("asIs", object);
  },
  email: () => matching(EMAIL),
  ...each("json jsonObject jsonArray", noCounterpart),
};

const combinators: Rows = {
  constant: (o) => o.values([o.node(0)]),
  oneOf: (o) => o.listed(0),
  object: (o) => objectRow(o, "dropped"),
  exact: (o) => objectRow(o, "refused"),
  inexact: (o) => objectRow(o, "kept"),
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
  regex: (o) => checked(primitive("string"), o.patternTest(0), o.from.code(o.node(1))),
  lazy: lazyRow,
  array(o) {
    const items = arrayOf(o.upTo(2));
    if (o.nodes.length === 1) return items;
    // The library counts the items before it reads any.
    return isObservable(items) ? o.refuse() : sized(o, items, 1);
  },
  nonEmptyArray: (o) => nonEmptyArray(o, arrayOf(o.upTo(1))),
  hardcoded,
  instanceOf,
  ...each("fail never", failing),
  ...each("dict record", dictRow),
  mapping: mappingRow,
};

const error: ErrorAdapter = {
  differs: { name: "Decoding error", classes: [], fields: ["error"] },
  exact: () => Code.runtime("decodingError"),
  isAnnotation: true,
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

/** Before 2.7, an array goes on after a failure too. */
function arrayOf(o: Operands): Model {
  const item = o.decoder(0);
  const goesOn = isObservable(item) && o.byRelease({ "<2.7": true, ">=2.7": false });
  return goesOn ? goingOn(wrap("array", item), [item]) : wrap("array", item);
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
  runners: {
    maker: "guard",
    call: {
      result: {
        parts: { "isOk()": "ok", "isErr()": "failed", "unwrap()": "value", "value()": "value" },
      },
    },
  },
  decoderTypes: ["Decoder", "Guard"],
  inferTypes: ["DecoderType", "$DecoderType", "GuardType"],
  unadaptable: ["guard"],
  alwaysDefined,
  members: sparseMembers,
  decoders,
  combinators: {
    ...combinators,
    // Its options choose a message that may leave the input out.
    guard: (o) => o.upTo(1).decoder(0),
    map: transform,
    optional: (o) => wrap("maybe", o.upTo(1).decoder(0)),
    nullable: (o) => wrap("nullable", o.upTo(1).decoder(0)),
    maybe: (o) => wrap("maybe", wrap("nullable", o.upTo(1).decoder(0))),
    describe: withMessage,
    compose(o) {
      const [first, second] = [o.decoder(0), o.node(1)];
      const isTest =
        second.type === "CallExpression" &&
        o.from.catalogue.member(o.from.script, second.callee)?.name === "predicate";
      const [test, message] = isTest ? second.arguments : [];
      // Only the first decoder gives the parameter of that test its type.
      return test && message ? refined(o, first, test, message) : pipe(first, o.decoder(1));
    },
    predicate: (o) => refined(o, primitive("json"), o.node(0), o.node(1)),
    dispatch: taggedUnion,
    url: noCounterpart,
  },
};

export const decodersTwo: Library = {
  name: "decoders",
  versions: "^2.0.0",
  inCodec: "fromDecoder",
  fromCodec: (codec, member, type) =>
    Code.call([member("define"), type], [Code.runtime("toAcceptance", [codec])]),
  error,
  runners: {
    methods: {
      verify: throwing,
      value: { via: "decodeOrUndefined" },
      decode: { result: { parts: { ok: "ok", value: "value", error: "error" } } },
    },
  },
  decoderTypes: ["Decoder"],
  inferTypes: ["DecoderType"],
  utilities: "ok err isDate isDecoder isPlainObject isPromiseLike _annotate".split(" "),
  typedByArgument: ["oneOf", "constant", "always", "hardcoded"],
  alwaysDefined,
  members: sparseMembers,
  decoders: {
    ...decoders,
    anyNumber: () => primitive("number"),
    bigint: typeOf("bigint"),
    uuid: (o) => uuid(o),
    uuidv1: (o) => uuid(o, "1"),
    uuidv4: (o) => uuid(o, "4"),
    identifier: () => matching(String.raw`/^[a-z_]\w*$/i`),
    decimal: () => matching(String.raw`/^\d+$/`),
    numeric: () => converted(matching(String.raw`/^\d+$/`), "text", "Number(text)"),
    hexadecimal: () => matching(String.raw`/^[\da-f]+$/i`),
    ...each("isoDateString dateString", () =>
      checked(matching(ISO_TIME), "(text) => !Number.isNaN(Date.parse(text))"),
    ),
    ...each("datelike flexDate", (o) => ({ kind: "oneOf", items: [isoDate, date(o)] })),
    ...each("url urlString httpsUrl", noCounterpart),
  },
  combinators: {
    ...combinators,
    optional: (o) => withDefault(o, ["undefined"]),
    nullable: (o) => withDefault(o, ["null"]),
    ...each("maybe nullish", (o) => withDefault(o, ["null", "undefined"])),
    taggedUnion,
    always: hardcoded,
    select: chosen,
    enum_: (o) => o.enumerated(o.node(0)),
    prep: (o) => pipe(o.catching(mapped(o.from, primitive("json"), o.node(0))), o.decoder(1)),
    ...each("set setFromArray", (o) => converted(arrayOf(o), "items", "new Set(items)")),
    sized: (o) => sized(o, o.decoder(0), 1),
    nanoid: (o) =>
      o.nodes.length > 0
        ? sized(o, matching(String.raw`/^[\w-]+$/`), 0)
        : matching(String.raw`/^[\w-]{21}$/`),
    startsWith: (o) => affixed(o, "startsWith"),
    endsWith: (o) => affixed(o, "endsWith"),
    min: (o) => within(o, finite, "<"),
    max: (o) => within(o, finite, ">"),
    between: (o) => within(o, finite, "<", ">"),
    define: noCounterpart,
  },
  methods: {
    transform,
    refine: (o) => refined(o, o.decoder(0), o.node(1), o.node(2)),
    ...each("pipe then chain", (o) =>
      o.from.isDecoder(o.node(1)) ? pipe(o.decoder(0), o.decoder(1)) : o.refuse(),
    ),
    reject: rejecting,
    describe: withMessage,
    refineType: noCounterpart,
  },
};

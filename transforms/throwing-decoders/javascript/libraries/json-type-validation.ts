import { isUndefined, literalOf } from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import { primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { asMember, objectOf, oneOf } from "../../../../src/model/values.ts";
import { cast, converted, mapped } from "../callbacks.ts";
import {
  chosen,
  failing,
  goingOn,
  lazyRow,
  refined,
  sparseMembers,
  withoutUndefinedKeys,
} from "./common-rows.ts";
import { each, throwing, type Library, type Rows } from "./library.ts";

const combinators: Rows = {
  string: () => primitive("string"),
  number: () => primitive("number"),
  boolean: () => primitive("boolean"),
  unknownJson: () => primitive("json"),
  anyJson: (o) => cast(o.from, primitive("json"), "any"),
  constant: (o) => (isUndefined(o.node(0)) ? primitive("undefined") : o.values([o.node(0)])),
  object(o) {
    if (o.nodes.length === 0) return wrap("asIs", wrap("dict", primitive("json")));
    const members = sparseMembers(o);
    return withoutUndefinedKeys(objectOf(members), members);
  },
  array(o) {
    if (o.nodes.length === 0) return wrap("asIs", wrap("array", primitive("json")));
    const item = o.decoder(0);
    return goingOn(wrap("array", item), [item]);
  },
  tuple: (o) => ({ kind: "tuple", items: o.elements(0).map((it) => o.decoder(it)) }),
  // The library assigns each key, so that `__proto__` does not become one.
  dict: (o) => converted(wrap("dict", o.decoder(0)), "entries", "Object.assign({}, entries)"),
  optional: (o) => wrap("maybe", o.decoder(0)),
  ...each("oneOf union", (o) => {
    const items = o.nodes.map((it) => o.decoder(it));
    // The library's error is at the union, and not at the place where an alternative failed.
    return items.length === 1 ? { kind: "oneOf", items } : oneOf(items);
  }),
  intersection(o) {
    const items = o.nodes.map((it) => o.decoder(it));
    return goingOn({ kind: "allOf", items }, items.slice(1));
  },
  withDefault(o): Model {
    const [value, item] = [o.from.code(o.node(0)), o.decoder(1)];
    // `withFallback` would copy an object, and call a function.
    return literalOf(o.node(0)) === undefined
      ? { kind: "oneOf", items: [item, { kind: "constant", value }] }
      : { kind: "withFallback", item, value, neverNone: literalOf(o.node(0)) !== null };
  },
  valueAt(o) {
    const path = o.elements(0).map((it) => o.key(o.string(it) ?? o.refuse("is no string", it)));
    if (path.length === 0 || o.fidelity !== "none") o.refuse();
    return { kind: "at", path, item: asMember(o.decoder(1)) };
  },
  succeed: (o) => ({
    kind: "constant",
    value: o.from.code(o.node(0)),
    literal: literalOf(o.node(0)),
  }),
  fail: failing,
  lazy: lazyRow,
};

const withStatics = (list: readonly string[]) => list.flatMap((it) => [it, `Decoder.${it}`]);

/** No combinator catches an exception. A failure is thrown as plain data. */
export const jsonTypeValidation: Library = {
  name: "@mojotech/json-type-validation",
  versions: "^3.0.0",
  inCodec: "fromDecoder",
  error: {
    usual: Code.runtime("errorRecord"),
    takesInput: true,
    differs: { name: undefined, classes: [], fields: ["at"] },
  },
  runners: {
    methods: {
      runWithException: throwing,
      runPromise: { via: "decodeOrReject", throws: true },
      run: { via: "decodeAsOutcome", result: { parts: { ok: "ok", result: "value" } } },
    },
  },
  decoderTypes: ["Decoder"],
  counterparts: { isDecoderError: "isErrorRecord", DecoderError: "ErrorRecord" },
  utilities: ["Decoder", "Result"],
  typedByArgument: withStatics(
    "object oneOf constant succeed fail lazy withDefault valueAt".split(" "),
  ),
  alwaysDefined: withStatics(
    "string number boolean object array tuple dict intersection".split(" "),
  ),
  members: sparseMembers,
  decoders: {},
  combinators: {
    ...combinators,
    ...Object.fromEntries(
      Object.entries(combinators).map(([name, row]) => [`Decoder.${name}`, row]),
    ),
  },
  methods: {
    map: (o) => mapped(o.from, o.decoder(0), o.node(1)),
    andThen: chosen,
    where: (o) => refined(o, o.decoder(0), o.node(1), o.node(2)),
  },
};

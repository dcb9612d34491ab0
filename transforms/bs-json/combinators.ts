import { primitive, wrap, type Model, type PrimitiveName } from "../../src/model/model.ts";
import type { Operands } from "../../src/read/operands.ts";
import { at } from "../../src/simplify/record.ts";

export type { Operands };

/** How the compiler at hand lays out lists and options. */
export interface Layout {
  list(item: Model): Model;
  /** Decodes to `Some` of the item, and to `None` on any failure. */
  optional(item: Model): Model;
  /** Encodes `Some` as the item, and `None` as null. */
  nullable(item: Model): Model;
}

export interface Combinator {
  /** What it takes before the value, one letter each: `c` a codec, `l` a list, `x` anything else. */
  readonly operands: string;
  read(operands: Operands, layout: Layout): Model;
}

function plain(name: PrimitiveName): Combinator {
  return { operands: "", read: () => primitive(name) };
}

function tuple(length: number): Combinator {
  return {
    operands: "c".repeat(length),
    read: (o) => ({ kind: "tuple", items: Array.from({ length }, (_, index) => o.codec(index)) }),
  };
}

const containers: Readonly<Record<string, Combinator>> = {
  array: { operands: "c", read: (o) => wrap("array", o.codec(0)) },
  list: { operands: "c", read: (o, layout) => layout.list(o.codec(0)) },
  dict: { operands: "c", read: (o) => wrap("dict", o.codec(0)) },
  pair: tuple(2),
  tuple2: tuple(2),
  tuple3: tuple(3),
  tuple4: tuple(4),
};

const scalars: Readonly<Record<string, Combinator>> = {
  bool: plain("boolean"),
  float: plain("number"),
  // Any finite whole number, whatever its size.
  int: plain("int"),
  string: plain("string"),
  char: plain("char"),
  // Any string: an invalid Date passes.
  date: plain("anyDate"),
};

/** What each function of `Json.Decode` means. */
export const decoders: ReadonlyMap<string, Combinator> = new Map(
  Object.entries<Combinator>({
    ...scalars,
    ...containers,
    id: plain("json"),
    // Gives null, not None.
    nullable: { operands: "c", read: (o) => wrap("nullable", o.codec(0)) },
    nullAs: { operands: "x", read: (o) => ({ kind: "nullAs", value: o.value(0) }) },
    field: { operands: "xc", read: (o) => at([o.key(0)], o.codec(1)) },
    at: { operands: "lc", read: (o) => at(o.path(0), o.codec(1)) },
    // These four catch every DecodeError, the user's own too, and no other exception.
    optional: { operands: "c", read: (o, layout) => layout.optional(o.codec(0)) },
    withDefault: { operands: "xc", read: (o) => o.fallback(0, o.codec(1)) },
    oneOf: { operands: "l", read: (o) => ({ kind: "oneOf", items: o.codecs(0) }) },
    either: { operands: "cc", read: (o) => ({ kind: "oneOf", items: [o.codec(0), o.codec(1)] }) },
    map: { operands: "xc", read: (o) => ({ kind: "map", ...o.mapper(0), item: o.codec(1) }) },
    // The next decoder gets the original JSON, not the decoded value.
    andThen: {
      operands: "xc",
      read: (o) => ({ kind: "andThen", ...o.continuation(0), item: o.codec(1) }),
    },
  }),
);

/** What each function of `Json.Encode` means, but for `object_` and `null`, which build values. */
export const encoders: ReadonlyMap<string, Combinator> = new Map(
  Object.entries<Combinator>({
    ...scalars,
    ...containers,
    arrayOf: { operands: "c", read: (o) => wrap("array", o.codec(0)) },
    nullable: { operands: "c", read: (o, layout) => layout.nullable(o.codec(0)) },
    withDefault: { operands: "xc", read: (o) => o.whenNone(0, o.codec(1)) },
    jsonArray: { operands: "", read: () => wrap("array", primitive("json")) },
    jsonDict: { operands: "", read: () => wrap("dict", primitive("json")) },
    stringArray: { operands: "", read: () => wrap("array", primitive("string")) },
    numberArray: { operands: "", read: () => wrap("array", primitive("number")) },
    boolArray: { operands: "", read: () => wrap("array", primitive("boolean")) },
  }),
);

/** The combinators that catch nothing. From any other, a JavaScript error in a decoder comes out wrapped. */
export const passingErrors: readonly string[] = ["nullable", "map", "andThen"];

/** The names that bs-json has had on npm. */
export const packageNames: readonly string[] = ["@glennsl/bs-json", "bs-json"];

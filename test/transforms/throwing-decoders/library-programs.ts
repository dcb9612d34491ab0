import { keys, objectOf, type Piece, type Random } from "../../support/random.ts";

type Maker = (random: Random, inner: () => Piece) => Piece;

export interface Dialect {
  readonly leaves: readonly Piece[];
  readonly makers: readonly Maker[];
  /** A function that runs the decoder of this name. */
  runner(name: string): string;
}

const leaf = (code: string, value: unknown): Piece => ({ code, sample: () => value });
const scalars = [leaf("D.string", "a"), leaf("D.number", 1), leaf("D.boolean", true)];

const around =
  (code: (item: string) => string, sample: (value: unknown) => unknown = (it) => it): Maker =>
  (_, inner) => {
    const item = inner();
    return { code: code(item.code), sample: () => sample(item.sample()) };
  };

const orEmpty =
  (code: (item: string) => string, empty: unknown): Maker =>
  (random, inner) =>
    around(code, (it) => (random.chance(2) ? empty : it))(random, inner);

const record =
  (
    code: (members: string) => string,
    member = (key: string, item: string) => `"${key}": ${item}`,
  ): Maker =>
  (random, inner) => {
    const members = random.some(keys, 3).map((key) => [key, inner()] as const);
    return {
      code: code(members.map(([key, it]) => member(key, it.code)).join(", ")),
      sample: objectOf(members),
    };
  };

const two =
  (code: (a: string, b: string) => string, either: boolean): Maker =>
  (random, inner) => {
    const [a, b] = [inner(), inner()];
    return {
      code: code(a.code, b.code),
      sample: () => (either ? random.pick([a, b]).sample() : [a.sample(), b.sample()]),
    };
  };

const tagged =
  (code: (a: string, b: string) => string): Maker =>
  (random, inner) => {
    const [a, b] = [inner(), inner()];
    const sample = () => (random.chance(2) ? { t: "A", a: a.sample() } : { t: "B", b: b.sample() });
    return { code: code(a.code, b.code), sample };
  };

const array = around(
  (it) => `D.array(${it})`,
  (it) => [it, it],
);
/** `see` logs its argument, and throws a RangeError for "boom". */
const seen = "(value) => see(value)";

const arrayFields = around(
  (it) => `D.fields((field) => field("0", ${it}), { allow: "array" })`,
  (it) => [it],
);

/** The constructs that have no counterpart, and stay the library's inside a codec. */
export const unknown =
  /allow: "array"|D\.(intersection|inexact|positiveInteger|compose|prep)\b|\.reject\(|D\.taggedUnion/g;
/** Those and the ones whose error has details that no codec's has. */
export const detailed =
  /allow: "array"|exact: "throw"|D\.(optional|nullable|multi|stringUnion|fieldsUnion)\b/g;

export const tinyDecoders: Dialect = {
  leaves: [
    ...scalars,
    leaf("D.stringUnion({ a: null, b: null })", "b"),
    leaf('() => "same"', 1),
    leaf(seen, "a"),
    leaf(
      'D.chain(D.string, (text) => { if (text === "a") return 1; throw new D.DecoderError({ message: "no a", value: text }); })',
      "a",
    ),
    leaf("(value) => (typeof value === 'string' ? value : D.number(value) + 1)", 1),
    leaf(
      "D.multi({ undefined: () => 0, null: () => 1, string: see, object: D.fieldsAuto({}) })",
      "a",
    ),
  ],
  makers: [
    array,
    around(
      (it) => `D.record(${it})`,
      (it) => ({ k: it }),
    ),
    around((it) => `D.chain(${it}, ${seen})`),
    around(
      (it) => `D.multi({ array: D.array(${it}), number: (n) => -n })`,
      (it) => [it],
    ),
    around((it) => `(value) => [${it.startsWith("D.") ? it : `(${it})`}(value)]`),
    orEmpty((it) => `D.optional(${it})`, undefined),
    orEmpty((it) => `D.optional(${it}, "none")`, undefined),
    orEmpty((it) => `D.nullable(${it})`, null),
    orEmpty((it) => `D.nullable(${it}, undefined)`, null),
    orEmpty((it) => `D.nullable(${it}, 7)`, null),
    two((a, b) => `D.tuple([${a}, ${b}])`, false),
    arrayFields,
    around(
      (it) => `(value) => ({ b: ${it.startsWith("D.") ? it : `(${it})`}(value.a) })`,
      (it) => ({ a: it }),
    ),
    record((it) => `D.fieldsAuto({ ${it} })`),
    record((it) => `D.fieldsAuto({ ${it} }, { exact: "throw" })`),
    record(
      (it) => `D.fields((field) => ({ ${it}, tag: "T" }))`,
      (key, it) => `"${key}2": field("${key}", ${it})`,
    ),
    record(
      (it) => `D.fields((field) => ({ ${it}, tag: "T" }), { exact: "throw" })`,
      (key, it) => `"${key}": field("${key}", ${it})`,
    ),
    record(
      (it) => `D.fields((field) => { see("start"); return [${it}]; })`,
      (key, it) => `field("${key}", ${it})`,
    ),
    tagged(
      (a, b) =>
        `D.fieldsUnion("t", { A: D.fieldsAuto({ a: ${a} }), B: D.fields((field) => field("b", ${b})) })`,
    ),
  ],
  runner: (name) => `function (json) { return ${name}(json); }`,
};

/** A program that never names the error class, and so can do without the library. */
export const tinyDecodersUnnamed: Dialect = {
  ...tinyDecoders,
  leaves: tinyDecoders.leaves.filter((it) => !it.code.includes("DecoderError")),
  makers: tinyDecoders.makers.filter((it) => it !== arrayFields),
};

export const jsonDecoder: Dialect = {
  leaves: [
    ...scalars,
    leaf("D.nil", null),
    leaf("D.undef", undefined),
    leaf("D.date", "2020-01-02"),
    leaf('D.literal("a")', "a"),
    leaf('D.decode("b")', "b"),
    leaf(seen, "a"),
    leaf("(value) => D.record({ a: D.string })(value).a", { a: "a" }),
  ],
  makers: [
    array,
    around(
      (it) => `D.set(${it})`,
      (it) => [it],
    ),
    around(
      (it) => `D.dict(${it})`,
      (it) => ({ k: it }),
    ),
    around(
      (it) => `D.field("a", ${it})`,
      (it) => ({ a: it }),
    ),
    around(
      (it) => `(value) => D.union(D.array(${it}), D.nil)(value) ?? []`,
      (it) => [it],
    ),
    orEmpty((it) => `D.optional(${it})`, undefined),
    orEmpty((it) => `D.nullable(${it})`, null),
    orEmpty((it) => `D.union(${it}, D.nil, D.undef)`, null),
    around((it) => `D.union(${it})`),
    around((it) => `D.intersection(${it})`),
    around((it) => `(value) => D.decode(${it})(value)`),
    two((a, b) => `D.union(${a}, ${b})`, true),
    two((a, b) => `D.tuple(${a}, ${b})`, false),
    two((a, b) => `D.decode([${a}, ${b}])`, false),
    record((it) => `D.record({ ${it} })`),
    record((it) => `D.decode({ ${it} })`),
    record((it) => `D.fields({ ${it} }, ${seen})`),
  ],
  runner: (name) => `function (json) { return ${name}(json); }`,
};

const sharedLeaves = [
  ...scalars,
  leaf("D.integer", 1),
  leaf("D.null_", null),
  leaf("D.undefined_", undefined),
  leaf("D.unknown", 1),
  leaf("D.truthy", 1),
  leaf("D.nonEmptyString", "a"),
  leaf('D.constant("a")', "a"),
  leaf('D.oneOf(["a", 1, null])', 1),
  leaf('D.regex(/^a/, "no a")', "a"),
];

const sharedMakers = [
  array,
  around((it) => `D.lazy(() => ${it})`),
  orEmpty((it) => `D.optional(${it})`, undefined),
  orEmpty((it) => `D.nullable(${it})`, null),
  two((a, b) => `D.either(${a}, ${b})`, true),
  record((it) => `D.object({ ${it} })`),
  record((it) => `D.exact({ ${it} })`),
];

export const decodersOne: Dialect = {
  leaves: [
    ...sharedLeaves,
    leaf("D.map(D.string, (text) => new URL(text, 'a:/').href + '')", "a"),
    leaf("D.map(D.string, see)", "a"),
  ],
  makers: [
    ...sharedMakers,
    orEmpty((it) => `D.maybe(${it})`, null),
    two((a, b) => `D.tuple2(${a}, ${b})`, false),
    around((it) => `D.compose(D.unknown, ${it})`),
    around((it) => `D.describe(${it}, "a text")`),
    around(
      (it) => `D.nonEmptyArray(${it})`,
      (it) => [it, it],
    ),
    around(
      (it) => `D.dict(${it})`,
      (it) => ({ k: it, l: it }),
    ),
  ],
  runner: (name) => `D.guard(${name})`,
};

export const decodersTwo: Dialect = {
  leaves: [
    ...sharedLeaves,
    leaf("D.positiveInteger", 1),
    leaf("D.string.describe('a text')", "a"),
    leaf("D.nonEmptyArray(D.string)", ["a"]),
    leaf("D.inexact({ a: D.string })", { a: "a" }),
    leaf("D.string.reject((text) => (see(text) === 'a' ? null : 'no a'))", "a"),
    leaf("D.string.transform((text) => [BigInt(text)])", "1"),
    leaf("D.string.transform(see)", "a"),
    leaf("D.number.refine((n) => n > 0, 'too small')", 1),
  ],
  makers: [
    ...sharedMakers,
    around((it) => `D.unknown.pipe(${it})`),
    around((it) => `D.prep((value) => value, ${it})`),
    around((it) => `${it}.describe("a text")`),
    orEmpty((it) => `D.nullish(${it})`, null),
    orEmpty((it) => `D.optional(${it}, 7)`, undefined),
    orEmpty((it) => `D.nullable(${it}, () => [])`, null),
    two((a, b) => `D.tuple(${a}, ${b})`, false),
    tagged(
      (a, b) =>
        `D.taggedUnion("t", { A: D.object({ t: D.constant("A"), a: ${a} }), B: D.object({ t: D.constant("B"), b: ${b} }) })`,
    ),
  ],
  runner: (name) => `function (json) { return ${name}.verify(json); }`,
};

/** The dialect with a combinator of the program's own, which only JavaScript can write without types. */
export function withOwnCombinator(dialect: Dialect, record: string): Dialect {
  const maker = around(
    (it) =>
      `((key) => (item) => { const items = D.array(item); return D.${record}({ [key]: items }); })("a")(${it})`,
    (it) => ({ a: [it] }),
  );
  return { ...dialect, makers: [...dialect.makers, maker] };
}

/** Definitions `d0`, `d1` and so on, of which later ones may use earlier ones. */
export function libraryProgram(random: Random, name: string, dialect: Dialect, count: number) {
  const defined: Piece[] = [];
  const piece = (depth: number): Piece => {
    if (depth > 0 && !random.chance(5))
      return random.pick(dialect.makers)(random, () => piece(depth - 1));
    const index = random.below(defined.length);
    const isSmall = defined[index] && !/\bd\d/.test(defined[index].code);
    return isSmall && random.chance(5)
      ? { ...defined[index]!, code: `d${index}` }
      : random.pick(dialect.leaves);
  };
  while (defined.length < count) defined.push(piece(1 + random.below(3)));
  const lines = defined.map(
    ({ code }, index) =>
      `const d${index} = ${code};\nrunners.push(${dialect.runner(`d${index}`)});`,
  );
  return { source: `const D = require("${name}");\n${lines.join("\n")}`, samples: defined };
}

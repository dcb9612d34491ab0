import {
  around,
  array,
  leaf,
  orEmpty,
  record,
  scalars,
  seen,
  tagged,
  two,
  type Dialect,
} from "./dialect.ts";

const arrayFields = around(
  (it) => `D.fields((field) => field("0", ${it}), { allow: "array" })`,
  (it) => [it],
);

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
    two((a, b) => `D.intersection(D.intersection({ 0: ${a} }, {}), D.record({ 1: ${b} }))`, false),
    tagged((a) => `D.intersection({ a: D.optional(${a}) }, D.record({ t: D.string }))`),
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
  leaf("D.positiveInteger", -0),
  leaf("D.positiveNumber", 0),
  leaf("D.numericBoolean", 2),
  leaf("D.iso8601", "2020-01-02T03:04:05.6+01:00"),
  leaf("D.iso8601", "2020-13-02T03:04:05Z"),
  leaf("D.date", new Date(0)),
  leaf("D.instanceOf(Date)", new Date(NaN)),
  leaf("D.poja", [1]),
  leaf("D.email", "a@example.com"),
  leaf("D.email", '"A b"@[10.0.0.1]'),
  leaf("D.jsonArray", [1]),
  leaf('D.either(D.fail("never"), D.string)', "a"),
];

const sharedMakers = [
  array,
  around((it) => `D.lazy(() => ${it})`),
  orEmpty((it) => `D.optional(${it})`, undefined),
  orEmpty((it) => `D.nullable(${it})`, null),
  two((a, b) => `D.either(${a}, ${b})`, true),
  record((it) => `D.object({ ${it} })`),
  record((it) => `D.exact({ ${it} })`),
  record((it) => `D.inexact({ ${it} })`),
  around(
    (it) => `D.dict(${it})`,
    (it) => ({ k: it, l: it }),
  ),
  around(
    (it) => `D.mapping(${it})`,
    (it) => ({ k: it }),
  ),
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
    around((it) => `D.compose(${it}, D.predicate((value) => value !== 1, "one"))`),
    tagged(
      (a, b) =>
        `D.dispatch("t", { A: D.object({ t: D.constant("A"), a: ${a} }), B: D.object({ t: D.constant("B"), b: ${b} }) })`,
    ),
  ],
  runner: (name, index) =>
    index % 4 > 0
      ? `D.guard(${name})`
      : `(json) => { const result = ${name}(json); return result.isErr() ? no() : [result.unwrap()]; }`,
};

export const decodersTwo: Dialect = {
  leaves: [
    ...sharedLeaves,
    leaf("D.anyNumber", NaN),
    leaf("D.natural", 0),
    leaf("D.pojo", { a: 1 }),
    leaf("D.bigint", 1n),
    ...["uuid", "uuidv1", "uuidv4"].flatMap((name) =>
      [
        "123E4567-e89b-12d3-a456-426614174000",
        "123e4567-e89b-42d3-1456-426614174000",
        "00000000-0000-0000-0000-000000000000",
      ].map((it) => leaf(`D.${name}`, it)),
    ),
    leaf("D.identifier", "_a1"),
    leaf("D.numeric", "012"),
    leaf("D.hexadecimal", "aF0"),
    leaf("D.nanoid({ min: 1, max: 3 })", "a-_"),
    leaf("D.isoDateString", "2020-01-02T03:04:05Z"),
    leaf("D.datelike", "2020-01-02T03:04:05Z"),
    leaf('D.startsWith("a")', "ab"),
    leaf("D.between(0, 1)", 1),
    leaf("D.min(0, D.anyNumber)", NaN),
    leaf("D.sized(D.string, { size: 1 })", "a"),
    leaf("D.setFromArray(D.string)", ["a", "a"]),
    leaf("D.optional(D.array(D.string), [])", undefined),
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
    around(
      (it) => `D.record(${it})`,
      (it) => ({ k: it }),
    ),
    two(
      (a, b) => `D.select(D.unknown, (value) => (typeof value === "object" ? ${a} : ${b}))`,
      true,
    ),
    orEmpty((it) => `D.nullish(${it}, 7)`, null),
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
  runner: (name, index) =>
    [
      `(json) => { const result = ${name}.decode(json); return result.ok ? result.value : no(); }`,
      `(json) => ${name}.value(json) ?? no()`,
    ][index % 8] ?? `function (json) { return ${name}.verify(json); }`,
};

import { around, array, leaf, orEmpty, record, tagged, two, type Dialect } from "./dialect.ts";

const called = [leaf("D.string()", "a"), leaf("D.number()", 1), leaf("D.boolean()", true)];

/** Takes each of these in turn. */
const runners =
  (...ways: ((name: string) => string)[]): Dialect["runner"] =>
  (name, index) =>
    `(json) => { ${ways[index % ways.length]!(name)} }`;

export const jsonTypeValidation: Dialect = {
  leaves: [
    ...called,
    leaf("D.anyJson()", 1),
    leaf("D.object()", { a: 1 }),
    leaf("D.array()", [1]),
    leaf('D.constant("a")', "a"),
    leaf("D.constant(undefined)", undefined),
    leaf("D.Decoder.succeed(7)", 1),
    leaf("D.string().map(see)", "a"),
    leaf('D.number().where((n) => n > 0, "too small")', 1),
    leaf("D.constant([1])", [1]),
  ],
  makers: [
    array,
    around(
      (it) => `D.dict(${it})`,
      (it) => ({ k: it }),
    ),
    around((it) => `D.lazy(() => ${it})`),
    around((it) => `D.withDefault(7, ${it})`),
    around((it) => `D.withDefault([], ${it})`),
    around(
      (it) => `D.valueAt(["a", "b"], ${it})`,
      (it) => ({ a: { b: it } }),
    ),
    around((it) => `D.unknownJson().andThen((value) => (value === 1 ? D.fail("one") : ${it}))`),
    orEmpty((it) => `D.optional(${it})`, undefined),
    orEmpty((it) => `D.union(D.constant(null), ${it})`, null),
    two((a, b) => `D.oneOf(${a}, ${b})`, true),
    two((a, b) => `D.tuple([${a}, ${b}])`, false),
    tagged((a) => `D.intersection(D.object({ a: D.optional(${a}) }), D.object({ t: D.string() }))`),
    tagged((a) => `D.intersection(D.object({ t: D.string() }), D.object({ a: D.optional(${a}) }))`),

    record((it) => `D.object({ ${it} })`),
    record((it) => `D.Decoder.object({ ${it} })`),
  ],
  runner: runners(
    (name) => `return ${name}.runWithException(json);`,
    (name) => `const result = ${name}.run(json); return result.ok ? result.result : no();`,
    (name) => `const result = ${name}.run(json); if (result.ok) return result; throw result.error;`,
  ),
};

const runtypes = {
  leaves: [
    leaf("D.String", "a"),
    leaf("D.Number", 1),
    leaf("D.Boolean", true),
    leaf("D.Unknown", 1),
    leaf("D.Null", null),
    leaf("D.Undefined", undefined),
    leaf("D.Nullish", null),
    leaf('D.Literal("a")', "a"),
    leaf("D.InstanceOf(Date)", new Date(0)),
    leaf("D.Number.withConstraint((n) => n > 0)", 1),
    leaf('D.String.withConstraint((text) => see(text) === "a" || "no a")', "a"),
    leaf("D.Unknown.withGuard((value) => value !== 0)", 1),
    leaf('D.String.withBrand("Id")', "a"),
    leaf('D.Union(D.Literal("a"), D.Literal(1), D.Null)', 1),
  ],
  makers: [
    around(
      (it) => `D.Array(${it})`,
      (it) => [it, structuredClone(it)],
    ),
    around((it) => `D.Lazy(() => ${it})`),
    around((it) => `${it}.withConstraint((value) => see(value) !== 1)`),
    orEmpty((it) => `D.Union(D.Literal("u"), ${it})`, "u"),
    two((a, b) => `D.Tuple(${a}, ${b})`, false),
  ],
};

const optionally = (key: string, item: string) =>
  `"${key}": ${key < "c" ? item : `${item}.optional()`}`;

function records(name: string): Dialect["makers"] {
  return [
    record((it) => `D.${name}({ ${it} })`),
    record((it) => `D.${name}({ ${it} })`, optionally),
    record((it) => `D.${name}({ ${it} }).asPartial()`),
    record((it) => `D.${name}({ ${it}, z: D.String }).asReadonly().omit("z")`),
    record((it) => `D.${name}({ ${it}, z: D.String }).omit("z")`),
    orEmpty((it) => `D.${name}({ a: D.Optional(${it}) }).nullable()`, null),
    tagged(
      (a, b) =>
        `D.Union(D.${name}({ t: D.Literal("A"), a: ${a} }), D.${name}({ t: D.Literal("B"), b: ${b} }))`,
    ),
  ];
}

const checks = [
  (name: string) => `return ${name}.check(json);`,
  (name: string) => `return ${name}.guard(json) || no();`,
  (name: string) => `${name}.assert(json);`,
];

const results = (method: string) => [
  (name: string) =>
    `const result = ${name}.${method}(json); return result.success ? result.value : no();`,
  (name: string) =>
    `const { success, value } = ${name}.${method}(json); return success ? value : no();`,
];

export const runtypesSix: Dialect = {
  leaves: runtypes.leaves,
  makers: [
    ...runtypes.makers,
    ...records("Record"),
    record((it) => `D.Partial({ ${it} })`),
    around(
      (it) => `D.Dictionary(${it})`,
      (it) => ({ k: it }),
    ),
    tagged((a) => `D.Record({ a: D.Optional(${a}) }).And(D.Record({ t: D.String }))`),
  ],
  runner: runners(...checks, ...results("validate")),
};

export const runtypesSeven: Dialect = {
  leaves: [
    ...runtypes.leaves,
    leaf("D.String.withParser((text) => [see(text)])", "a"),
    leaf("D.Object({ a: D.Number.default(7) })", {}),
  ],
  makers: [
    ...runtypes.makers,
    ...records("Object"),
    record((it) => `D.Object({ ${it} }).exact()`),
    orEmpty((it) => `${it}.nullishable()`, undefined),
    around(
      (it) => `D.Record(D.String, ${it})`,
      (it) => ({ k: it }),
    ),
  ],
  runner: runners(...checks, ...results("inspect"), (name) => `return ${name}.parse(json);`),
};

export const superstruct: Dialect = {
  leaves: [
    ...called,
    leaf("D.integer()", 1),
    leaf("D.any()", 1),
    leaf("D.object()", { a: 1 }),
    leaf("D.array()", [1]),
    leaf("D.date()", new Date(0)),
    leaf('D.literal("a")', "a"),
    leaf('D.enums(["a", "b"])', "b"),
    leaf("D.pattern(D.string(), /^a/)", "a"),
    leaf("D.size(D.string(), 1, 2)", "a"),
    leaf("D.nonempty(D.array(D.string()))", ["a"]),
    leaf("D.min(D.number(), 0, { exclusive: true })", 1),
    leaf("D.max(D.integer(), 1)", 1),
    leaf('D.refine(D.string(), "a", (text) => see(text) === "a" || "no a")', "a"),
    leaf('D.refine(D.optional(D.number()), "odd", (n) => n !== 0)', undefined),
    leaf('D.define("one", (value) => value === 1)', 1),
    leaf('D.defaulted(D.string(), "none")', undefined),
    leaf("D.defaulted(D.array(D.string()), () => [])", undefined),
    leaf("D.trimmed(D.size(D.string(), 1))", " a "),
    leaf("D.coerce(D.number(), D.string(), (text) => parseFloat(text))", "1"),
    leaf("D.coerce(D.date(), D.union([D.string(), D.integer()]), (value) => new Date(value))", 1),
    leaf(
      'D.optional(D.dynamic((value) => (value === "a" ? D.string() : D.size(D.string(), 2))))',
      "a",
    ),
    leaf("D.set(D.string())", new Set(["a"])),
  ],
  makers: [
    array,
    around(
      (it) => `D.record(D.string(), ${it})`,
      (it) => ({ k: it }),
    ),
    around((it) => `D.lazy(() => ${it})`),
    orEmpty((it) => `D.optional(${it})`, undefined),
    orEmpty((it) => `D.nullable(${it})`, null),
    two((a, b) => `D.union([${a}, ${b}])`, true),
    two((a, b) => `D.tuple([${a}, ${b}])`, false),
    tagged((a) => `D.intersection([D.type({ a: D.optional(${a}) }), D.type({ t: D.string() })])`),
    record((it) => `D.object({ ${it} })`),
    record((it) => `D.type({ ${it} })`),
    record((it) => `D.partial(D.object({ ${it} }))`),
    record((it) => `D.omit(D.assign(D.type({ ${it} }), D.object({ z: D.string() })), ["z"])`),
  ],
  runner: runners(
    (name) => `return D.create(json, ${name});`,
    (name) => `return ${name}.create(json);`,
    (name) => `D.assert(json, ${name});`,
    (name) => `return ${name}.is(json) || no();`,
    (name) =>
      `const [error, value] = D.validate(json, ${name}); if (error) throw error; return value;`,
  ),
};

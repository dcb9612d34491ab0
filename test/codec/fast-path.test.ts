import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load, modes, outcome, type Codecs } from "./modes.ts";

/** A codec, to be built with either runtime, and inputs that it mostly accepts. */
interface Sample {
  build(C: Codecs, log: unknown[]): any;
  json: fc.Arbitrary<unknown>;
}

const keys = fc.constantFrom("a", "b", "c", "d", "e", "0", "__proto__", "toString", 'q"\n');
const stray = fc.constantFrom<unknown>(null, undefined, 1.5, -0, "x", true, [], [1], {}, { a: 1 });
const mostly = (json: fc.Arbitrary<unknown>) => fc.oneof({ arbitrary: json, weight: 9 }, stray);
const sample = (build: Sample["build"], json: Sample["json"]) => ({ build, json: mostly(json) });

const leaves = fc.constantFrom(
  ...["finite", "notNaN", "int", "int32", "safeInt", "number"].map((name) =>
    sample((C) => C[name], fc.constantFrom(0, 7, -3, 2 ** 31, 2 ** 53)),
  ),
  ...["string", "char", "anyDate"].map((name) => sample((C) => C[name], fc.constantFrom("1", "a"))),
  sample((C) => C.boolean, fc.boolean()),
  sample((C) => C.json, stray),
  sample((C) => C.constant(4), stray),
  sample((C) => C.literal("x", null), fc.constantFrom("x", null)),
);

const logged = (C: Codecs, log: unknown[]) => (value: unknown) => {
  log.push(value);
  return value === 7 ? C.fail("seven") : value;
};

const wrappers: ((C: Codecs, item: any, log: unknown[]) => unknown)[] = [
  ...["optional", "lenient", "required", "nullable", "option", "some"]
    .concat("orUndefined", "ifDefined", "evenIfAbsent")
    .map((name) => (C, item) => C[name](item)),
  (C, item) => C.lazy(() => item),
  (C, item) => C.unchanged(item),
  (C, item, log) => C.withError(item, (json) => ({ message: "own", json, at: log.push(json) })),
  (C, item, log) =>
    C.variant(
      { A: C.object({ a: item }) },
      { tag: "0", otherwise: item, error: (json) => ({ message: "worded", at: log.push(json) }) },
    ),
  (C, item) => C.pipe(item, C.lenient(C.int)),
  (C, item) => C.withDefault(item, [1], { onNull: true }),
  (C, item, log) => C.withDefault(item, () => log.push("default")),
  (C, item, log) => C.withFallback(item, () => log.push("fallback")),
  (C, item, log) => C.transform(item, { decode: logged(C, log), encode: (value) => value }),
  (C, item, log) => C.refine(item, logged(C, log), "falsy"),
  (C, item) =>
    C.codec(
      C.reader((r) => r.read(item)),
      item,
    ),
];

const members = (inner: fc.Arbitrary<Sample>) =>
  fc.uniqueArray(fc.tuple(keys, inner), { maxLength: 6, selector: ([key]) => key });

const objectJson = (entries: [string, Sample][]) =>
  fc
    .tuple(
      ...entries.map(([key, { json }]) => fc.option(fc.tuple(fc.constant(key), json), { freq: 8 })),
    )
    .map((pairs) => Object.fromEntries(pairs.filter((pair) => pair !== null)));

const built = (entries: [string, Sample][], C: Codecs, log: unknown[]) =>
  Object.fromEntries(entries.map(([key, item]) => [key, item.build(C, log)]));

const forms = fc.shuffledSubarray(["array", "tagged", "adjacent", "string"] as const);

/** What the function of a `build` may make of its parts. */
const layouts = fc.constantFrom<(parts: [string, unknown][], o: any, C: Codecs) => unknown>(
  (parts) => Object.fromEntries(parts),
  (parts) => parts.map(([, part]) => part).reverse(),
  (parts, o) => ({ TAG: 0, _0: Object.fromEntries(parts), fixed: o.fixed(1) }),
  (parts, o, C) => ({ all: parts.map(([, part]) => part ?? 0), rest: o.part(C.rest(C.json)) }),
  (parts) => (parts.length === 1 ? parts[0]![1] : Object.fromEntries(parts)),
);

const { samples } = fc.letrec<{ samples: Sample }>((tie) => {
  const inner = tie("samples");
  return {
    samples: fc.oneof(
      { maxDepth: 4, depthSize: "xlarge" },
      leaves,
      {
        weight: 4,
        arbitrary: fc
          .tuple(fc.constantFrom(...wrappers), inner)
          .map(([wrap, item]) => sample((C, log) => wrap(C, item.build(C, log), log), item.json)),
      },
      fc
        .tuple(fc.constantFrom("array", "list"), inner)
        .map(([name, item]) =>
          sample((C, log) => C[name](item.build(C, log)), fc.array(item.json, { maxLength: 3 })),
        ),
      fc
        .tuple(fc.boolean(), inner, inner)
        .map(([isTuple, a, b]) =>
          sample(
            (C, log) => (isTuple ? C.tuple : C.oneOf)(a.build(C, log), b.build(C, log)),
            isTuple ? fc.tuple(a.json, b.json) : fc.oneof(a.json, b.json),
          ),
        ),
      fc
        .tuple(
          members(inner),
          fc.constantFrom({}, { anyInput: true }, { arrays: true }, { unchecked: true }),
        )
        .map(([entries, options]) =>
          sample((C, log) => C.object(built(entries, C, log), options), objectJson(entries)),
        ),
      members(inner).map((entries) =>
        sample((C, log) => {
          const fields = entries.map(([key, item]) => C.field(key, item.build(C, log)));
          return C.fields([...fields, C.rest(C.json)]);
        }, objectJson(entries)),
      ),
      fc
        .tuple(members(inner), layouts, forms, fc.boolean())
        .map(([entries, layout, some, isCase]) =>
          sample(
            (C, log) => {
              const codecs = Object.entries(built(entries, C, log));
              const layOut = (o: any) =>
                layout(
                  codecs.map(([key, codec]) => [key, o.field(key, codec)]),
                  o,
                  C,
                );
              if (!isCase) return C.build(layOut);
              return C.variant({ A: layOut } as any, { forms: ["tagged", ...some] });
            },
            objectJson(entries).map((json) => ({ ...json, type: "A" })),
          ),
        ),
      fc.tuple(forms, inner, inner).map(([some, a, b]) =>
        sample(
          (C, log) =>
            C.variant(
              {
                N: 0,
                A: { TAG: 0, a: a.build(C, log) },
                B: { NAME: "b", VAL: [b.build(C, log), C.int] },
              },
              { forms: [...some, "array"] },
            ),
          fc.oneof(
            fc.constantFrom("N", ["N"], { type: "N" }),
            a.json.chain((x) =>
              fc.constantFrom(["A", x], { type: "A", a: x }, { type: "A", value: { a: x } }),
            ),
            b.json.chain((x) => fc.constantFrom(["B", x, 1], { type: "B", value: [x, 1] })),
          ),
        ),
      ),
    ),
  };
});

test("generated code and the interpreter agree on values, errors, text and side effects", () => {
  const counts = { accepted: 0, rejected: 0 };
  const cases = samples.chain((chosen) =>
    fc.tuple(fc.constant(chosen), fc.array(chosen.json, { minLength: 4, maxLength: 4 })),
  );
  const property = fc.property(cases, ([chosen, inputs]) => {
    const [interpreted, compiled] = modes.map(([, C]) => {
      const log: unknown[] = [];
      const codec: any = C.object({ k: chosen.build(C, log) });
      return inputs.map((k) => {
        const result = C.decode(codec, { k });
        counts[result.ok ? "accepted" : "rejected"]++;
        if (!result.ok) return { result, log };
        try {
          return {
            result,
            log,
            order: JSON.stringify(result),
            text: C.encodeString(codec, result.value as never),
          };
        } catch (thrown) {
          // A default of another type than its codec's cannot be written.
          return { result, log, thrown: (thrown as Error).name };
        }
      });
    });
    expect(compiled).toStrictEqual(interpreted);
  });
  fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 1500),
  });
  expect(Math.min(counts.accepted, counts.rejected)).toBeGreaterThan(2000);
});

describe("compiling", () => {
  const counting = (compile?: "never", refusal?: Error) => {
    const sources: string[] = [];
    const make = new Proxy(Function, {
      construct(target, args) {
        sources.push(args.at(-1));
        if (refusal) throw refusal;
        return new target(...args);
      },
    });
    return { C: load(compile, {}, make), sources };
  };
  const use = (C: Codecs, times: number, define: () => any) => {
    for (let n = 0; n < times; n++) expect(outcome(C, define(), { n })).toEqual({ n });
  };

  test("happens once for a codec that is used often", () => {
    const { C, sources } = counting();
    const codec = C.object({ n: C.int });
    use(C, 1000, () => codec);
    expect(sources).toHaveLength(1);
  });

  test("does not happen for codecs that are used once", () => {
    const { C, sources } = counting();
    use(C, 1000, () => C.object({ n: C.int }));
    expect(sources).toHaveLength(0);
  });

  test("happens once for a generic codec that is built for each long array", () => {
    const { C, sources } = counting();
    const json = Array.from({ length: 500 }, (_, n) => ({ n }));
    for (let round = 0; round < 20; round++) {
      expect(outcome(C, C.array(C.object({ n: C.int })), json)).toEqual(json);
    }
    expect(sources).toHaveLength(1);
  });

  test("is tried only once where it is forbidden, and never if so configured", () => {
    for (const [compile, attempts] of [
      [undefined, 1],
      ["never", 0],
    ] as const) {
      const { C, sources } = counting(compile, new EvalError("forbidden"));
      for (const codec of [C.object({ n: C.int }), C.object({ n: C.number })])
        use(C, 300, () => codec);
      expect(sources).toHaveLength(attempts);
    }
  });
});

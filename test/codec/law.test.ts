import { describe, expect, test } from "vitest";
import { Random } from "../support/random.ts";
import { modes, outcome, type Codecs } from "./modes.ts";

/** A codec, and a way to make a value of its type. */
interface Typed {
  readonly text: string;
  readonly codec: any;
  value(): unknown;
  /** It reads null as a value of its own. */
  readonly takesNull?: boolean;
}

const KEYS = ["a", "b", "c", "type", "value"];
const FORMS = ["array", "tagged", "adjacent", "string"] as const;

/** Any combination of the core that the types allow, sensible or not. */
function generate(C: Codecs, random: Random, depth: number): Typed {
  const leaf = (text: string, codec: unknown, ...values: unknown[]): Typed => ({
    text,
    codec,
    value: () => random.pick(values),
    takesNull: values.includes(null) || text === "constant",
  });
  if (depth === 0 || random.chance(5)) {
    const wrapped = C.transform(C.string, {
      decode: (id) => ({ id }),
      encode: (it: { id: string }) => it.id,
    });
    const counted = C.transform(C.string, {
      decode: (it) => it.length,
      encode: (n) => "x".repeat(n),
    });
    return random.pick([
      leaf("string", C.string, "", "a", "5", "2020-01-02T00:00:00.000Z"),
      leaf("int", C.int, 0, 5),
      leaf("number", C.number, 1.5, 5),
      leaf("boolean", C.boolean, true, false),
      leaf("date", C.date, new Date(5)),
      leaf("json", C.json, null, 5, "a", [1], { a: 1 }, { type: "A" }),
      leaf("literal", C.literal("a", 5), "a", 5),
      leaf("constant", C.constant("fixed"), "fixed"),
      leaf("wrapped", wrapped, { id: "a" }),
      leaf("counted", counted, 0, 5),
    ]);
  }
  const next = () => generate(C, random, depth - 1);
  const item = next();
  const items = [item, ...Array.from({ length: random.below(3) }, next)];
  const texts = items.map((it) => it.text).join(", ");
  const around = (
    name: string,
    codec: unknown,
    value = item.value,
    takesNull = item.takesNull,
  ) => ({
    text: `${name}(${item.text})`,
    codec,
    value,
    takesNull,
  });
  const or = (other: unknown) => () => (random.chance(3) ? other : item.value());
  const several = <T>(make: () => T) => Array.from({ length: random.below(3) }, make);

  const record = (): Typed => {
    const members = items.map((it, index) => ({ it, name: KEYS[index]!, key: random.pick(KEYS) }));
    const renames = random.chance(2);
    const codec = C.object(
      Object.fromEntries(
        members.map(({ it, name, key }) => [name, renames ? C.field(key, it.codec) : it.codec]),
      ),
    );
    const [name, wrap] = random.pick([
      ["object"],
      ["object"],
      ["keepUnknown", C.keepUnknown],
      ["rejectUnknown", C.rejectUnknown],
    ] as any[]);
    return {
      text: `${name}(${renames ? `${members.map((it) => it.key)}: ` : ""}${texts})`,
      codec: wrap ? wrap(codec) : codec,
      value: () => Object.fromEntries(members.map(({ it, name: key }) => [key, it.value()])),
    };
  };

  const variant = (): Typed => {
    const cases = items.map((it, index) => {
      const kind = random.chance(6) ? {} : { kind: random.chance(8) ? 0 : index };
      const slot = random.pick(["_0", "_0", "value", "a", "none"]);
      const member =
        slot === "a" && random.chance(2) ? C.field(random.pick(KEYS), it.codec) : it.codec;
      return slot === "none"
        ? { template: `case ${index}`, value: () => `case ${index}`, slot }
        : {
            template: { ...kind, [slot]: member },
            value: () => ({ ...kind, [slot]: it.value() }),
            slot,
          };
    });
    const tags = Object.fromEntries(
      cases.map((_, index) => [index, random.chance(8) ? "T0" : `T${index}`]),
    );
    const forms = random.some(FORMS, 3);
    const otherwise = random.chance(5) ? C.constant("unknown") : undefined;
    return {
      text: `variant(${forms}; ${Object.values(tags)}; ${cases.map((it) => it.slot)}; ${texts})`,
      codec: C.variant({ ...cases.map((it) => it.template) } as any, {
        forms,
        tags,
        ...(otherwise && { otherwise }),
      }),
      value: () => (otherwise && random.chance(4) ? "unknown" : random.pick(cases).value()),
    };
  };

  // One null cannot stand for two values. The legacy libraries did that, so it is not refused.
  const ofNull = item.takesNull
    ? []
    : [
        () => around("nullable", C.nullable(item.codec), or(null), true),
        () => around("option", C.option(item.codec), or(undefined), true),
      ];
  return random.pick<() => Typed>([
    ...ofNull,
    () => around("optional", C.optional(item.codec), or(undefined), true),
    () => around("lenient", C.lenient(item.codec), or(undefined), true),
    () => around("required", C.required(item.codec)),
    () =>
      around(
        "lazy",
        C.lazy(() => item.codec),
      ),
    () =>
      around(
        "refine",
        C.refine(item.codec, () => true),
      ),
    () => around("withError", C.withError(item.codec, "own")),
    () => around("array", C.array(item.codec), () => several(item.value), false),
    () => around("at", C.at(["a", "b"], item.codec), item.value, false),
    () =>
      around(
        "dict",
        C.dict(item.codec),
        () => Object.fromEntries(several(() => [random.pick(KEYS), item.value()])),
        false,
      ),
    () => ({
      text: `tuple(${texts})`,
      codec: C.tuple(...items.map((it) => it.codec)),
      value: () => items.map((it) => it.value()),
    }),
    () => ({
      text: `oneOf(${texts})`,
      codec: C.oneOf(...items.map((it) => it.codec)),
      value: () => random.pick(items).value(),
      takesNull: items.some((it) => it.takesNull),
    }),
    record,
    record,
    variant,
    variant,
  ])();
}

const REFUSAL = /^(Cannot encode|Case .* cannot take the form)/;
const CODECS = Number(process.env.RECODEC_LAW_CODECS ?? 4000);

describe.each(modes)("%s", (_, C) => {
  test("a generated codec reads back what it writes, or refuses to write it", () => {
    const counts = { codecs: 0, written: 0, refused: 0 };
    const refusing = <T>(step: () => T, label = ""): T | undefined => {
      try {
        return step();
      } catch (error: any) {
        if (!REFUSAL.test(error.message))
          throw new Error(`${label}: ${error.stack}`, { cause: error });
        return undefined;
      }
    };
    for (let seed = 1; seed <= CODECS; seed++) {
      const typed = refusing(() => generate(C, new Random(seed * 7919), 3));
      if (!typed) continue;
      counts.codecs++;
      for (let run = 0; run < 6; run++) {
        const value = typed.value();
        const text = refusing(() => C.encodeString(typed.codec, value), `${seed} ${typed.text}`);
        counts[text === undefined ? "refused" : "written"]++;
        if (text !== undefined)
          expect(C.decodeString(typed.codec, text), `${seed} ${typed.text} wrote ${text}`).toEqual({
            ok: true,
            value,
          });
      }
    }
    if (process.env.RECODEC_LAW_CODECS) console.log(counts);
    // To refuse everything would keep the law too.
    expect(counts.codecs).toBeGreaterThan(CODECS * 0.7);
    expect(counts.written).toBeGreaterThan(counts.refused * 4);
  });

  test("oneOf writes with the member that reads back", () => {
    const date = C.transform(C.string, {
      decode: (it) => new Date(it),
      encode: (it) => it.toJSON?.(),
    });
    expect(C.encodeString(C.oneOf(date, C.int), 5)).toBe("5");
    const [small, large] = [C.object({ a: C.int }), C.object({ a: C.int, b: C.int })];
    expect(() => C.encode(C.oneOf(small, large), { a: 1, b: 2 })).toThrow("Put the narrower first");
    expect(C.encodeString(C.oneOf(large, small), { a: 1, b: 2, other: 3 } as any)).toBe(
      '{"a":1,"b":2}',
    );
    expect(C.encodeString(C.oneOf(C.rejectUnknown(small), large), { a: 1, b: 2 })).toBe(
      '{"a":1,"b":2}',
    );
    expect(C.encodeString(C.oneOf(C.writer(String), C.writer(Number)), 1)).toBe('"1"');
  });

  test("a value that would be lost to a shared tag or key is refused", () => {
    const tags = C.variant({ A: "a", B: "b" }, { forms: ["string"], tags: { B: "A" } });
    expect(C.encode(tags, "a")).toBe("A");
    expect(() => C.encode(tags, "b")).toThrow('two cases have the tag "A"');
    const keys = C.object({
      a: C.field("k", C.optional(C.int)),
      b: C.field("k", C.optional(C.int)),
    });
    expect(C.encode(keys, { a: 1, b: 1 })).toEqual({ k: 1 });
    for (const value of [{ a: 1, b: 2 }, { a: 1 }, { b: 1 }])
      expect(() => C.encode(keys, value)).toThrow('two members differ on "k"');
    const rest = C.object({ id: C.int, rest: C.rest(C.int) });
    expect(() => C.encode(rest, { id: 1, rest: { id: 2 } })).toThrow('"id" of a rest');
  });

  test("an inline member that would read its siblings' keys is refused", () => {
    const inner = C.object({ x: C.int });
    for (const member of [C.rejectUnknown(inner), C.keepUnknown(inner), C.dict(C.int)]) {
      const codec = C.object({ a: C.inline(member), id: C.int });
      expect(() => C.encode(codec, { a: { x: 1 }, id: 1 })).toThrow('with the key "id"');
    }
    const all = C.object({ id: C.int, all: C.inline(C.dict(C.int)) });
    expect(C.encode(all, { id: 1, all: { id: 1, x: 2 } })).toEqual({ id: 1, x: 2 });
  });

  test("a value of no case is named", () => {
    const codec = C.variant({ A: { kind: "a" } }, { otherwise: C.constant("unknown") });
    expect(() => C.encode(codec, "unknown")).toThrow("Give the value a case of its own");
    expect(() => C.encode(codec, { kind: "b" } as any)).toThrow(
      '{ kind: "b" }: the variant has no case',
    );
  });

  test("a dictionary does not get the tag beside it", () => {
    const env = C.dict(C.string);
    const json = { type: "env", a: "1" };
    expect(outcome(C, C.variant({ env }), json)).toEqual({ a: "1" });
    expect(outcome(C, C.variant({ env: { _0: C.lazy(() => env) } }), json)).toEqual({
      _0: { a: "1" },
    });
    expect(outcome(C, C.variant({ env: { all: C.inline(C.json) } }), json)).toEqual({ all: json });
    expect(() => C.encode(C.variant({ env }), { type: "env" })).toThrow("named as the tag");
  });

  test("an array cannot leave an item out", () => {
    const codec = C.variant({ A: { kind: "a", n: C.optional(C.int) } }, { forms: ["array"] });
    expect(() => C.encode(codec, { kind: "a" })).toThrow("Use option");
    expect(C.encodeString(C.array(C.lenient(C.int)), [undefined])).toBe("[null]");
    expect(C.encodeString(C.array(C.unchecked), [undefined])).toBe("[null]");
  });

  test("keepUnknown keeps a key that is named like a renamed member", () => {
    const codec = C.keepUnknown(C.object({ name: C.field("full_name", C.string) }));
    const value = C.decodeOrThrow(codec, { full_name: "Ada", name: "ada" });
    expect(value.name).toBe("Ada");
    expect(C.encode(codec, { ...value, name: "Bo" })).toEqual({ full_name: "Bo", name: "ada" });
  });

  test("a recursive oneOf reads and writes each level a bounded number of times", () => {
    let reads = 0;
    const inner = C.lazy(() => C.refine(tree, () => ++reads));
    const tree: any = C.oneOf(
      C.object({ next: inner, a: C.int }),
      C.object({ next: inner, b: C.int }),
      C.int,
    );
    const nested = (leaf: unknown) =>
      Array.from({ length: 200 }).reduce((next) => ({ next, b: 1 }), leaf);
    expect(outcome(C, tree, nested(0))).toEqual(nested(0));
    expect(reads).toBeLessThan(10_000);
    const failure = C.decode(tree, nested("x"));
    expect(JSON.stringify(failure, (key, it) => (key === "got" ? 0 : it)).length).toBeLessThan(5e6);
    const shallow = Array.from({ length: 40 }).reduce((next) => ({ next, b: 1 }), 0);
    expect(C.encode(tree, shallow)).toEqual(shallow);
  });

  test("a reader that catches gives a Result, and its old callers their exception", () => {
    const first = C.reader((r) => (r.json as any).a[0], { catches: true });
    expect(C.decode(first, {}).ok).toBe(false);
    expect(() => C.decodeOrThrow(first, {})).toThrow(TypeError);
  });

  test("check and withError take a message", () => {
    const text = C.check(C.withError(C.string, "no text"), (it) => it.length <= 3, "too long");
    expect(() => C.decodeOrThrow(text, 1)).toThrow(new Error("no text"));
    expect(() => C.decodeOrThrow(text, "four")).toThrow(new Error("too long"));
    expect(C.encode(text, C.decodeOrThrow(text, "one"))).toBe("one");
  });
});

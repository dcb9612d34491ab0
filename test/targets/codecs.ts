// Seeded codecs on recodec's runtime, as source, each with a way to make an input that it may accept.
import type { Piece, Random } from "../support/random.ts";

const keys = ["a", "b", "c", "x-y", "0", "json", "value", "length", "keys"];

/** `log` is an effect, `Own` is the user's error, and `Other` is an exception that is no failure. */
export const prelude = `import * as C from "recodec/codec";
export const effects = [];
export class Own extends Error {}
export class Other extends Error {}
function log(label, value) {
  effects.push(label);
  return value;
}
`;

const scalars: readonly (readonly [string, ...unknown[]])[] = [
  ["string", "a", ""],
  ["boolean", true],
  ["number", 1.5, Infinity],
  ["int", 2 ** 60, -0],
  ["safeInt", 3],
  ["int32", -4],
  ["finite", 0.5],
  ["notNaN", 2],
  ["wrappingInt", 2 ** 31],
  ["json", null, { a: 1 }],
  ["unchecked", 1],
  ["unit", 0],
  ["char", "c"],
  ["date", "2020-01-02"],
  ["anyDate", "2020-01-02"],
  ["isoDate", "2020-01-02T03:04:05Z"],
  ['literal("a", "b")', "a", "b"],
  ["literal(1, null)", 1, null],
  ["literal(undefined)", undefined],
  ['constant("fixed")', 1],
  ["nullAs(7)", null],
];

const wrappers =
  `nullable option optional orAbsent lenient required some maybe orUndefined ifDefined ifPresent
evenIfAbsent asIs unchanged catching rejectBuiltIns nullish falseable optionOrAbsent optionalOrNull`.split(
    /\s+/,
  );

export class Codecs {
  readonly #random: Random;
  readonly #named: Piece[] = [];
  #labels = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  /** Later codecs may refer to this one. */
  named(name: string): Piece {
    const piece = this.#any(3);
    if (this.#named.length < 40) this.#named.push({ ...piece, code: name });
    return piece;
  }

  #any(depth: number): Piece {
    const random = this.#random;
    if (depth === 0 || random.chance(6)) {
      if (depth < 3 && this.#named.length > 0 && random.chance(8)) return random.pick(this.#named);
      const [name, ...values] = random.pick(scalars);
      return { code: `C.${name}`, sample: () => random.pick(values) };
    }
    const next = () => this.#any(depth - 1);
    return random
      .pick([
        this.#wrapped,
        this.#wrapped,
        this.#computed,
        this.#container,
        this.#object,
        this.#object,
        this.#variant,
      ])
      .call(this, next);
  }

  #wrapped(next: () => Piece): Piece {
    const random = this.#random;
    const { code, sample } = next();
    const forms = [
      ...random.some(wrappers, 8).map((name) => `C.${name}(${code})`),
      `C.orUndefined(${code}, 5)`,
      `C.withDefault(${code}, ${random.pick(["5", "[]", "undefined"])})`,
      `C.withFallback(${code}, ${random.pick(["null", "{ a: [] }", '() => log("fallback", 1)'])})`,
      `C.lazy(() => ${code})`,
    ];
    return {
      code: random.pick(forms),
      sample: () => (random.chance(5) ? random.pick([null, undefined]) : sample()),
    };
  }

  #computed(next: () => Piece): Piece {
    const [{ code, sample }, other] = [next(), next()];
    const label = `"${this.#labels++}"`;
    const forms = [
      `C.map(${code}, (value) => [value])`,
      `C.map(${code}, (value) => log(${label}, value))`,
      `C.map(${code}, (value) => { if (!value) throw new Other(${label}); return value; })`,
      `C.map(${code}, (value) => value || C.fail("said " + ${label}))`,
      `C.transform(${code}, { decode: (value) => [value], encode: (list) => list[0] })`,
      `C.refine(${code}, (value) => value !== "")`,
      `C.refine(${code}, (value) => log(${label}, value), "said so")`,
      `C.constrain(${code}, (value) => value !== null || "said no")`,
      `C.check(${code}, Boolean, () => new Own(${label}))`,
      `C.withError(${code}, () => new Own(${label}))`,
      `C.withError(${code}, (json) => new Own(typeof json))`,
      `C.withError(${code}, ${label})`,
      `C.when((json) => json !== null, ${code}, 0)`,
      `C.andThen(${code}, (value) => (value ? C.json : ${other.code}))`,
      `C.pipe(C.unchanged(${code}), ${this.#random.chance(2) ? code : other.code})`,
      `C.oneOf(${other.code}, ${code})`,
      `C.oneOf(${code}, ${other.code})`,
      `C.reader((r) => log(${label}, r.read(${code})))`,
      `C.reader((r) => { if (r.json === "") return r.fail(new Own(${label})); return r.read(${code}); }, { catches: true })`,
      `C.fromThrowing((json) => C.decodeOrThrow(${code}, json))`,
      `C.fromGuard((json) => { if (!json) throw new Own(${label}); return json; })`,
    ];
    return { code: this.#random.pick(forms), sample };
  }

  #container(next: () => Piece): Piece {
    const [{ code, sample }, other] = [next(), next()];
    const two = () => [sample(), sample()];
    const keyed = () =>
      Object.fromEntries(
        this.#random.some(["b", "a", "__proto__"], 3).map((key) => [key, sample()]),
      );
    return this.#random.pick<Piece>([
      ...["array", "array", "list", "pairList"].map((name) => ({
        code: `C.${name}(${code})`,
        sample: two,
      })),
      { code: `C.dict(${code})`, sample: keyed },
      { code: `C.dict(${code}, { arrays: true, except: ["a"] })`, sample: keyed },
      { code: `C.entries(${code})`, sample: keyed },
      { code: `C.tuple(${code}, ${other.code})`, sample: () => [sample(), other.sample()] },
      { code: `C.at(["a", "b"], ${code})`, sample: () => ({ a: { b: sample() } }) },
      {
        code: `C.at(["a", "b"], ${code}, { unchecked: true })`,
        sample: () => ({ a: { b: sample() } }),
      },
      {
        code: `C.reader((r) => [r.at(["a", "b"], ${code}), r.field("c", ${other.code})])`,
        sample: () => ({ a: { b: sample() }, c: other.sample() }),
      },
    ]);
  }

  #object(next: () => Piece): Piece {
    const random = this.#random;
    const members = random
      .some(keys, 3)
      .map((key) => ({ key, ...next(), name: random.chance(5) ? `my ${key}` : key }));
    const entries = members.map(
      ({ key, name, code }) => `"${name}": ${name === key ? code : `C.field("${key}", ${code})`}`,
    );
    const options = random.chance(4)
      ? `, { ${random.pick(["anyInput", "arrays", "unchecked"])}: true }`
      : "";
    const object = `C.object({ ${entries.join(", ")} }${options})`;
    const forms = [
      ...Array<string>(6).fill(object),
      `C.object({ ${entries.join(", ")}, whole: C.inline(${random.pick(["C.json", object])}) })`,
      `C.readingFirst(["${members.at(-1)!.name}"], { ${entries.join(", ")} }${options})`,
      `C.fields([${members.map(({ key, code }) => `C.field("${key}", ${code})`).join(", ")}])`,
      `C.rejectUnknown(${object}${random.pick(["", ", { first: true }", ", { inputOrder: true }"])})`,
      `C.${random.pick(["keepUnknown", "withoutUndefined", "exhaustive"])}(${object})`,
    ];
    const sample = () =>
      Object.fromEntries(
        members.toReversed().flatMap((it) => (random.chance(6) ? [] : [[it.key, it.sample()]])),
      );
    return { code: random.pick(forms), sample };
  }

  #variant(next: () => Piece): Piece {
    const random = this.#random;
    const [a, b, c] = [next(), next(), next()];
    const forms = random.pick([
      ["array"],
      ["adjacent"],
      ["string", "array"],
      ["array", "tagged"],
      ["tagged"],
    ]);
    const pair =
      forms.join() === "tagged" ? "" : `, Pair: { TAG: 1, _0: ${b.code}, _1: ${c.code} }`;
    const option = random.pick([
      "",
      "",
      ", anyLength: true",
      ", otherwise: C.json",
      ', unknownTag: (tag) => log("unknown", "said " + tag)',
      ', tags: { None: ["None", "none"] }',
      ', error: () => new Own("no case")',
    ]);
    const inputs = {
      string: [() => "None", () => "other"],
      array: [
        () => ["None"],
        () => ["One", a.sample()],
        () => ["Pair", b.sample(), c.sample()],
        () => ["other"],
      ],
      tagged: [() => ({ type: "none" }), () => ({ type: "One", size: a.sample() })],
      adjacent: [
        () => ({ type: "None" }),
        () => ({ type: "One", value: { size: a.sample() } }),
        () => ({ type: "Pair", value: [b.sample(), c.sample()] }),
      ],
    };
    return {
      code: `C.variant({ None: 0, One: { TAG: 0, size: ${a.code} }${pair} }, { forms: ${JSON.stringify(forms)}${option} })`,
      sample: () => random.pick(inputs[random.pick(forms)])(),
    };
  }
}

import fc from "fast-check";

/** A type as it is written, and the source of values of it. `depth` bounds recursion. */
export interface Sample {
  readonly type: string;
  readonly value: (depth: number) => string;
}

export function dice(seed: number) {
  const rolls = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 20_000 });
  let next = 0;
  const below = (n: number) => rolls[next++ % rolls.length]! % n;
  const pick = <T>(items: readonly T[]) => items[below(items.length)]!;
  const some = <T>(least: number, most: number, make: (index: number) => T) =>
    Array.from({ length: least + below(most - least + 1) }, (_, index) => make(index));
  return { below, pick, some };
}

/** A module of `count` types, each with `write`, `read` and `values`, for one compiler's syntax. */
export function rescriptTypes(seed: number, count: number, major: number): string {
  const { below, pick, some } = dice(seed);
  const leaf = (type: string, ...values: string[]): Sample => ({ type, value: () => pick(values) });
  const known: Sample[] = [];
  const leaves = [
    leaf("int", "0", "-7", "2147483647"),
    leaf("float", "0.5", "-1e21", "3."),
    leaf("string", '""', '"a\\"b"', '"TAG"'),
    leaf("bool", "true", "false"),
    leaf("unit", "()"),
  ];
  const items = (item: Sample, depth: number) =>
    some(0, depth > 0 ? 3 : 0, () => item.value(depth - 1));
  const option = (item: Sample): Sample => ({
    type: `option<${item.type}>`,
    value: (depth) => (depth <= 0 || below(3) === 0 ? "None" : `Some(${item.value(depth - 1)})`),
  });
  const anyType = (level: number): Sample => {
    if (level === 0) return pick(known.length > 0 && below(2) ? known : leaves);
    const [a, b] = [anyType(below(level)), anyType(below(level))];
    return pick<Sample>([
      option(a),
      option(option(a)),
      { type: `array<${a.type}>`, value: (d) => `[${items(a, d).join(", ")}]` },
      { type: `list<${a.type}>`, value: (d) => `list{${items(a, d).join(", ")}}` },
      {
        type: `Js.Dict.t<${a.type}>`,
        value: (d) =>
          `Js.Dict.fromArray([${items(a, d)
            .map((it, i) => `("k${i}", ${it})`)
            .join(", ")}])`,
      },
      { type: `(${a.type}, ${b.type})`, value: (d) => `(${a.value(d - 1)}, ${b.value(d - 1)})` },
      {
        type: `result<${a.type}, ${b.type}>`,
        value: (d) => (below(2) ? `Ok(${a.value(d - 1)})` : `Error(${b.value(d - 1)})`),
      },
      {
        type: `[#1 | #"7 up"(${a.type}) | #pair(int, ${b.type})]`,
        value: (d) =>
          pick([
            () => "#1",
            () => `#"7 up"(${a.value(d - 1)})`,
            () => `#pair(1, ${b.value(d - 1)})`,
          ])(),
      },
      { type: `box<${a.type}>`, value: (d) => `{boxed: ${a.value(d - 1)}}` },
    ]);
  };
  const record = (prefix: string, member: () => Sample, plain: boolean): Sample => {
    const fields = some(1, 4, (index) => ({
      name: `${prefix}_${index}`,
      renamed: !plain && below(4) === 0,
      optional: !plain && major >= 10 && index > 0 && below(4) === 0,
      sample: member(),
    }));
    const declared = fields.map(
      (it) =>
        `${it.renamed ? `@as("${it.name}!") ` : ""}${it.name}${it.optional ? "?" : ""}: ${it.sample.type}`,
    );
    // Compilers differ in which literal Nones they leave out of a record with optional fields.
    const given = (d: number) =>
      fields
        .filter((it) => !it.optional || below(2))
        .map((it) => `${it.name}: hide(${it.sample.value(d - 1)})`);
    return { type: `{${declared.join(", ")}}`, value: (d) => `{${given(d).join(", ")}}` };
  };
  const variant = (index: number, member: () => Sample): Sample => {
    const cases = some(1, 5, (n): Sample => {
      const name = `C${index}_${n}`;
      const attribute = major >= 11 && below(4) === 0 ? `@as(${pick([n, `"c${n}"`])}) ` : "";
      const args = pick([
        () => [],
        () => some(1, 3, member),
        () => [record(`i${index}_${n}`, member, major < 11)],
      ])();
      const around = (parts: string[]) =>
        parts.length > 0 ? `${name}(${parts.join(", ")})` : name;
      return {
        type: attribute + around(args.map((it) => it.type)),
        value: (d) => around(args.map((it) => it.value(d - 1))),
      };
    });
    return {
      type: `| ${cases.map((it) => it.type).join(" | ")}`,
      value: (d) => pick(cases).value(d),
    };
  };
  const declarations = Array.from({ length: count }, (_, index) => {
    const self: Sample = { type: `t${index}`, value: (depth) => body.value(depth) };
    let recurs = false;
    const member = () => (below(8) === 0 ? ((recurs = true), option(self)) : anyType(below(3)));
    const body = pick([
      () => record(`f${index}`, member, false),
      () => variant(index, member),
      () => anyType(2),
    ])();
    if (body.value(3).length < 200) known.push(self);
    return entry(
      index,
      `type ${recurs ? "rec " : ""}t${index} = ${body.type}`,
      some(5, 5, () => body.value(5)),
    );
  });
  const edges = [
    ["array<option<int>>", "[None, Some(1), None]"],
    [
      "option<option<option<unit>>>",
      "None",
      "Some(None)",
      "Some(Some(None))",
      "Some(Some(Some()))",
    ],
    ["list<option<int>>", "Belt.List.makeBy(2000, i => mod(i, 2) == 0 ? None : Some(i))"],
  ].map(([type, ...values], n) => entry(count + n, `type t${count + n} = ${type}`, values));
  const preamble = `let hide = (value: 'a): 'a => (%raw("it => it"))(value)\ntype box<'a> = {boxed: 'a}\n`;
  return [preamble, ...declarations, ...edges].join("\n");
}

function entry(index: number, declaration: string, values: readonly string[]): string {
  return `${declaration}
let write${index} = (value: t${index}) => Js.Json.serializeExn(value)
let read${index} = (text): t${index} => Js.Json.deserializeUnsafe(text)
let values${index}: array<t${index}> = [${values.join(", ")}]
`;
}

/** The same in TypeScript. `read` and `write` give the calls on `text` and `value`. */
export function typescriptTypes(
  seed: number,
  count: number,
  read: string,
  write: string,
  holes: boolean,
): string {
  const { below, pick, some } = dice(seed);
  const leaf = (type: string, ...values: string[]): Sample => ({ type, value: () => pick(values) });
  const known: Sample[] = [];
  const leaves = [
    leaf("number", "0", "-1.5"),
    leaf("string", '""', '"a"'),
    leaf("boolean", "true", "false"),
    leaf('("on" | 2 | null)', '"on"', "2", "null"),
    leaf("Tone", "Tone.Low", "Tone.High"),
    leaf("Step", "Step.One", "Step.Two"),
    leaf("unknown", "[1]", "{ a: null }"),
  ];
  const or = (item: Sample, empty: string): Sample => ({
    type: `(${item.type} | ${empty})`,
    value: (d) => (d <= 0 || below(3) === 0 ? empty : item.value(d - 1)),
  });
  const object = (member: () => Sample, tag = "", prefix = "f"): Sample => {
    const fields = some(1, 3, (n) => ({
      name: prefix + n,
      mark: pick(["", "", "?"]),
      sample: member(),
    }));
    const given = (d: number) =>
      fields
        .filter((it) => !it.mark || below(2))
        .map((it) => `${it.name}: ${it.sample.value(d - 1)}`);
    return {
      type: `{ ${tag}${fields.map((it) => `${it.name}${it.mark}: ${it.sample.type}`).join(", ")} }`,
      value: (d) => `{ ${tag}${given(d).reverse().join(", ")} }`,
    };
  };
  const anyType = (level: number): Sample => {
    if (level === 0) return pick(known.length > 0 && below(2) ? known : leaves);
    const [a, b] = [anyType(below(level)), anyType(below(level))];
    const items = (d: number) => some(0, d > 0 ? 2 : 0, () => a.value(d - 1));
    return pick<Sample>([
      or(a, holes ? "undefined" : "null"),
      { type: `Array<${a.type}>`, value: (d) => `[${items(d).join(", ")}]` },
      {
        type: `Record<string, ${a.type}>`,
        value: (d) =>
          `{ ${items(d)
            .map((it, i) => `k${i}: ${it}`)
            .join(", ")} }`,
      },
      { type: `[${a.type}, ${b.type}]`, value: (d) => `[${a.value(d - 1)}, ${b.value(d - 1)}]` },
      { type: `(${a.type} | ${b.type})`, value: (d) => pick([a, b]).value(d - 1) },
      { type: `Box<${a.type}>`, value: (d) => `{ id: 1, boxed: ${a.value(d - 1)} }` },
      object(() => a),
    ]);
  };
  const declarations = Array.from({ length: count }, (_, index) => {
    const self: Sample = { type: `T${index}`, value: (depth) => body.value(depth) };
    const member = () => (below(8) === 0 ? or(self, "null") : anyType(below(3)));
    const union = (cases: Sample[]): Sample => ({
      type: cases.map((it) => it.type).join(" | "),
      value: (d) => pick(cases).value(d),
    });
    const body = pick([
      () => object(member),
      () => union(some(2, 3, (n) => object(member, `kind: "k${n}", `))),
      () => object(() => anyType(2)),
    ])();
    if (body.value(3).length < 200) known.push(self);
    return `type T${index} = ${body.type};
export const write${index} = (value: T${index}) => ${write};
export const read${index} = (text: string) => ${read} as T${index};
export const values${index}: T${index}[] = [${some(5, 5, () => body.value(5)).join(", ")}];
`;
  });
  return `enum Tone { Low = "low", High = "high" }
enum Step { One, Two }
interface Base { id: number }
interface Box<T> extends Base { boxed: T }
${declarations.join("\n")}`;
}

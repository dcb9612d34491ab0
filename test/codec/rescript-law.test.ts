import { expect, test } from "vitest";
import { Random } from "../support/random.ts";
import { rescriptProject } from "../toolchains/sandbox.ts";

/** A ReScript type with its codec, and a way to write a value of it. */
interface Typed {
  readonly type: string;
  readonly codec: string;
  value(): string;
  readonly isOption?: boolean;
}

/** Declares a type and a codec for each record and variant that it makes. */
function generate(random: Random, declarations: string[], depth: number): Typed {
  const leaf = (type: string, ...values: string[]): Typed => ({
    type,
    codec: `C.${type}`,
    value: () => random.pick(values),
  });
  if (depth === 0 || random.chance(5))
    return random.pick([
      leaf("int", "0", "7"),
      leaf("float", "1.5"),
      leaf("string", '""', '"a"'),
      leaf("bool", "true", "false"),
    ]);
  const next = () => generate(random, declarations, depth - 1);
  const items = [next(), ...Array.from({ length: random.below(3) }, next)];
  const item = items[0]!;
  const name = `t${declarations.length}`;
  const several = (make: () => string) => Array.from({ length: random.below(3) }, make).join(", ");
  const declared = (type: string, codec: string, value: () => string): Typed => {
    declarations.push(`type ${name} = ${type}\nlet ${name} = ${codec}`);
    return { type: name, codec: name, value };
  };
  const key = (index: number) => (random.chance(8) ? "k0" : `k${index}`);
  /** Reads a part as it is, or through an option and a default. */
  const read = (call: (codec: string) => string, it: Typed) =>
    random.chance(4) ? `${call(`C.optional(${it.codec})`)}->getOr(${it.value()})` : call(it.codec);

  const record = () =>
    declared(
      `{${items.map((it, n) => `${name}_${n}: ${it.type}`).join(", ")}}`,
      `C.object(o => {${items.map((it, n) => `${name}_${n}: ${read((codec) => `o->C.field("${key(n)}", ${codec})`, it)}`).join(", ")}})`,
      () => `{${items.map((it, n) => `${name}_${n}: ${it.value()}`).join(", ")}}`,
    );
  const variant = () => {
    const cases = items.map((it, n) => ({
      it,
      tag: `${name.toUpperCase()}_${n}`,
      isBare: random.chance(4),
    }));
    const entries = cases.map(
      ({ it, tag, isBare }, n) =>
        `C.case("${key(n)}", ${isBare ? `_ => ${tag}` : `o => ${tag}(${read((codec) => `o->C.arg(${codec})`, it)})`})`,
    );
    const forms = random.pick([
      "#array",
      "#adjacent",
      "#tagged, #array",
      "#string, #adjacent",
      "#tagged, #adjacent",
    ]);
    return declared(
      cases.map(({ it, tag, isBare }) => (isBare ? tag : `${tag}(${it.type})`)).join(" | "),
      `C.variant(~forms=[${forms}], [${entries.join(", ")}])`,
      () => {
        const { it, tag, isBare } = random.pick(cases);
        return isBare ? tag : `${tag}(${it.value()})`;
      },
    );
  };
  const option = (): Typed => ({
    type: `option<${item.type}>`,
    // One null cannot stand for two values. The legacy libraries did that, so it is not refused.
    codec: `C.${item.isOption ? "optional" : random.pick(["option", "optional", "optionalOrNull", "lenient"])}(${item.codec})`,
    value: () => (random.chance(3) ? "None" : `Some(${item.value()})`),
    isOption: true,
  });
  const last = items.at(-1)!;
  return random.pick<() => Typed>([
    record,
    record,
    variant,
    variant,
    option,
    () => ({
      type: `array<${item.type}>`,
      codec: `C.array(${item.codec})`,
      value: () => `[${several(item.value)}]`,
    }),
    () => ({
      type: `list<${item.type}>`,
      codec: `C.list(${item.codec})`,
      value: () => `list{${several(item.value)}}`,
    }),
    () => ({
      type: `(${item.type}, ${last.type})`,
      codec: `C.tuple2(${item.codec}, ${last.codec})`,
      value: () => `(${item.value()}, ${last.value()})`,
    }),
  ])();
}

const CODECS = Number(process.env.RECODEC_LAW_CODECS ?? 150);

const prelude = `@@warning("-a")
module C = Recodec
@val external log: string => unit = "console.log"
let getOr = (option, default) => switch option { | Some(value) => value | None => default }
let unlessRefused: (unit => string) => string = %raw(\`write => {
  try { return write() } catch (error) { if (/^Cannot encode:/.test(error.message)) return ""; throw error }
}\`)
let check = (label, codec, value) =>
  switch unlessRefused(() => C.encodeString(codec, value)) {
  | "" => log("refused")
  | text => log(C.decodeString(codec, text) == Ok(value) ? "written" : label ++ " wrote " ++ text)
  }
`;

test.each(["rescript-9", "rescript-12"])(
  "a generated codec reads back what it writes, or refuses to, on %s",
  (toolchain) => {
    const declarations: string[] = [];
    const checks = Array.from({ length: CODECS }, (_, seed) => {
      const { codec, value } = generate(new Random((seed + 1) * 7919), declarations, 3);
      return Array.from(
        { length: 4 },
        () => `check(${JSON.stringify(codec)}, ${codec}, ${value()})`,
      );
    });
    const files = { "src/Main.res": [prelude, ...declarations, ...checks.flat(), ""].join("\n") };
    const project = rescriptProject({ toolchain, libraries: ["recodec"], files });
    project.build();
    const lines = project.run("src/Main.res").trimEnd().split("\n");
    const count = (word: string) => lines.filter((it) => it === word).length;
    expect(lines.filter((it) => it !== "written" && it !== "refused")).toEqual([]);
    if (process.env.RECODEC_LAW_CODECS) console.log(count("written"), count("refused"));
    expect(count("written")).toBeGreaterThan(CODECS * 3);
  },
);

test("the compiler finds a case that a checked variant has forgotten", () => {
  const program = (more: string) => ({
    "src/Main.res": `module C = Recodec
type shape = Circle(float) | Empty${more}
let shape = C.checkedVariant(~forms=[#array], v => {
  let circle = v->C.addCase(C.case("circle", o => Circle(o->C.arg(C.float))))
  let empty = v->C.addCase(C.case("empty", _ => Empty))
  shape => switch shape { | Circle(_) => circle | Empty => empty }
})
Console.log(C.encodeString(shape, Circle(2.0)))
`,
  });
  const project = rescriptProject({
    toolchain: "rescript-12",
    libraries: ["recodec"],
    files: program(""),
  });
  expect(project.build()).not.toMatch(/warning/i);
  expect(project.run("src/Main.res")).toBe('["circle",2]\n');
  project.write(program(" | Square(float)"));
  expect(project.build()).toMatch(/forgot to handle a possible case[^]*Square/);
});

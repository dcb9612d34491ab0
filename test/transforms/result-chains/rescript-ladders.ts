import type { Random } from "../../support/random.ts";

/** Every step is logged, and `plan` decides which fail. It compiles on ReScript 9 to 12. */
export const prelude = `
type pair = {left: int, right: int}
type decoy = {left: string}
@val external show: 'a => string = "JSON.stringify"
@val external print: string => unit = "console.log"
let plan = ref(0)
let note = (id: int, value: int) => print(show((id, value)))
let passes = (id, input) => {
  note(id, input)
  plan := mod(plan.contents * 75 + 74, 65537)
  mod(plan.contents, 4) > 0
}
let result = (id, input) => passes(id, input) ? Ok(id + input) : Error(#Plain(id))
let resultPair = (id, input) => passes(id, input) ? Ok({left: id, right: input}) : Error(#Pair)
let option = (id, input) => passes(id, input) ? Some(id + input) : None
let optionPair = (id, input) => passes(id, input) ? Some({left: id, right: input}) : None
`;

export function driver(count: number): string {
  const calls = Array.from({ length: count }, (_, index) => `  print(show(f${index}(seed, 2)))`);
  return `for seed in 1 to 12 {\n  plan := seed * 997\n${calls.join("\n")}\n}\n`;
}

const families = {
  result: {
    success: "Ok",
    failures: ["Error(e) => Error(e)", "Error(_) as e => e", "Error(x) => Error(x)"],
    own: "Error(#Own)",
  },
  option: { success: "Some", failures: ["None => None", "None as e => e"], own: "None" },
};
type Family = keyof typeof families;

const pool = ["a", "b", "x", "y"];
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

export class ReScriptLadders {
  readonly #random: Random;
  #id = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  function(name: string): string {
    const random = this.#random;
    const family = random.pick<Family>(["result", "option"]);
    const [first, ...rest] = this.#ladder(family, ["x", "y"], 2 + random.below(3));
    const head = `let ${name} = (x: int, y: int) =>`;
    const braced = (...lines: string[]) => [`${head} {`, ...indented(lines), "}"];
    return [
      ...random.pick([
        [head, ...indented([first, ...rest])],
        braced("note(0, x)", first, ...rest),
        braced(`let r = ${first}`, ...rest, "note(0, y)", "r"),
        [`${head} (`, ...indented(["passes(0, x),", first, ...rest]), ")"],
        [`${head} Some(`, ...indented([first, ...rest]), ")"],
      ]),
      "",
    ].join("\n");
  }

  #ladder(family: Family, values: readonly string[], depth: number): string[] {
    const random = this.#random;
    const { success, failures, own } = families[family];
    const [id, name, input] = [++this.#id, random.pick(pool), this.#recent(values)];
    const others = values.filter((it) => it.split(".")[0] !== name);
    const { subject, pattern, bound } = random.pick([
      { subject: `${family}(${id}, ${input})`, pattern: name, bound: [...others, name] },
      { subject: `${id}->${family}(${input})`, pattern: name, bound: [...others, name] },
      { subject: `${family}(${id}, ${input})`, pattern: "_", bound: values },
      { subject: `${input} > 0 ? ${family}(${id}, 1) : ${own}`, pattern: "_", bound: values },
      // `left` alone would be the decoy's.
      { subject: `${family}Pair(${id}, 1)`, pattern: name, bound: [...others, `${name}.left`] },
      { subject: `${family}Pair(${id}, 2)`, pattern: `{left: ${name}}`, bound: [...others, name] },
    ]);
    const local = random.pick(pool);
    const { lead, visible } = random.pick([
      { lead: [], visible: bound },
      { lead: [], visible: bound },
      { lead: [`// comment ${id}`, `note(${id}, ${this.#recent(bound)})`], visible: bound },
      {
        lead: [`let ${local} = ${this.#recent(bound)} + 1`],
        visible: [...bound.filter((it) => it.split(".")[0] !== local), local],
      },
    ]);
    const value = `${this.#recent(visible)} + ${this.#recent(visible)}`;
    const endings = [
      `${success}(${value})`,
      `${success}(${this.#recent(visible)}) // comment ${++this.#id}`,
      `${family}(${id}, ${value})`,
      `${value} > 9 ? ${success}(1) : ${own}`,
    ];
    const body = [
      ...lead,
      ...(depth > 1 ? this.#ladder(family, visible, depth - 1) : [random.pick(endings)]),
    ];
    const passes = random.chance(3)
      ? [`| ${success}(${pattern}) => {`, ...indented(indented(body)), "  }"]
      : [`| ${success}(${pattern}) =>`, ...indented(body)];
    const fails = `| ${random.pick(failures)}${random.chance(8) ? ` // comment ${++this.#id}` : ""}`;
    return [
      `switch ${subject} {`,
      ...(random.chance(2) ? [fails, ...passes] : [...passes, fails]),
      "}",
    ];
  }

  /** Mostly the last one bound, so that many ladders can be chained. */
  #recent(values: readonly string[]): string {
    return this.#random.chance(3) ? this.#random.pick(values) : values.at(-1)!;
  }
}

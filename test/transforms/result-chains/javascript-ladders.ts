import type { Random } from "../../support/random.ts";

/**
 * Every `step` and `note` is logged, and `plan` decides which steps fail. Names are drawn from a
 * small pool, so that they hide one another and the parameters.
 */
export const prelude = `
import * as C from "recodec/codec";
type Result = { ok: true; value: number } | { ok: false; error: string };
type Tagged = { TAG: "Ok"; _0: number } | { TAG: "Error"; _0: string };
const leaf = C.object({ n: C.optional(C.nullable(C.int)) });
const tree = C.object({ p: C.optional(C.nullable(leaf)) });
const trees = [{}, { p: null }, { p: {} }, { p: { n: null } }, { p: { n: 0 } }, { p: { n: 1 } }];
let log: unknown[] = [];
let plan = 0;
const draw = (sides: number): number => (plan = (plan * 75 + 74) % 65537) % sides;
function note(...values: unknown[]): number {
  return log.push(values);
}
function step(id: number, input: unknown): Result {
  note(id, input);
  return draw(4) > 0 ? { ok: true, value: id } : { ok: false, error: "e" + id };
}
function tagged(id: number, input: unknown): Tagged {
  const result = step(id, input);
  return result.ok ? { TAG: "Ok", _0: result.value } : { TAG: "Error", _0: result.error };
}
async function later(id: number, input: unknown): Promise<Result> {
  void Promise.resolve().then(() => note("tick", id));
  return step(id, input);
}
`;

export function driver(count: number): string {
  const names = Array.from({ length: count }, (_, index) => `f${index}`);
  return `
for (const f of [${names.join(", ")}]) {
  for (let seed = 1; seed <= 24; seed++) {
    [log, plan] = [[], seed * 997];
    const outcome = await f.call({ id: seed }, "x", "y").catch((error) => ["threw", error.name]);
    console.log(f.name, JSON.stringify([outcome, log], (_, it) => (it === undefined ? "<u>" : it)));
  }
}
`;
}

interface Scope {
  /** Expressions that can be read here. */
  readonly values: readonly string[];
  /** What the enclosing block has declared. */
  readonly taken: readonly string[];
  readonly inLoop: boolean;
}

interface Test {
  readonly passes: string;
  readonly fails: string;
  readonly value: string;
}

const pool = ["a", "b", "x", "y", "r"];
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

export class JavaScriptLadders {
  readonly #random: Random;
  #id = 0;
  #goesOn = false;

  constructor(random: Random) {
    this.#random = random;
  }

  /** With `goesOn`, a branch may end with no exit, so that some checks cannot be flattened. */
  function(name: string, goesOn: boolean): string {
    this.#goesOn = goesOn;
    const inLoop = this.#random.chance(4);
    const scope = { values: ["x", "y", "this.id"], taken: ["x", "y"], inLoop };
    const ladder = this.#ladder(scope, 2 + this.#random.below(3));
    const body = inLoop
      ? ["for (let i = 0; i < 2; i++) {", ...indented(ladder), "}", "note('looped');"]
      : this.#random.chance(5)
        ? ["try {", ...indented(ladder), "} finally {", "  note('finally');", "}"]
        : ladder;
    const head = `async function ${name}(this: { id: number }, x: unknown, y: unknown) {`;
    return [head, ...indented(body), "}", ""].join("\n");
  }

  #ladder(outer: Scope, depth: number): string[] {
    const random = this.#random;
    const name = random.pick(pool.filter((it) => !outer.taken.includes(it)));
    const visible = outer.values.filter((it) => it.split(".")[0] !== name);
    const scope = { ...outer, values: visible };
    const { declaration, tests } = this.#subject(name, random.pick(visible));
    return [...this.#effect(scope), declaration, ...this.#checks(scope, tests, depth)];
  }

  #checks(scope: Scope, [test, ...tests]: readonly Test[], depth: number): string[] {
    const random = this.#random;
    if (!test) return depth > 1 ? this.#ladder(scope, depth - 1) : this.#ending(scope);
    const inner = { ...scope, values: [...scope.values, test.value], taken: [] };
    const isRead = tests.length === 0 && /\.p\.n$/.test(test.value) && random.chance(2);
    const success = indented(
      isRead ? [`return ${test.value};`] : this.#checks(inner, tests, depth),
    );
    const failure = indented(this.#ending(scope));
    // It may be unreachable, and nothing is narrowed there.
    const whole = scope.values.map((it) => it.replace(/(?<!this)\..*/, ""));
    const rest = random.chance(2) ? [] : this.#ending({ ...scope, values: whole });
    switch (random.below(!this.#goesOn ? 3 : tests.length > 0 || isRead ? 7 : 4)) {
      case 0:
        return [`if (${test.passes}) {`, ...success, "} else {", ...failure, "}", ...rest];
      case 1:
        return [`if (${test.fails}) {`, ...failure, "} else {", ...success, "}"];
      case 2:
        return [`if (${test.passes}) {`, ...success, "}", ...this.#ending(scope)];
      default:
        return [`if (${test.passes}) {`, ...success, "}", ...(random.chance(2) ? [] : rest)];
    }
  }

  #subject(name: string, input: string): { declaration: string; tests: Test[] } {
    const random = this.#random;
    const call = `(${++this.#id}, ${input});`;
    const kind = random.below(5);
    if (kind === 0) {
      const declaration = `const ${name} = C.decodeOrThrow(tree, trees[draw(6)]);`;
      return { declaration, tests: [this.#presence(`${name}.p`), this.#presence(`${name}.p.n`)] };
    }
    if (kind === 1) {
      const [passes, fails] = random.pick([
        [`${name}.TAG === "Ok"`, `${name}.TAG !== "Ok"`],
        [`${name}.TAG !== "Error"`, `${name}.TAG === "Error"`],
      ]);
      const declaration = `const ${name} = tagged${call}`;
      return { declaration, tests: [{ passes, fails, value: `${name}._0` }] };
    }
    return {
      declaration: `const ${name} = ${kind === 2 ? "await later" : "step"}${call}`,
      tests: [{ passes: `${name}.ok`, fails: `!${name}.ok`, value: `${name}.value` }],
    };
  }

  #presence(value: string): Test {
    const forms = [
      [`${value} != null`, `${value} == null`],
      [`${value} != null`, `${value} == null`],
      [
        `${value} !== null && ${value} !== undefined`,
        `${value} === null || ${value} === undefined`,
      ],
      [value, `!${value}`],
    ];
    // Only a leaf may be half checked, or the input would not pass the type checker.
    const halves = [
      [`${value} !== undefined`, `${value} === undefined`],
      [`${value} !== null`, `${value} === null`],
    ];
    const [passes, fails] = this.#random.pick(value.endsWith(".n") ? [...forms, ...halves] : forms);
    return { passes, fails, value };
  }

  #effect({ values }: Scope): string[] {
    const random = this.#random;
    const [id, value] = [++this.#id, random.pick(values)];
    const name = value.split(".")[0];
    return random.pick([
      [],
      [],
      [`note(${id}, ${value});`],
      [`// comment ${id}`, `note(${id}, ${name === "this" ? name : `{ ${name} }`});`],
      [`note(${id}, [1].map(() => ${name})); // comment ${id}`],
    ]);
  }

  #ending(scope: Scope): string[] {
    const exits = [
      ...(this.#goesOn ? [[]] : []),
      [`return ${this.#random.pick(scope.values)};`],
      [`return ${this.#random.pick(scope.values)};`],
      ["return null;"],
      ["return undefined;"],
      ["throw new RangeError();"],
      ...(scope.inLoop ? [["break;"], ["continue;"]] : []),
    ];
    return [...this.#effect(scope), ...this.#random.pick(exits)];
  }
}

import type { Random } from "../../support/random.ts";

export const prelude = `
const log = [];
const runners = [];
function see(value) {
  log.push(value);
  if (value === "boom") throw new RangeError("boom");
  return value;
}
function text(value, label) {
  if (typeof value !== "string") throw new Error(label + " is no text");
  return value;
}
function refuse(reason) {
  throw new Error("refused " + reason);
}
function assert(condition, message) {
  if (!condition) throw new Error("failed " + message);
}
const isText = (value) => typeof value === "string";
const isCount = (value) => typeof value === "number" && Number.isInteger(value);
const isList = (value) => value != null && value instanceof Array;
Object.assign(exports, { log, runners });
`;

interface Item {
  /** Holds where the item is as it should be. */
  test?(item: string): string;
  read(item: string): string;
  write(value: string): string;
  sample(depth: number): unknown;
}

export interface Program {
  readonly source: string;
  sample(depth: number): unknown;
}

const same = (code: string) => code;

function itemsFor(random: Random, name: string, self: (depth: number) => unknown): Item[] {
  const words = () => random.pick(["a", "b", "boom", ""]);
  const typed = (type: string) => (it: string) => `typeof ${it} === "${type}"`;
  const counts = random.pick(["Number.isInteger", "isCount"]);
  const plain = { read: same, write: same };
  const nested = {
    read: (it: string) => `${it}.map(decode${name})`,
    write: (it: string) => `${it}.map((each) => encode${name}(each))`,
    sample: (depth: number) => (depth > 1 ? [] : [self(depth + 1), self(depth + 1)]),
  };
  return [
    { ...plain, sample: words },
    { ...plain, test: random.pick([typed("string"), (it) => `isText(${it})`]), sample: words },
    { ...plain, test: typed("number"), sample: () => 1.5 },
    { ...plain, test: typed("boolean"), sample: () => true },
    { ...plain, test: (it) => `${counts}(${it})`, sample: () => 3 },
    { ...plain, test: (it) => `Array.isArray(${it})`, sample: () => [1, "a"] },
    {
      ...plain,
      test: (it) => `Array.isArray(${it}) && ${it}.every((x) => typeof x === "string")`,
      sample: () => [words()],
    },
    { read: (it) => `text(${it}, "item")`, write: same, sample: words },
    { read: (it) => `see(${it})`, write: (it) => `see(${it})`, sample: words },
    { read: (it) => `${it}.map((x) => text(x, "row"))`, write: same, sample: () => [words()] },
    { read: (it) => `${it}.map(see)`, write: same, sample: () => [words(), words()] },
    { test: typed("string"), read: (it) => `see(${it}) + "!"`, write: same, sample: words },
    {
      test: typed("number"),
      read: (it) => `new Date(${it})`,
      write: (it) => `+${it}`,
      sample: () => 5,
    },
    { test: typed("string"), read: (it) => `${it}.trim()`, write: same, sample: words },
    {
      test: (it) => `Array.isArray(${it}) && ${it}.every(isText)`,
      ...plain,
      sample: () => [words()],
    },
    nested,
    { ...nested, test: (it) => `Array.isArray(${it})` },
  ];
}

/**
 * A reader and a writer in one of the many styles in which people write them. An irregular reader may do what no
 * variant does: take a range of lengths, run its code out of order, or both throw and give null.
 */
export function program(random: Random, name: string, isIrregular: boolean): Program {
  const irregular = (odds: number): boolean => isIrregular && random.chance(odds);
  const sample = (depth: number): unknown => {
    const { tags, items } = random.pick(cases);
    return [random.pick(tags), ...items.map((it) => it.sample(depth))];
  };
  const kinds = itemsFor(random, name, sample);
  const cases = ["One", "Two", "Six"].slice(0, 2 + random.below(2)).map((tag) => ({
    tags: random.chance(6) ? [tag, tag.toLowerCase()] : [tag],
    // The user's own code comes last as a rule, or few readers would keep to the array's order.
    items: Array.from({ length: random.below(4) }, (_, n) => n).map((n, _, { length }) =>
      random.pick(n === length - 1 || irregular(5) ? kinds : kinds.slice(0, 7)),
    ),
  }));
  const naming = random.pick(["index", "index", "names", "rest"]);
  const at = (index: number): string => {
    if (naming === "index") return `json[${index}]`;
    if (index === 0) return "tag";
    return naming === "names" ? `item${index}` : `args[${index - 1}]`;
  };
  const givesNull = irregular(10);
  let count = 0;
  const refusal = (...about: string[]): string => {
    const label = `"e${random.chance(4) ? 0 : ++count}"`;
    const reason = random.pick([label, ...about.map((it) => `${label} + JSON.stringify(${it})`)]);
    if (givesNull) return "return null;";
    return random.pick([`throw new Error(${reason});`, `throw ${reason};`, `refuse(${reason});`]);
  };

  const guard = random.pick([
    "",
    `if (!Array.isArray(json)) ${refusal("json")}`,
    `if (!Array.isArray(json)) ${refusal("json")}`,
    `if (!json || !Array.isArray(json) || json.length === 0) ${refusal("json")}`,
    `if (!Array.isArray(json) || typeof json[0] !== "string") ${refusal("json")}`,
    `if (!isList(json)) ${refusal("json")}`,
    `if (!Array.isArray(json) || !${JSON.stringify(cases.flatMap((it) => it.tags))}.includes(json[0])) ${refusal()}`,
    `if (!Array.isArray(json)) ${refusal()} if (json.length > 4) ${refusal("json")}`,
  ]);
  const limitsLength = !isIrregular && guard.includes("> 4");
  const names = {
    index: "",
    names: "const [tag, item1, item2, item3] = json;",
    rest: "const [tag, ...args] = json;",
  }[naming];
  const isSwitch = random.chance(2);
  const branches = cases.map(({ tags, items }) => {
    const size = items.length + 1;
    const length = `json.length ${irregular(4) ? ">=" : "==="} ${size}`;
    const tests = [
      ...(guard && (limitsLength || random.chance(2)) ? [{ test: length, about: "json" }] : []),
      ...items.flatMap((it, n) =>
        it.test ? [{ test: it.test(at(n + 1)), about: at(n + 1) }] : [],
      ),
    ];
    if (irregular(6)) tests.reverse();
    const fields = items.map((it, n) => `, f${n}: ${it.read(at(n + 1))}`).join("");
    const result = `return { kind: "${tags[0]}"${fields} };`;
    const all = tests.map((it) => it.test).join(" && ");
    const body = random.pick([
      `${tests.map((it) => `if (!(${it.test})) ${refusal(it.about, it.about, "json")}`).join(" ")} ${result}`,
      ...(givesNull
        ? []
        : [`${tests.map((it) => `assert(${it.test}, "a${++count}");`).join(" ")} ${result}`]),
      tests.length > 0
        ? `if (${all}) ${result} ${random.chance(2) ? refusal("json", at(0)) : ""}`
        : result,
    ]);
    return isSwitch
      ? `${tags.map((it) => `case "${it}":`).join(" ")} { ${body} ${irregular(20) ? "" : "break;"} }`
      : `if (${tags.map((it) => `${at(0)} === "${it}"`).join(" || ")}) { ${body} }`;
  });
  const dispatch = isSwitch
    ? `switch (${at(0)}) {\n${branches.join("\n")}\n}`
    : branches.join("\n");
  const written = cases.map(({ tags, items }) => {
    const parts = [`"${tags.at(-1)}"`, ...items.map((it, n) => it.write(`value.f${n}`))];
    return `case "${tags[0]}": return [${parts.join(", ")}];`;
  });
  const other = random.pick(["", `default: throw new Error("no " + value.kind);`]);
  const source = `
function decode${name}(json) {
${guard}
${names}
${dispatch}
${refusal("json", at(0))}
}
function encode${name}(value) {
switch (value.kind) {
${written.join("\n")}
${other}
}
}
runners.push({ read: (json) => decode${name}(json), write: (value) => encode${name}(value) });
`;
  return { source, sample };
}

import type { Random } from "../../support/random.ts";

interface Item {
  readonly type: string;
  /** Its name in bs-json, for both directions. */
  readonly combinator: string;
  /** Its constructor in `Js.Json.classify`, and its function in `Js.Json`. */
  readonly plain?: readonly [string, string];
  sample(): unknown;
}

const items: readonly Item[] = [
  { type: "string", combinator: "string", plain: ["JSONString", "string"], sample: () => "a" },
  { type: "float", combinator: "float", plain: ["JSONNumber", "number"], sample: () => 1.5 },
  { type: "int", combinator: "int", sample: () => 3 },
  { type: "bool", combinator: "bool", sample: () => true },
  { type: "array<string>", combinator: "array(string)", sample: () => ["a"] },
];

interface Case {
  readonly tag: string;
  readonly items: readonly Item[];
}

const names = ({ items: all }: Case) => all.map((_, n) => `x${n}`);
const applied = (tag: string, args: readonly string[]) =>
  args.length > 0 ? `${tag}(${args.join(", ")})` : tag;
const value = (it: Case) => applied(it.tag, names(it));
const list = (first: string, rest: readonly string[]) => [first, ...rest].join(", ");
const refusal = (text: string) => `raise(Json.Decode.DecodeError(${text}))`;

type Style = (random: Random, cases: readonly Case[]) => string;

const either: Style = (random, cases) => {
  const alternatives = cases.map((it) => {
    const no = refusal(`"own"`);
    if (it.items.length === 0)
      return `json => json == Js.Json.stringArray(["${it.tag}"]) ? ${it.tag} : ${no}`;
    const codecs = it.items.map(({ combinator }) => combinator);
    const tuple = `${it.items.length === 1 ? "pair" : "tuple3"}(${list("string", codecs)})`;
    const body = random.pick([
      `((${list("tag", names(it))})) => if tag == "${it.tag}" { ${value(it)} } else { ${no} }`,
      `((${list("tag", names(it))})) => tag != "${it.tag}" ? ${no} : ${value(it)}`,
      `all => switch all { | (${list(`"${it.tag}"`, names(it))}) => ${value(it)} | _ => ${no} }`,
    ]);
    return `${tuple} |> map(${body})`;
  });
  return `{ open Json.Decode\n ${alternatives.reduceRight((rest, it) => `either(${it}, ${rest})`)} }`;
};

const guarded: Style = (random, cases) => {
  const arms = cases.map((it) => {
    const args = it.items.map(({ combinator }, n) => `x${n} |> ${combinator}`);
    return `| [${list("tag", names(it))}] if string(tag) == "${it.tag}" => ${applied(it.tag, args)}`;
  });
  const early = random.pick([
    "",
    `| [] => ${refusal(`"own empty"`)}`,
    `| [_] => ${refusal(`"own"`)}`,
  ]);
  const last = random.pick([refusal(`"own"`), refusal(`"own"`), `failwith("own")`]);
  return `json => { open Json.Decode
    switch json |> array(id) {\n${[early, ...arms].join("\n")}\n| _ => ${last}\n} }`;
};

const strings: Style = (_, cases) => {
  const arms = cases.map((it) => `| [${list(`"${it.tag}"`, names(it))}] => ${value(it)}`);
  return `json => switch Json.Decode.array(Json.Decode.string, json) {\n${arms.join("\n")}
    | other => ${refusal(`"own " ++ Js.Array2.joinWith(other, ",")`)}\n}`;
};

const plain: Style = (random, cases) => {
  const [yes, no] = random.pick([
    ["Some", "None"],
    ["Ok", `Error("own")`],
    ["", `failwith("own " ++ Js.Json.stringify(json))`],
  ]);
  const arms = cases.map((it) => {
    const subjects = names(it).map((name) => `Js.Json.classify(${name})`);
    const patterns = it.items.map(({ plain: [constructor] = [] }, n) => `${constructor}(x${n})`);
    const body = `switch (${subjects.join(", ")}) { | (${patterns.join(", ")}) => ${yes}(${value(it)}) | _ => ${no} }`;
    const head = `Some([${list("tag", names(it))}]) if Js.Json.decodeString(tag) == Some("${it.tag}")`;
    return `| ${head} => ${it.items.length > 0 ? body : `${yes}(${it.tag})`}`;
  });
  return `json => switch Js.Json.decodeArray(json) {\n${arms.join("\n")}\n| _ => ${no}\n}`;
};

/** Through the project's own functions, with the length tested apart from the pattern. */
const helped: Style = (random, cases) => {
  const arms = cases.map((it) => {
    const tests = it.items.map(({ plain: [, word] = [] }, n) => `${word}(items[${n + 1}])`);
    const patterns = names(it).map((name) => `Some(${name})`);
    const body = `switch (${tests.join(", ")}) { | (${patterns.join(", ")}) => Some(${value(it)}) | _ => None }`;
    const length = `Belt.Array.length(items) == ${it.items.length + 1}`;
    const test = random.pick([
      `is(items, ${it.items.length + 1}, "${it.tag}")`,
      `${length} && string(items[0]) == Some("${it.tag}")`,
    ]);
    return `if ${test} { ${it.items.length > 0 ? body : `Some(${it.tag})`} } else `;
  });
  return `json => switch Js.Json.decodeArray(json) {\n| None => None\n| Some(items) => ${arms.join("")}{ None }\n}`;
};

const helpers = `let string = Js.Json.decodeString
let number = json => switch Js.Json.classify(json) { | JSONNumber(n) => Some(n) | _ => None }
let is = (items, length, tag) => Js.Array2.length(items) == length && items[0] == Js.Json.string(tag)
`;

/** A module with a type, a reader in one of the styles that people write, and a writer. */
export function rescriptProgram(
  random: Random,
  name: string,
): { source: string; sample(): unknown } {
  const [style, kinds] = random.pick([
    [either, items],
    [guarded, items],
    [strings, items.slice(0, 1)],
    [plain, items.slice(0, 2)],
    [helped, items.slice(0, 2)],
  ] as const);
  const cases = ["One", "Two", "Six"].slice(0, 2 + random.below(2)).map((tag) => ({
    tag,
    items: Array.from({ length: random.below(3) }, () => random.pick(kinds)),
  }));
  const reader = style(random, cases);
  const written = cases.map((it) => {
    const parts = it.items.map(({ combinator, plain: [, word] = [] }, n) =>
      style === plain || style === helped
        ? `Js.Json.${word}(x${n})`
        : `Json.Encode.${combinator.replace("(", "(Json.Encode.")}(x${n})`,
    );
    return `| ${value(it)} => Js.Json.array([${list(`Js.Json.string("${it.tag}")`, parts)}])`;
  });
  const wrapper = /=> None|\bError\("own/.exec(reader)?.[0];
  const show = "Js.Json.stringify(encode(value))";
  const run = wrapper
    ? `switch decode(json) { | ${wrapper === "=> None" ? `Some(value) => ${show} | None => "none"` : `Ok(value) => ${show} | Error(text) => text`} }`
    : `{ let value = decode(json)\n${show} }`;
  const source = `module ${name} = {
type t = ${cases
    .map((it) =>
      applied(
        it.tag,
        it.items.map(({ type }) => type),
      ),
    )
    .join(" | ")}
${style === helped ? helpers : ""}let decode = ${reader}
let encode = value => switch value {\n${written.join("\n")}\n}
let run = (~json) => { Js.log("${name}")\n${run} }
}
`;
  const sample = () => {
    const { tag, items: all } = random.pick(cases);
    return [tag, ...all.map((it) => it.sample())];
  };
  return { source, sample };
}

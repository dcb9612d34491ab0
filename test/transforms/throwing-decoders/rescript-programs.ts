import type { Random } from "../../support/random.ts";

/** Each program has its own copy, since the compiler inlines only within a file. */
export const helpers = `
exception Bad(string)
let need = (value, what) => switch value { | Some(value) => value | None => raise(Bad("no " ++ what)) }
let sure = value => Belt.Option.getExn(value)
let get = (fields, key) => Js.Dict.get(fields, key)
let text = Js.Json.decodeString
let number = json => Js.Json.decodeNumber(json)
let member = (fields, key, test) => need(test(need(get(fields, key), key)), key ++ " of its type")
let within = (json, key) => json->Js.Json.decodeObject->need("object")->get(key)
let dictionary = json => switch Js.Json.classify(json) { | JSONObject(it) => it | _ => failwith("record") }
let noted = value => { Js.log2("noted", value); value }
`;

interface Scalar {
  readonly type: string;
  readonly tests: readonly string[];
  readonly constructor: string;
  readonly fallback: string;
  readonly sample: unknown;
}

const scalars: readonly Scalar[] = [
  {
    type: "string",
    tests: ["Js.Json.decodeString", "H.text"],
    constructor: "JSONString",
    fallback: `"none"`,
    sample: "a",
  },
  {
    type: "float",
    tests: ["Js.Json.decodeNumber", "H.number"],
    constructor: "JSONNumber",
    fallback: "0.5",
    sample: 2,
  },
];

interface Field {
  readonly type: string;
  readonly code: string;
  readonly helper?: string;
  readonly sample: unknown;
}

function fieldOf(random: Random, key: string, entry: string, hasDictionary: boolean): Field {
  const { type, tests, constructor, fallback, sample } = random.pick(scalars);
  const test = random.pick(tests);
  const option = `${entry}->Belt.Option.flatMap(${test})`;
  const strict = `it => it->${test}->H.need("item of ${key}")`;
  const required = random.pick([
    `${option}->Belt.Option.getExn`,
    `${option}->H.need("${key}")`,
    `H.sure(${option})`,
    `${entry}->H.need("${key}")->${test}->H.sure`,
    `switch ${entry}->H.sure->Js.Json.classify { | ${constructor}(it) => it | _ => failwith("${key}") }`,
    `${option}->Belt.Option.getWithDefault(${fallback})`,
    `switch ${option} { | None => ${fallback} | Some(it) => it }`,
    ...(hasDictionary ? [`H.member(fields, "${key}", ${test})`] : []),
  ]);
  const classified = "entry->Belt.Option.map(Js.Json.classify)";
  const typed = `Some(${constructor}(it))`;
  const refused = `_ => failwith("${key}")`;
  const nullable = random.pick([
    `switch ${classified} { | None | Some(JSONNull) => None | ${typed} => Some(it) | ${refused} }`,
    `switch entry { | None => None | Some(it) if it == Js.Json.null => None | Some(it) => Some(it->${test}->H.sure) }`,
    `switch entry { | None => None | Some(it) => switch Js.Json.classify(it) { | ${constructor}(it) => Some(it) | JSONNull => None | ${refused} } }`,
    `switch entry->H.sure->Js.Json.classify { | JSONNull => None | ${constructor}(it) => Some(it) | ${refused} }`,
    `switch entry->H.sure->Js.Json.classify { | ${constructor}(it) => Some(it) | JSONNull => None | ${refused} }`,
    `switch entry->H.sure->Js.Json.classify { | JSONNull => Some(${fallback}) | ${constructor}(it) => Some(it) | ${refused} }`,
  ]);
  const defaulted = random.pick([
    `switch entry { | None => ${fallback} | Some(it) => it->${test}->H.sure }`,
    `switch entry { | None => ${fallback} | Some(it) => H.noted(it->${test}->H.sure) }`,
  ]);
  const patch = `switch entry { | None => None | Some(it) if it == Js.Json.null => Some(None) | Some(it) => Some(Some(it->${test}->H.sure)) }`;
  const through = (body: string) => ({
    code: `read${key}(${entry})`,
    helper: `let read${key} = entry => ${body}\n`,
  });
  return random.pick([
    { type: `option<${type}>`, sample, ...through(nullable) },
    { type, sample, ...through(defaulted) },
    { type: `option<option<${type}>>`, sample, ...through(patch) },
    { type, sample, code: required },
    { type, sample, code: required },
    { type, sample, code: `H.noted(${required})` },
    { type: `option<${type}>`, sample, code: option },
    { type: `option<${type}>`, sample, code: `${entry}->Belt.Option.map(${strict})` },
    {
      type: `array<${type}>`,
      sample: [sample, sample],
      code: `${entry}->Belt.Option.flatMap(Js.Json.decodeArray)->H.need("${key}")->Belt.Array.map(${strict})`,
    },
  ]);
}

/** A file with a record and its decoder, which tests the JSON itself or through helpers. */
export function rescriptProgram(random: Random): { source: string; sample(): unknown } {
  const hasDictionary = !random.chance(4);
  const keys = ["a", "b", "c"].slice(0, 1 + random.below(3));
  const fields = keys.map((key) => {
    const entries = [`Js.Dict.get(fields, "${key}")`, `H.get(fields, "${key}")`];
    const entry = hasDictionary ? random.pick(entries) : `H.within(json, "${key}")`;
    return { key, ...fieldOf(random, key, entry, hasDictionary) };
  });
  const written = random.chance(2) ? fields : fields.toReversed();
  const named = written.filter(() => random.chance(4));
  const lets = named.map(({ key, code }) => `let ${key} = ${code}\n`).join("");
  const record = `{${written.map((it) => `${it.key}: ${named.includes(it) ? it.key : it.code}`).join(",\n")}}`;
  const body = hasDictionary
    ? random.pick([
        `{ let fields = json->Js.Json.decodeObject->Belt.Option.getExn\n${lets}${record} }`,
        `{ let fields = H.need(Js.Json.decodeObject(json), "record")\n${lets}${record} }`,
        `{ open Js.Json\nlet fields = H.dictionary(json)\n${lets}${record} }`,
        `switch Js.Json.classify(json) {\n| JSONObject(fields) =>\n${lets}${record}\n| _ => invalid_arg("record") }`,
      ])
    : `{ ${lets}${record} }`;
  const source = `${random.chance(2) ? "module H = Helpers" : `module H = {${helpers}}`}
type t = {${fields.map(({ key, type }) => `${key}: ${type}`).join(", ")}}
${fields.map((it) => it.helper ?? "").join("")}let decode = (json: Js.Json.t) => ${body}
let run = (~json) => Js.log(Js.Json.stringifyAny(decode(json)))
`;
  return { source, sample: () => Object.fromEntries(fields.map((it) => [it.key, it.sample])) };
}

import type { Random } from "../../support/random.ts";
import type { Program } from "./migration.ts";

export const licence =
  "// Copyright 2020 Example Ltd.\n// Use of this file is subject to its terms.\n";

/** A legacy style: a module with a type `t` and a function from JSON. */
interface Style {
  readonly names: readonly string[];
  /** `lead` goes above the function, or above the type that it is made from. */
  source(name: string, lead: string): string;
  readonly result: string;
  /** A shorter way to declare the type and the function. */
  readonly signature?: string;
  readonly good: string;
  /** A case that catches its failure, if it raises. */
  readonly handler?: string;
}

const record = "type t = {id: int}\n\n";
const names = ["decode", "fromJson", "decodeItem"];

const bsJson: Style = {
  names,
  source: (name, lead) =>
    `${record}${lead}let ${name} = json => {\n  open Json.Decode\n  {id: field("id", int, json)}\n}`,
  result: "t",
  good: `{"id":1}`,
  handler: "Json.Decode.DecodeError(_)",
};

const throwing: Style = {
  names,
  source: (name, lead) => `${record}${lead}let ${name} = json => {
  let fields = json->Js.Json.decodeObject->Belt.Option.getExn
  {id: fields->Js.Dict.get("id")->Belt.Option.flatMap(Js.Json.decodeNumber)->Belt.Option.getExn->Belt.Float.toInt}
}`,
  result: "t",
  good: `{"id":2}`,
  handler: "Not_found",
};

const arrayVariant: Style = {
  names,
  source: (name, lead) => `type t = Quit | Say(string)\n\n${lead}let ${name} = json =>
  switch Js.Json.decodeArray(json) {
  | Some([tag]) if Js.Json.decodeString(tag) == Some("Quit") => Quit
  | Some([tag, text]) =>
    switch (Js.Json.decodeString(tag), Js.Json.decodeString(text)) {
    | (Some("Say"), Some(text)) => Say(text)
    | _ => raise(Not_found)
    }
  | _ => raise(Not_found)
  }`,
  result: "t",
  good: `["Say","hi"]`,
  handler: "Not_found",
};

const stored: Style = {
  names: ["load"],
  source: (name, lead) =>
    `${record}/** Trusts its input. */\nexternal cast: 'a => t = "%identity"\n\n${lead}let ${name} = (json: Js.Json.t) => cast(Js.Json.deserializeUnsafe(Js.Json.stringify(json)))`,
  result: "t",
  good: `{"id":3}`,
};

function ppx(attribute: string, module: string): Style {
  return {
    names: ["t_decode"],
    source: (_, lead) => `${lead}@${attribute}\ntype t = {id: int}`,
    result: `result<t, ${module}.decodeError>`,
    signature: `@${attribute}\ntype t`,
    good: `{"id":4}`,
  };
}

const styles: Readonly<Record<string, readonly Style[]>> = {
  "rescript-10": [bsJson, bsJson, bsJson, throwing, arrayVariant, stored],
  "rescript-11": [ppx("decco", "Decco"), ppx("decco", "Decco"), throwing, arrayVariant, stored],
  "rescript-12": [ppx("spice", "Spice"), throwing, arrayVariant],
};

const leads = [
  "",
  "",
  "// Reads one.\n",
  "/** Reads one. */\n",
  '@warning("-27")\n',
  "@raises(DecodeError)\n",
];

/** Modules of legacy code, each reached in a few of the ways that ReScript, Reason and JavaScript have. */
export function randomProject(random: Random): Program {
  const toolchain = random.pick(["rescript-10", "rescript-10", "rescript-11", "rescript-12"]);
  const layouts = [{}, { namespace: true }, { namespace: "Shared" }];
  const entry = { namespace: "Shared", "namespace-entry": "Entry" };
  const library: Record<string, unknown> | undefined = random.chance(3)
    ? random.pick(toolchain === "rescript-12" ? [...layouts, entry, entry] : layouts)
    : undefined;
  const namespace = library?.["namespace-entry"] ?? library?.namespace;
  const prefix = namespace === undefined ? "" : `${namespace === true ? "Models" : namespace}.`;
  const home = library ? "packages/models/src" : "src";
  const files: Record<string, string> = { "src/Main.res": "" };
  const append = (file: string, text: string): void =>
    void (files[file] = `${files[file] ?? ""}${text}\n`);
  append("main.cjs", 'require("./src/Main.bs.js");');
  if (random.chance(2)) append("src/Main.res", "let decoder = 7\nlet codec = 8");
  const last = files["src/Main.res"] ? "Js.log(decoder + codec)" : 'Js.log("end")';
  let count = 0;

  for (let index = 0; index < 3 + random.below(4); index++) {
    const style = random.pick(styles[toolchain]!);
    const name = random.pick(style.names);
    const unit = `Model${index}`;
    const isNested = random.chance(3);
    const nest = (text: string, sign: string) =>
      isNested ? `module Inner${sign} {\n${text}\n}` : text;
    const body = style.source(name, random.pick(leads));
    const declarations = random.pick([
      `type t\nlet ${name}: Js.Json.t => ${style.result}`,
      ...(style.signature ? [style.signature] : []),
    ]);
    append(`${home}/${unit}.res`, (random.chance(2) ? licence : "") + nest(body, " ="));
    const sealing = random.below(5);
    if (sealing === 1) append(`${home}/Kinds.res`, `module type S${index} = {\n${declarations}\n}`);
    if (sealing === 0) append(`${home}/${unit}.resi`, nest(declarations, ":"));
    if (sealing === 1)
      append(
        `${home}/${unit}.resi`,
        isNested ? `module Inner: Kinds.S${index}` : `include Kinds.S${index}`,
      );
    if (namespace === "Entry") append(`${home}/Entry.res`, `module ${unit} = ${unit}`);
    const inner = isNested ? ".Inner" : "";
    const module = prefix + unit + inner;
    const isResult = style.result !== "t";

    /** Statements that call a function with good JSON and with bad. */
    const calls = (callee: string): string =>
      [style.good, ...(style === stored ? [] : ["7"])]
        .map((text) => {
          const json = `Js.Json.parseExn(\`${text}\`)`;
          const call = random.pick([
            `${callee}(${json})`,
            `${json}->${callee}`,
            `[${json}]->Belt.Array.map(${callee})->Belt.Array.getUnsafe(0)`,
          ]);
          if (isResult)
            return `switch ${call} {\n| Ok(it) => Js.log(it)\n| Error(_) => Js.log("refused")\n}`;
          if (!style.handler) return `Js.log(${call})`;
          return random.pick([
            `switch ${call} {\n| it => Js.log(it)\n| exception ${style.handler} => Js.log("refused")\n}`,
            `try Js.log(${call}) catch {\n| ${style.handler} => Js.log("refused")\n}`,
            `try Js.log(${call}) catch {\n| _ => Js.log("failed")\n}`,
          ]);
        })
        .join("\n");
    const main = (text: string) => append("src/Main.res", text);
    const compiled = `./${home}/${unit}.bs.js`;
    const script = (callee: string) => `console.log(${callee}(${style.good}));`;
    const reason = (id: string, text: string) => {
      append(
        `src/${id}.re`,
        `${text.replace("JSON", `Js.Json.parseExn({|${style.good}|})`)}\nlet ran = ();`,
      );
      main(`${id}.ran`);
    };

    const routes: ((id: string) => void)[] = [
      () => main(calls(`${module}.${name}`)),
      () => main(`open! ${module}\n${calls(name)}`),
      () => main(`let () = {\nopen! ${module}\n${calls(name)}\n}`),
      (id) => main(`module ${id} = ${module}\n${calls(`${id}.${name}`)}`),
      (id) => {
        append(`src/${id}.res`, `include ${module}`);
        if (random.chance(2)) append(`src/${id}.resi`, declarations);
        if (random.chance(3)) main(calls(`${id}.${name}`));
        else if (random.chance(2)) main(`open! ${id}\n${calls(name)}`);
        else append("main.cjs", script(`require("./src/${id}.bs.js").${name}`));
      },
      (id) => {
        append(`src/${id}.res`, `module Held = ${module}`);
        const functor = `module ${id}Run = (M: {module Held: {\n${declarations}\n}}) => {\n${calls(`M.Held.${name}`)}\n}`;
        main(
          random.chance(2)
            ? calls(`${id}.Held.${name}`)
            : `${functor}\nmodule ${id}Ran = ${id}Run(${id})`,
        );
      },
      (id) => main(`module ${id}: {\n${declarations}\n} = ${module}\n${calls(`${id}.${name}`)}`),
      (id) =>
        main(
          `module type ${id} = {\n${declarations}\n}\nlet run${id} = (module(M: ${id})) => {\n${calls(`M.${name}`)}\n}\nrun${id}(module(${module}))`,
        ),
      () => append("main.cjs", script(`require("${compiled}")${inner}.${name}`)),
      (id) =>
        append(
          "main.cjs",
          `const ${id} = require("${compiled}");\n${script(`(${id}.Inner ?? ${id})["${name[0]}" + "${name.slice(1)}"]`)}`,
        ),
      () => main(`%%raw(\`${script(`require("../${compiled}")${inner}.${name}`)}\`)`),
    ];
    if (toolchain === "rescript-10") {
      routes.push(
        (id) => reason(id, `Js.log(${module}.${name}(JSON));`),
        (id) => reason(id, `Js.log(${module}.(${name}(JSON)));`),
        (id) => reason(id, `module M = ${module};\nopen M;\nJs.log(${name}(JSON));`),
      );
    }
    for (const route of random.some(routes, 3)) route(`Use${count++}`);
  }
  append("src/Main.res", last);
  return { toolchain, files, library };
}

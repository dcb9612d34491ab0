import { earlierOf, type Decoder, type Definition } from "./random-decoders.ts";

/** BuckleScript reads only Reason, which differs from ReScript in little that is written here. */
export type Syntax = "res" | "re";

/** A module that defines the decoders, and an encoder where one can mirror them, and runs them. */
export function compiledSource(definitions: readonly Definition[], syntax: Syntax): string {
  const list = (items: readonly string[]) => (syntax === "res" ? `list{${items}}` : `[${items}]`);
  const array = (items: readonly string[]) => (syntax === "res" ? `[${items}]` : `[|${items}|]`);
  const generic = (names: readonly string[]) => (syntax === "res" ? `<${names}>` : `(${names})`);
  const isOpened = definitions[0]!.decoder.style % 2 === 0;
  const D = isOpened ? "" : "Json.Decode.";
  const E = "Json.Encode.";
  const handlers = syntax === "res" ? "catch {" : "{";
  const records = new Map<Decoder, string[]>();
  const encodable: boolean[] = [];
  let above = 0;

  function fieldsOf(record: Decoder & { kind: "record" }): string[] {
    const names = record.items.map((_, index) => `f${records.size}_${index}`);
    if (!records.has(record)) records.set(record, names);
    return records.get(record)!;
  }

  /** The combinator and its arguments before the JSON, or nothing for a function of the user's. */
  function call(node: Decoder): string[] | undefined {
    switch (node.kind) {
      case "array":
      case "list":
      case "dict":
      case "optional":
      case "nullable":
        return [D + node.kind, value(node.item)];
      case "withDefault":
        if (node.item.kind === "field" && node.item.item.kind === "int") {
          return [`${D}withDefault`, "42", value(node.item)];
        }
        return [`${D}withDefault`, "Left(42)", `${D}map(x => Right(x), ${value(node.item)})`];
      case "field":
        return [`${D}field`, `"${node.key}"`, value(node.item)];
      case "at":
        return [`${D}at`, list(node.keys.map((key) => `"${key}"`)), value(node.item)];
      case "pair":
        return [D + (node.style % 2 ? "pair" : "tuple2"), ...node.items.map(value)];
      case "either": {
        const [left, right] = node.items.map(value);
        const both = [`${D}map(x => Left(x), ${left})`, `${D}map(x => Right(x), ${right})`];
        return node.style % 2 ? [`${D}either`, ...both] : [`${D}oneOf`, list(both)];
      }
      case "tagged":
        if (node.style % 2) return undefined;
        return [
          `${D}andThen`,
          `tag => ${tagSwitch(node.items, "tag", value)}`,
          `${D}field("tag", ${D}string)`,
        ];
      case "logs":
      case "pairs":
      case "fails":
      case "raises":
        return node.style % 2
          ? [`${D}map`, `x => ${computation(node)}`, value(node.item)]
          : undefined;
      case "record":
      case "catches":
        return undefined;
      case "earlier": {
        const index = earlierOf(node, above);
        return [index === undefined ? `${D}string` : `decode${index}`];
      }
      default:
        // The bs-json of BuckleScript 5 has no `id`.
        return [node.kind === "id" && syntax === "re" ? "(json => json)" : D + node.kind];
    }
  }

  function computation(node: Decoder): string {
    if (node.kind === "logs") return `{ Js.log("saw ${node.style}"); x }`;
    if (node.kind === "pairs") return `(x, ${node.style})`;
    const raised = node.kind === "fails" ? `${D}DecodeError("Too short")` : "Not_found";
    return `if (Js.String.length(show(x)) < 4) { raise(${raised}) } else { x }`;
  }

  function tagSwitch(items: readonly Decoder[], tag: string, write: (node: Decoder) => string) {
    const [left, right] = ["Left", "Right"].map((name, index) => {
      const read = write({ kind: "field", key: "value", item: items[index]!, style: index });
      return write === value ? `${D}map(x => ${name}(x), ${read})` : `${name}(${read})`;
    });
    const unknown = `raise(${D}DecodeError("Unknown tag " ++ other))`;
    return `switch (${tag}) {\n| "left" => ${left}\n| "right" => ${right}\n| other => ${unknown}\n}`;
  }

  function value(node: Decoder): string {
    const [callee, ...args] = call(node) ?? [];
    if (callee === undefined || node.style % 5 === 0) return `(json => ${read(node)})`;
    return args.length > 0 ? `${callee}(${args.join(", ")})` : callee;
  }

  function read(node: Decoder): string {
    const [callee, ...args] = call(node) ?? [];
    if (callee !== undefined) {
      if (node.style % 3 === 0) return `${callee}(${[...args, "json"].join(", ")})`;
      return `(json |> ${callee}${args.length > 0 ? `(${args.join(", ")})` : ""})`;
    }
    if (node.kind === "tagged")
      return tagSwitch(node.items, `${D}field("tag", ${D}string, json)`, read);
    if (node.kind === "catches") {
      return `switch (${read(node.item)}) {\n| x => Some(x)\n| exception ${D}DecodeError(_) => None\n}`;
    }
    if (node.kind !== "record") {
      return `{\nlet x = ${read((node as Decoder & { item: Decoder }).item)};\n${computation(node)}\n}`;
    }
    const names = fieldsOf(node);
    const reads = node.items.map(read);
    if (node.style % 4 === 0) {
      const lets = reads.map((it, index) => `let v${index} = ${it};\n`).reverse();
      return `{\n${lets.join("")}{${names.map((name, index) => `${name}: v${index}`)}}\n}`;
    }
    if (node.style % 4 === 2 && syntax === "res") {
      const labelled = names.map((name, index) => `~${name}=${reads[index]}`);
      return `make_${names[0]}(${labelled.reverse().join(", ")})`;
    }
    const entries = names.map((name, index) => `\n${name}: ${reads[index]}`);
    return `{${node.style % 4 === 1 ? entries.reverse() : entries}\n}`;
  }

  function encoder(node: Decoder): string | undefined {
    const around = (name: string, items: readonly Decoder[]) => {
      const inner = items.map(encoder);
      return inner.includes(undefined) ? undefined : `${E}${name}(${inner.join(", ")})`;
    };
    if (["string", "int", "float", "bool", "char", "date"].includes(node.kind))
      return E + node.kind;
    if (node.kind === "array" || node.kind === "list") return around(node.kind, [node.item]);
    if (node.kind === "optional") return around("nullable", [node.item]);
    if (node.kind === "pair") return around("pair", node.items);
    if (node.kind === "earlier") {
      const index = earlierOf(node, above);
      return index === undefined ? `${E}string` : encodable[index] ? `encode${index}` : undefined;
    }
    if (node.kind !== "record") return undefined;
    const entries = node.items.flatMap((item, index) => {
      const field = item.kind === "optional" ? item.item : item;
      if (field.kind !== "field") return [];
      const write = encoder(
        item === field ? field.item : { ...item, kind: "optional", item: field.item },
      );
      return write ? [`("${field.key}", v.${fieldsOf(node)[index]} |> ${write})`] : [];
    });
    if (entries.length === 0) return undefined;
    return `(v => ${E}object_(${list(node.style % 7 === 0 ? entries.reverse() : entries)}))`;
  }

  const body = definitions.map(({ decoder, inputs }, index) => {
    above = index;
    const lines = [`let decode${index} = ${value(decoder)};`];
    const write = encoder(decoder);
    encodable.push(write !== undefined);
    if (write) lines.push(`let encode${index} = ${write};`);
    const shown = `show(v)${write ? ` ++ Json.stringify(encode${index}(v))` : ""}`;
    const rejected = `${D}DecodeError(_) => "rejected"\n|`;
    const decoded = `decode${index}(Json.parseOrRaise(text))`;
    const attempt = [
      `switch (${decoded}) {\n| v => ${shown}\n| exception ${rejected} exception Not_found => "raised"\n}`,
      `try ({\nlet v = ${decoded};\n${shown}\n}) ${handlers}\n| ${rejected} Not_found => "raised"\n}`,
      `attempt(decode${index}, v => ${shown}, text)`,
    ][decoder.style % 3];
    const texts = array(inputs.map((input) => JSON.stringify(input)));
    return [
      ...lines,
      `Js.Array.forEach(text => Js.log3(${index}, text, ${attempt}), ${texts});`,
    ].join("\n");
  });

  const declarations = [...records.values()].map((names, index) => {
    const fields = names.map((name) => `${name}: '${name}`);
    const type = `type record${index}${generic(names.map((name) => `'${name}`))} = {${fields}};`;
    const record = `{${names.map((name) => `${name}: ${name}`)}}`;
    return `${type}\nlet make_${names[0]} = (${names.toReversed().map((name) => `~${name}`)}) => ${record};`;
  });
  const external = syntax === "res" ? '@module("util")' : '[@bs.module "util"]';
  return `${isOpened ? "open Json.Decode;" : ""}
${external} external inspect: ('a, 'b) => string = "inspect";
let show = value => inspect(value, {"depth": 99, "breakLength": 9999});
let attempt = (decode, write, text) =>
try (write(decode(Json.parseOrRaise(text)))) ${handlers}\n| ${D}DecodeError(_) => "rejected"\n| Not_found => "raised"\n};
type choice${generic(["'a", "'b"])} = Left('a) | Right('b);
${[...declarations, ...body].join("\n")}
`;
}

import { earlierOf, type Decoder, type Definition } from "./random-decoders.ts";

const list = (items: readonly string[]) =>
  items.reduceRight((tl, hd) => `{ hd: ${hd}, tl: ${tl} }`, "0");

/** What tells bs-json's exceptions, and its wrapper of a JavaScript error, from an Error. */
const SHAPE = " + [error instanceof Error, error.name, error._1?.name, Array.isArray(error)]";

/** A module as a person would write it against the compiled library. It runs its decoders. */
export function handWrittenSource(definitions: readonly Definition[], readsShape = false): string {
  let above = 0;

  function value(node: Decoder): string {
    const name = nameOf(node);
    if (name !== undefined && node.style % 5 !== 0) return name;
    if (node.kind === "at" && node.style % 2) return at(node);
    const statements = block(node);
    if (statements === undefined) return `(json) => (${read(node)})`;
    return node.style % 2 ? `(json) => ${statements}` : `function (json) ${statements}`;
  }

  function nameOf(node: Decoder): string | undefined {
    if (node.kind === "earlier") {
      const index = earlierOf(node, above);
      return index === undefined ? "D.string" : `decode${index}`;
    }
    if ("item" in node || "items" in node) return undefined;
    return `D.${["int", "float", "char"].includes(node.kind) ? "$$" : ""}${node.kind}`;
  }

  function at({ keys, item }: Decoder & { kind: "at" }): string {
    return `D.at(${list(keys.map((key) => `"${key}"`))}, ${value(item)})`;
  }

  function computation(node: Decoder): string {
    if (node.kind === "logs") return `console.log("saw ${node.style}"); return x;`;
    if (node.kind === "pairs") return `return [x, ${node.style}];`;
    const thrown = node.kind === "fails" ? failure('"Too short"') : 'new RangeError("Too short")';
    return `if (show(x).length < 4) throw ${thrown};\nreturn x;`;
  }

  function failure(message: string): string {
    return `{ RE_EXN_ID: D.DecodeError, _1: ${message} }`;
  }

  function tagSwitch(items: readonly Decoder[], tag: string, write: (node: Decoder) => string) {
    const [left, right] = items.map((item, style) =>
      write({ kind: "field", key: "value", item, style }),
    );
    return `{\nswitch (${tag}) {\ncase "left": return ${left};\ncase "right": return ${right};\ndefault: throw ${failure('"Unknown tag"')};\n}\n}`;
  }

  /** The body of a function, for a decoder that is written as statements. */
  function block(node: Decoder): string | undefined {
    if (node.kind === "catches") {
      return `{\ntry {\nreturn ${read(node.item)};\n} catch (error) {\nif (error.RE_EXN_ID !== D.DecodeError) throw error;\nreturn null;\n}\n}`;
    }
    if (node.style % 4 > 1) return undefined;
    if (node.kind === "tagged")
      return tagSwitch(node.items, 'D.field("tag", D.string, json)', read);
    if (node.kind === "record") {
      const lines = node.items.map((item, index) => `const f${index} = ${read(item)};\n`);
      const names = node.items.map((_, index) => `f${index}`);
      return `{\n${(node.style % 8 > 3 ? lines.reverse() : lines).join("")}return { ${names} };\n}`;
    }
    if (!["logs", "pairs", "fails", "raises"].includes(node.kind) || !("item" in node))
      return undefined;
    return `{\nconst x = ${read(node.item)};\n${computation(node)}\n}`;
  }

  function read(node: Decoder): string {
    switch (node.kind) {
      case "array":
      case "list":
      case "dict":
      case "optional":
      case "nullable":
        return `D.${node.kind}(${value(node.item)}, json)`;
      case "withDefault":
        return `D.withDefault(${["42", "[]", "null", "undefined"][node.style % 4]}, ${value(node.item)}, json)`;
      case "field":
        return `D.field("${node.key}", ${value(node.item)}, json)`;
      case "at":
        return `${at(node)}(json)`;
      case "pair":
        return `D.pair(${node.items.map(value).join(", ")}, json)`;
      case "either":
        return node.style % 2
          ? `D.either(${node.items.map(value).join(", ")})(json)`
          : `D.oneOf(${list(node.items.map(value))}, json)`;
      case "tagged":
        return `D.andThen((tag) => ${tagSwitch(node.items, "tag", value)}, (json) => D.field("tag", D.string, json), json)`;
      case "logs":
      case "pairs":
      case "fails":
      case "raises":
        return `D.map((x) => {\n${computation(node)}\n}, ${value(node.item)}, json)`;
      case "record":
        return `{\n${node.items.map((item, index) => `f${index}: ${read(item)},\n`).join("")}}`;
      case "catches":
        return `(${value(node)})(json)`;
      default:
        return `${nameOf(node)}(json)`;
    }
  }

  const body = definitions.map(({ decoder, inputs }, index) => {
    above = index;
    const name = `decode${index}`;
    const isDeclared = decoder.style % 3 === 0;
    const definition = isDeclared
      ? `function ${name}(json) ${block(decoder) ?? `{\nreturn ${read(decoder)};\n}`}`
      : `const ${name} = ${value(decoder)};`;
    const attempt = [
      `try {\nconsole.log(text, show(${name}(JSON.parse(text))));\n} catch (error) {\nconsole.log(text, kindOf(error));\n}`,
      `console.log(text, attempt(${name}, text));`,
      `console.log(text, attempt((json) => [json].map((it) => ${name}(it)), text));`,
      `let value;\ntry {\nvalue = ${name}(JSON.parse(text));\n} catch (error) {\nvalue = error.RE_EXN_ID === D.DecodeError;\n}\nconsole.log(text, show(value));`,
    ][decoder.style % 4];
    return `${definition}\nfor (const text of ${JSON.stringify(inputs)}) {\n${attempt}\n}`;
  });

  return `import * as D from "@glennsl/bs-json/src/Json_decode.mjs";
import { inspect } from "node:util";
const show = (value) => inspect(value, { depth: null, breakLength: Infinity });
const kindOf = (error) => (error.RE_EXN_ID === D.DecodeError ? "rejected" : "raised")${readsShape ? SHAPE : ""};
function attempt(decode, text) {\ntry {\nreturn show(decode(JSON.parse(text)));\n} catch (error) {\nreturn kindOf(error);\n}\n}
${body.join("\n")}
`;
}

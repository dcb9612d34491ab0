import type { Script } from "../../../src/languages/javascript/script.ts";
import { standardFolderOf } from "../../../src/languages/javascript/standard-library.ts";
import { Code } from "../../../src/model/code.ts";
import { primitive, type Case, type Literal, type Model } from "../../../src/model/model.ts";
import type { Native } from "../meanings.ts";
import type { Release } from "../releases.ts";
import { errorTag, okTag } from "./era.ts";
import type { Layout } from "./sketch.ts";

const int64Conversions = {
  int64: ["bits_of_float", "float_of_bits"],
  int64Unsafe: ["of_float", "to_float"],
} as const;

export function nativeIn(script: Script, release: Release, numericTags: boolean): Native {
  return (builtin, args) => {
    switch (builtin) {
      case "result": {
        const cases = args.map((model, index): Case => {
          const [tag, value] =
            index === 0 ? ["Ok", okTag(numericTags)] : ["Error", errorTag(numericTags)];
          const build = Code.object([
            ["TAG", Code.literal(value)],
            ["_0", Code.part(0)],
          ]);
          return { tag, parts: [{ key: undefined, model }], build };
        });
        return { kind: "variant", forms: ["array"], cases };
      }
      case "magic":
        return primitive("json");
      case "bigint": {
        const item = primitive(release.checksBigints ? "int" : "number");
        return { kind: "transform", item, decode: "BigInt", encode: "Number" };
      }
      default: {
        const folder = standardFolderOf(script);
        if (folder === undefined) return undefined;
        const module: Code = {
          kind: "import",
          specifier: `${folder}caml_int64.js`,
          name: "Caml_int64",
        };
        const [decode, encode] = int64Conversions[builtin];
        return {
          kind: "transform",
          item: primitive("number"),
          decode: [module, `.${decode}`],
          encode: [module, `.${encode}`],
        };
      }
    }
  };
}

export function caseOf(tag: Literal, layout: Layout, parts: readonly Model[]): Case {
  const build = (node: Layout): Code => {
    switch (node.kind) {
      case "part":
        return Code.part(node.index);
      case "constant":
        return [
          node.label && node.label !== tag ? `/* ${node.label} */ ` : "",
          Code.literal(node.value),
        ];
      case "array":
        return Code.array(node.items.map(build));
      case "object":
        return Code.object(node.entries.map(([key, it]) => [key, build(it)]));
    }
  };
  return { tag, parts: parts.map((model) => ({ key: undefined, model })), build: build(layout) };
}

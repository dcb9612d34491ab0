import type { Doc } from "prettier";
import { literal, propertyKey, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import type { EditBuffer } from "../../../src/languages/javascript/edit-buffer.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import { standardFolderOf } from "../../../src/languages/javascript/standard-library.ts";
import { bracketed } from "../../../src/layout/brackets.ts";
import {
  primitive,
  type Case,
  type Literal,
  type Model,
  type PrimitiveName,
} from "../../../src/model/model.ts";
import type { Direction } from "../functions.ts";
import type { Spelling } from "../meanings.ts";
import type { Release } from "../releases.ts";
import { errorTag, okTag } from "./era.ts";
import type { Layout } from "./sketch.ts";

const int64Conversions = {
  int64: ["bits_of_float", "float_of_bits"],
  int64Unsafe: ["of_float", "to_float"],
} as const;

export function spellingOf(buffer: EditBuffer, release: Release, numericTags: boolean): Spelling {
  return {
    call: (name, args) =>
      args.length === 0 ? `${buffer.runtime()}.${name}` : runtimeCall(buffer, name, args),
    print: (model) => printModel(model, buffer),
    none: () => "undefined",
    native(builtin, args) {
      switch (builtin) {
        case "result": {
          const cases = args.map((model, index) => {
            const tag = (index === 0 ? okTag : errorTag)(numericTags);
            const entries = [
              ["TAG", { kind: "constant", value: tag }],
              ["_0", { kind: "part", index: 0 }],
            ] as const;
            return caseOf(buffer, index === 0 ? "Ok" : "Error", { kind: "object", entries }, [
              model,
            ]);
          });
          return { kind: "variant", forms: ["array"], cases };
        }
        case "magic":
          return primitive("json");
        case "bigint":
          return converted(
            release.checksBigints ? "int" : "number",
            () => "BigInt",
            () => "Number",
          );
        default: {
          const folder = standardFolderOf(buffer.script);
          if (folder === undefined) return undefined;
          const module = (): string =>
            buffer.imports.namespace(`${folder}caml_int64.js`, "Caml_int64");
          const [decode, encode] = int64Conversions[builtin];
          return converted(
            "number",
            () => `${module()}.${decode}`,
            () => `${module()}.${encode}`,
          );
        }
      }
    },
  };
}

function converted(from: PrimitiveName, decode: () => Doc, encode: () => Doc): Model {
  return { kind: "transform", item: primitive(from), decode, encode };
}

export function caseOf(
  buffer: EditBuffer,
  tag: Literal,
  layout: Layout,
  parts: readonly Model[],
): Case {
  const { style } = buffer;
  const print = (node: Layout, docs: readonly Doc[]): Doc => {
    switch (node.kind) {
      case "part":
        return docs[node.index] ?? "";
      case "constant":
        return [
          node.label && node.label !== tag ? `/* ${node.label} */ ` : "",
          literal(style, node.value),
        ];
      case "array":
        return bracketed(
          "[",
          node.items.map((it) => ({ doc: print(it, docs) })),
          "]",
          style,
        );
      case "object": {
        const items = node.entries.map(([key, it]) => ({
          doc: [propertyKey(style, key), ": ", print(it, docs)],
        }));
        return bracketed("{", items, "}", { ...style, padded: true });
      }
    }
  };
  return {
    tag,
    parts: parts.map((model) => ({ key: undefined, model })),
    build: (docs) => print(layout, docs),
  };
}

/** A call of the runtime that gives what the old function gave. */
export function runCodec(
  buffer: EditBuffer,
  direction: Direction,
  model: Model,
  input: Doc,
  numericTags: boolean,
): Doc {
  const args = [printModel(model, buffer), input];
  if (direction === "encode") return runtimeCall(buffer, "encode", args);
  return runtimeCall(buffer, "decodeFlat", numericTags ? [...args, "{ numericTags: true }"] : args);
}

/** One of the user's functions, as a decoder or an encoder. */
export function adapted(buffer: EditBuffer, direction: Direction, fn: () => Doc): Model {
  const name = direction === "decode" ? "fromResult" : "writer";
  return {
    kind: "reference",
    code: () => runtimeCall(buffer, name, [fn()], true),
    target: {},
  };
}

export const inputNames: Readonly<Record<Direction, string>> = { decode: "json", encode: "value" };

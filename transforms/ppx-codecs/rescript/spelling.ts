import type { Doc } from "prettier";
import type { Site } from "../../../src/derive/rescript/site.ts";
import { runtimeName } from "../../../src/emit/rescript/model.ts";
import { call, switchOn } from "../../../src/languages/rescript/compose.ts";
import type { Emitter } from "../../../src/languages/rescript/emitter.ts";
import { presumed } from "../../../src/languages/rescript/names.ts";
import { findAll, is } from "../../../src/languages/rescript/tree.ts";
import type { Code } from "../../../src/model/code.ts";
import { primitive, type Deferred, type Model } from "../../../src/model/model.ts";
import type { Native } from "../meanings.ts";
import type { Release } from "../releases.ts";
import type { Survey } from "./survey.ts";

/** How the code that is written at a site spells things. */
export function spellingOf(
  survey: Survey,
  { file, node }: Site,
  release: Release | undefined,
): Native {
  const { emitter } = survey.buffer(file);
  const builtIn = (tag: string): string => {
    const isHidden =
      presumed(survey.names.lookup(file, node, "variant", tag))?.kind === "definition";
    const siblings = is(node.parent, "types") ? findAll(node.parent, "constructorDeclaration") : [];
    return isHidden || siblings.some((it) => it.name.text === tag) ? `Belt.Result.${tag}` : tag;
  };
  return (builtin, args) => {
    switch (builtin) {
      case "result": {
        const cases = args.map((model, index) => {
          const tag = index === 0 ? "Ok" : "Error";
          return {
            tag,
            parts: [{ key: undefined, model }],
            build: (it: readonly Doc[]) => call(builtIn(tag), it),
          };
        });
        return { kind: "variant", forms: ["array"], cases };
      }
      case "magic":
        return converted("json", () => "json => Obj.magic(json)", "value => Obj.magic(value)");
      case "int64":
        return converted(
          "number",
          () => "n => Int64.bits_of_float(n)",
          "n => Int64.float_of_bits(n)",
        );
      case "int64Unsafe":
        return converted("number", () => "n => Int64.of_float(n)", "n => Int64.to_float(n)");
      case "bigint":
        return converted("number", () => readBigint(emitter, release), "n => BigInt.toFloat(n)");
    }
  };
}

function converted(from: "json" | "number", decode: Deferred, encode: string): Model {
  return { kind: "transform", item: primitive(from), decode, encode: () => encode };
}

function readBigint(emitter: Emitter, release: Release | undefined): Doc {
  if (!release?.checksBigints) return "n => BigInt.fromFloat(n)";
  const arms = [
    { pattern: "Some(whole)", body: "whole" },
    { pattern: "None", body: `${runtimeName(emitter, "fail")}("Not a bigint")` },
  ];
  return ["n => ", switchOn("BigInt.fromFloat(n)", arms)];
}

/** An `@unboxed` type, whose JSON is that of the one value in it. */
export function unboxed(item: Model, build: Code): Model {
  return { kind: "unboxed", item, build };
}

import type { Site } from "../../../src/languages/rescript/site.ts";
import { presumed } from "../../../src/languages/rescript/names.ts";
import { findAll, is } from "../../../src/languages/rescript/tree.ts";
import { Code } from "../../../src/model/code.ts";
import { primitive, type Model } from "../../../src/model/model.ts";
import { switchOn } from "../../../src/model/rescript-code.ts";
import type { Native } from "../meanings.ts";
import type { Release } from "../releases.ts";
import type { PpxProject } from "./ppx-project.ts";

/** The codecs of the built-in types that ReScript converts, for code that is written at a site. */
export function nativeAt(
  ppx: PpxProject,
  { file, node }: Site,
  release: Release | undefined,
): Native {
  const builtIn = (tag: string): string => {
    const isHidden = presumed(ppx.names.lookup(file, node, "variant", tag))?.kind === "definition";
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
            build: Code.call(builtIn(tag), [Code.part(0)]),
          };
        });
        return { kind: "variant", forms: ["array"], cases };
      }
      case "magic":
        return converted("json", "json => Obj.magic(json)", "value => Obj.magic(value)");
      case "int64":
        return converted("number", "n => Int64.bits_of_float(n)", "n => Int64.float_of_bits(n)");
      case "int64Unsafe":
        return converted("number", "n => Int64.of_float(n)", "n => Int64.to_float(n)");
      case "bigint":
        return converted("number", readBigint(release), "n => BigInt.toFloat(n)");
    }
  };
}

function converted(from: "json" | "number", decode: Code, encode: string): Model {
  return { kind: "transform", item: primitive(from), decode, encode };
}

function readBigint(release: Release | undefined): Code {
  if (!release?.checksBigints) return "n => BigInt.fromFloat(n)";
  const arms = [
    { pattern: "Some(whole)", body: "whole" },
    { pattern: "None", body: Code.runtime("fail", ['"Not a bigint"']) },
  ];
  return ["n => ", switchOn("BigInt.fromFloat(n)", arms)];
}

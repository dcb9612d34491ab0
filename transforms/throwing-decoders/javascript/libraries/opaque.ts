import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import {
  descendants,
  isFunction,
  keyOf,
  rangeOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import type { Model, UserFunction } from "../../../../src/model/model.ts";
import type { Catalogue } from "../catalogue.ts";
import { codeStays } from "../findings.ts";
import { decodeOrThrow } from "../placing.ts";
import type { Translator } from "../translator.ts";
import { memberCode, type Library } from "./library.ts";

/** How many definitions deep the combinator that makes a decoder is looked for. */
const DEEPEST_ALIAS = 20;

/** The model of a decoder, which stays as it is where it cannot be read. */
export function decoderOrOpaque(from: Translator, library: Library, node: t.Node): Model {
  const model = attempt(() => from.decoder(node, library));
  if (!(model instanceof Unsupported)) return model;
  const { script, round } = from;
  const { catalogue } = round;
  // The construct around it has to stay instead.
  if (library.unadaptable?.includes(headOf(catalogue, script, node))) throw model;
  round.opaque.set(node, model.message);
  // A parameter that took a decoder now takes a codec.
  const holes = descendants(node)
    .filter((it) => catalogue.ownerOf(script, it))
    .map((it) => {
      const parent = script.parent(it);
      const name = script.slice(it);
      const key = parent?.type === "ObjectProperty" && parent.shorthand ? `${name}: ` : "";
      const decoder = asLibraryDecoder(
        from,
        library,
        name,
        round.errors.exceptionAt(library, script, it),
      );
      const isCallee = parent?.type === "CallExpression" && parent.callee === it;
      return { ...rangeOf(it), code: isCallee ? ["(", decoder, ")"] : [key, decoder] };
    });
  // A definition that stays has a finding of its own.
  const findings = catalogue.anyUse(script, node) ? [] : [codeStays(script, node, model.message)];
  const code = Code.noted(Code.source(rangeOf(node), holes), ...findings);
  return { kind: library.inCodec, code, ...summaryOf(catalogue, library, script, node) };
}

/** A codec as a decoder of a library. `exception` makes what a function throws. */
export function asLibraryDecoder(
  { script }: Translator,
  library: Library | undefined,
  codec: Code,
  exception: Code | undefined,
): Code {
  if (library && library.fromCodec !== "function") {
    const isNamed = script.typescript && typeof codec === "string";
    const type = isNamed ? ["<", Code.runtime("Infer"), `<typeof ${codec}>>`] : "";
    return library.fromCodec(codec, memberCode(library), type);
  }
  const json = codec === "json" ? "value" : "json";
  return Code.fn(
    [script.typescript ? `${json}: unknown` : json],
    decodeOrThrow(codec, json, exception),
  );
}

/** What can be told of one of a library's decoders without reading it. */
export function summaryOf(
  catalogue: Catalogue,
  library: Library,
  script: Script,
  node: t.Node,
): Pick<UserFunction, "effects" | "neverNone"> {
  return {
    effects: holdsUserCode(catalogue, script, node) ? "impure" : "pure",
    neverNone: library.alwaysDefined?.includes(headOf(catalogue, script, node)) === true,
  };
}

/**
 * The library's name that makes a decoder, seen through definitions and through methods that only
 * check. Empty if the library does not make it.
 */
export function headOf(catalogue: Catalogue, script: Script, node: t.Node, depth = 0): string {
  const definition = depth < DEEPEST_ALIAS ? catalogue.anyUse(script, node)?.definition : undefined;
  if (definition) return headOf(catalogue, definition.script, definition.value, depth + 1);
  const callee = node.type === "CallExpression" ? node.callee : node;
  const name = catalogue.member(script, callee)?.name;
  if (name !== undefined || callee.type !== "MemberExpression") return name ?? "";
  const isCheck = ["describe", "reject", "refine", "refineType"].includes(keyOf(callee) ?? "");
  return isCheck ? headOf(catalogue, script, callee.object, depth) : "";
}

function holdsUserCode(catalogue: Catalogue, from: Script, root: t.Node): boolean {
  const pending = new Map([[root, from]]);
  for (const [code, script] of pending) {
    const isLazy = (fn: t.Node): boolean => {
      const call = script.parent(fn);
      return (
        call?.type === "CallExpression" && catalogue.member(script, call.callee)?.name === "lazy"
      );
    };
    for (const node of descendants(code, (it) => !catalogue.anyUse(script, it))) {
      const definition = catalogue.anyUse(script, node)?.definition;
      if (definition) pending.set(definition.value, definition.script);
      else if (
        isFunction(node)
          ? !isLazy(node)
          : script.isVariable(node) && !catalogue.member(script, node)
      )
        return true;
    }
  }
  return false;
}

import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { arrow, call } from "../../../src/languages/rescript/compose.ts";
import type { Names } from "../../../src/languages/rescript/names.ts";
import type { NameSupply } from "../../../src/languages/rescript/naming.ts";
import { runtimeName } from "../../../src/emit/rescript/model.ts";
import type { Model } from "../../../src/model/model.ts";
import { subjectOf, successorName } from "../../../src/model/naming.ts";
import type { Decoder } from "./definitions.ts";
import { Reading } from "./reading.ts";
import type { Rewriter, Successor } from "./rewriter.ts";

/** Undefined for a keyed helper that combinators cannot say. It is ordinary code then. */
export function modelOf(w: Rewriter, decoder: Decoder): Model | undefined {
  const { binding, fn, key } = decoder;
  const declared = binding.type ? undefined : new Reading(w, decoder).whole();
  if (declared || key) return declared;
  const { type } = binding;
  return {
    kind: "fromGuard",
    code: () => (type ? ["(", w.copy(fn), ": ", w.source.copy(type), ")"] : guardOf(w, fn)),
  };
}

function guardOf(w: Rewriter, fn: Decoder["fn"]): Doc {
  const head = w.source.text.slice(fn.start, fn.body.start);
  const parameters = /^([^\n]*?)\s*=>\s*$/.exec(head)?.[1];
  const isBraced = w.source.slice(fn.body).startsWith("{");
  return parameters && !isBraced ? arrow(parameters, w.copy(fn.body)) : w.copy(fn);
}

export function successorOf(
  names: Names,
  supply: NameSupply,
  decoder: Decoder,
): Omit<Successor, "model"> {
  const { definition, key } = decoder;
  const old = definition.name.text;
  const subject = old.replace(/^(get|as|to)(?=[A-Z])|Exn$/g, "").replace(/^fromJson$/, "");
  const sealed = new Set(names.usesOf(definition).flatMap((it) => (it.sealed ? it.node : [])));
  return {
    decoder,
    name: supply.claim(definition, [successorName(subjectOf(subject), false), `${old}Decoder`]),
    takesKey: !!key && names.usesOf(key.definition).length > 1,
    isVisibleAt: (node) => !sealed.has(node),
  };
}

/** The old name, with its attributes, its annotations and the exceptions that it raised. */
export function wrapperOf(
  w: Rewriter,
  { statement, fn, input, key }: Decoder,
  name: string,
  takesKey: boolean,
): Doc {
  const word = (it: string): string => runtimeName(w.emitter, it);
  const keyName = key?.definition.name.text;
  const args = keyName
    ? [
        call(word("at"), [`[${keyName}]`, takesKey ? call(name, [keyName]) : name]),
        call(w.emitter.standard("Js.Json.object_"), [input.name.text]),
      ]
    : [name, input.name.text];
  const arrowEnd = w.source.text.lastIndexOf("=>", fn.body.start) + 2;
  const body = builders.group(builders.indent([builders.line, call(word("decodeOrThrow"), args)]));
  return w.source.copy(statement, [{ start: arrowEnd, end: fn.body.end, doc: body }]);
}

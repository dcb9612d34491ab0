import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { arrow, call } from "../../../src/languages/rescript/compose.ts";
import type { Definition, Names } from "../../../src/languages/rescript/names.ts";
import { runtimeName } from "../../../src/languages/rescript/print.ts";
import { sourceOf } from "../../../src/languages/rescript/source.ts";
import { enclosing } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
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
  decoder: Decoder,
  others: ReadonlyMap<Definition, Successor>,
): Omit<Successor, "model"> {
  const { definition, file, statement, key } = decoder;
  const uses = names.usesOf(definition);
  const base = successorName(
    subjectOf(
      definition.name.text.replace(/^(get|as|to)(?=[A-Z])|Exn$/g, "").replace(/^fromJson$/, ""),
    ),
    false,
  );
  const isTaken = (name: string): boolean =>
    [file, ...uses.map((it) => it.file)].some((it) => sourceOf(it).values.has(name)) ||
    [...others.values()].some(
      ({ name: other, decoder: it }) =>
        other === name && it.file === file && it.definition.name.text !== definition.name.text,
    );
  let name = isTaken(base) ? `${definition.name.text}Decoder` : base;
  for (let n = 2; isTaken(name); n++) name = `${base}${n}`;
  const isDeclared =
    uses.some((it) => it.node.kind === "letBinding") ||
    !!enclosing(statement, "moduleBinding")?.type;
  return {
    decoder,
    name,
    takesKey: !!key && names.usesOf(key.definition).length > 1,
    isVisibleAt: (at, node) =>
      !isDeclared || (at === file && !!statement.parent && contains(statement.parent, node)),
  };
}

/** The old name, with its attributes, its annotations and the exceptions that it raised. */
export function wrapperOf(
  w: Rewriter,
  { statement, fn, input, key }: Decoder,
  name: string,
  takesKey: boolean,
): Doc {
  const word = (it: string): string => runtimeName(w.pen, it);
  const keyName = key?.definition.name.text;
  const args = keyName
    ? [
        call(word("at"), [`[${keyName}]`, takesKey ? call(name, [keyName]) : name]),
        call("Js.Json.object_", [input.name.text]),
      ]
    : [name, input.name.text];
  const arrowEnd = w.source.text.lastIndexOf("=>", fn.body.start) + 2;
  const body = builders.group(builders.indent([builders.line, call(word("decodeOrThrow"), args)]));
  return w.source.copy(statement, [{ start: arrowEnd, end: fn.body.end, doc: body }]);
}

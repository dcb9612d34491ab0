// The models of the decoders and encoders that an evaluation applies, and does not look into.
import { attempt, Unsupported } from "../../../findings/unsupported.ts";
import { core } from "../../../languages/rescript/application.ts";
import { identifier } from "../../../languages/rescript/spelling.ts";
import type { Node } from "../../../languages/rescript/syntax.ts";
import { Code } from "../../../model/code.ts";
import type { Direction, Key, Model } from "../../../model/model.ts";
import { formOf } from "../../../model/properties.ts";
import { adapted, codecOf, inputNames, referenceTo } from "../../../plan/rescript/codecs.ts";
import type { LegacyFunction } from "../../../plan/rescript/front-end.ts";
import { canBuildAhead, isConstant } from "../../../plan/rescript/operands.ts";
import type { Operands } from "../../operands.ts";
import { bodyModel } from "../functions.ts";
import { convention, decoding } from "../library.ts";
import { mayRaiseOwn } from "../messages.ts";
import { evaluationOf, runsOf, type Evaluation } from "./decoder-models.ts";
import type { DecoderRun, Reading } from "./decoding.ts";
import { namesAnIdea } from "./ideas.ts";
import type { Interpreter } from "./interpreter.ts";
import {
  assertMovable,
  isMovable,
  quote,
  quoteApplied,
  quoteConstant,
  quotePlace,
} from "./quoting.ts";
import {
  giveUp,
  ingredientsOf,
  input,
  variablesIn,
  type Callable,
  type Place,
  type Value,
} from "./values.ts";

/** `inner` collects the evaluations that this takes. `type` was written for what is read. */
export function modelOfReading(
  run: DecoderRun,
  { by, conversions }: Reading,
  inner: Evaluation[],
  type: Node | undefined,
): Model {
  const read =
    by.kind === "callable" ? decoderModel(run, by, inner) : codeModel(run, by.place, type);
  return conversions.reduce<Model>((item, it) => {
    const convert = mapper(run, it);
    return { kind: "map", item, ...convert };
  }, read);
}

function mapper(run: Interpreter, fn: Value): ReturnType<Operands["mapper"]> {
  const heads = ingredientsOf(run.names, fn).flatMap((it) =>
    it.kind === "callable" ? it.head : [],
  );
  return { code: quote(run, fn), mayFail: heads.some((it) => mayRaiseOwn(run.w, it.node)) };
}

function codeModel(run: DecoderRun, place: Place, type: Node | undefined): Model {
  const { w, names } = run;
  const [use] = variablesIn(names, place);
  const variable = use && names.resolve(w.file, use.node);
  assertMovable(run, place);
  const model = variable?.kind === "definition" && bodyModel(w, variable, place.node, type);
  return model && model.kind !== "reader" ? model : giveUp();
}

function decoderModel(run: DecoderRun, decoder: Value, inner: Evaluation[]): Model {
  if (decoder.kind !== "callable") return giveUp();
  const { w, root, names } = run;
  const { head, place } = decoder;
  const isPlain = place && run.isHome(place) && variablesIn(names, place).length === 0;
  if (isPlain && core(place.node) !== root && isMovable(run, place)) {
    const invocation = w.recogniser.invocationOf(place.node);
    const isBuilt = invocation ? canBuildAhead(w, invocation) : core(head.node).kind !== "call";
    return isBuilt ? codecOf(w, place.node, decoding) : giveUp();
  }
  if (head.node.kind === "call") return giveUp();
  const operand = (it: Value): Model => decoderModel(run, it, inner);
  const named = w.recogniser.functions.get(head.node);
  const isIdea = named && namesAnIdea(names, named);
  const evaluation =
    !isIdea &&
    attempt(() => {
      const runs = runsOf(w, root, (it) => it.call(decoder, input));
      const { tag, readings } = runs.other.run.trace;
      const isItself = readings.some(
        ({ by }) =>
          by.kind === "callable" && by.head === head && by.args.length === decoder.args.length,
      );
      return isItself && !tag ? giveUp() : evaluationOf(runs, undefined);
    });
  if (evaluation && !(evaluation instanceof Unsupported) && formOf(evaluation.model) !== "reader") {
    inner.push(evaluation);
    return evaluation.model;
  }
  const known = libraryModel(run, decoder, "decode", operand);
  if (known) return known;
  return named ? successorModel(run, decoder, named, operand) : opaqueModel(run, decoder, "decode");
}

/** A combinator of the library's, if that is what the function is. */
export function libraryModel(
  run: Interpreter,
  fn: Callable,
  direction: Direction,
  operand: (value: Value) => Model,
): Model | undefined {
  const { args } = fn;
  const row = run.rowAt(fn, direction);
  if (!row?.read) return undefined;
  if (row.slots.length !== args.length) return giveUp();
  const given = (index: number): Value => args[index]?.value ?? giveUp();
  const keyOf = (it: Value): Key =>
    it.kind === "literal" && typeof it.value === "string"
      ? it.value
      : it.kind === "callable" && it.args.length === 0 && isConstant(run.w, it.head.node)
        ? quote(run, it)
        : giveUp();
  const constant = (index: number): Code => quoteConstant(run, given(index));
  const operands: Operands = {
    codec: (index) => operand(given(index)),
    codecs: (index) => run.itemsOf(given(index)).map(operand),
    key: (index) => keyOf(given(index)),
    path: (index) =>
      run.itemsOf(given(index)).length > 0 ? run.itemsOf(given(index)).map(keyOf) : giveUp(),
    value: constant,
    fallback: (index, item) => ({
      kind: "withFallback",
      item,
      value: constant(index),
      perUse: !/^(literal|computed)$/.test(given(index).kind),
    }),
    whenNone: () => giveUp(),
    mapper: (index) => mapper(run, given(index)),
    continuation: () => giveUp(),
  };
  return row.read(operands);
}

/** The successor of one of the project's functions, with the operands that the function was given. */
export function successorModel(
  run: Interpreter,
  { head, args }: Callable,
  named: LegacyFunction,
  operand: (value: Value, index: number) => Model,
): Model {
  const { parameters, codecParameters } = named;
  if (!run.isHome(head) || head.node.kind !== "identifier" || args.length !== parameters.length)
    return giveUp();
  assertMovable(run, head);
  const given = args.map(({ label, value }, index): Code => {
    const parameter = parameters[index];
    if (!parameter || label !== parameter.label?.text) return giveUp();
    const code = codecParameters?.has(parameter)
      ? Code.codec(operand(value, index))
      : quote(run, value);
    return label === undefined ? code : [`~${identifier(label)}=`, code];
  });
  return referenceTo(run.w, head.node, named, given);
}

/** The function as it is, inside a codec. */
export function opaqueModel(run: Interpreter, fn: Callable, direction: Direction): Model {
  const code =
    fn.args.length === 0 ? quotePlace(run, fn.head) : quoteApplied(run, fn, inputNames[direction]);
  return adapted({ direction, convention }, code);
}

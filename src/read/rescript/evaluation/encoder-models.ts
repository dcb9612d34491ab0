// From the runs of an encoder, one for each case of its switch, to a model that a decoder may mirror.
import { attempt, Unsupported } from "../../../findings/unsupported.ts";
import { configOf } from "../../../languages/rescript/config.ts";
import {
  placeOfType,
  recordNamed,
  recordWithLabel,
} from "../../../languages/rescript/disambiguation.ts";
import type { Node } from "../../../languages/rescript/syntax.ts";
import { Code } from "../../../model/code.ts";
import {
  primitive,
  reference,
  wrap,
  type Case,
  type Model,
  type VariantModel,
} from "../../../model/model.ts";
import { arrow } from "../../../model/rescript-code.ts";
import { codecOf } from "../../../plan/rescript/codecs.ts";
import type { Rewriter } from "../../../plan/rescript/rewriter.ts";
import { convention } from "../library.ts";
import { EncoderRun } from "./encoding.ts";
import { layoutOf, shapeOf } from "./layouts.ts";
import { libraryModel, opaqueModel, successorModel } from "./leaves.ts";
import { assertMovable, namesFor, quote, spelledTag } from "./quoting.ts";
import {
  explaining,
  giveUp,
  ingredientsOf,
  textOf,
  type Callable,
  type Data,
  type Place,
  type Text,
  type Value,
} from "./values.ts";

export interface EncoderSubject {
  readonly w: Rewriter;
  /** All of the encoder's code. */
  readonly root: Node;
  /** Applies the encoder to the run's input. */
  start(run: EncoderRun): Value;
  /** The type that was written for its input. */
  readonly type: Node | undefined;
  /** The reference for a name of the project's. `plain` writes just what the named function does. */
  reference(head: Place, args: readonly Model[], plain: () => Model): Model | undefined;
  /** The model of a codec of the runtime's that no table has. */
  codec?(run: EncoderRun, codec: Callable): Model;
  /** Collects the runs that the model is made from. */
  readonly runs: EncoderRun[];
}

/** One place in the JSON, and the part of the input that is written there. */
interface Slot {
  readonly key?: string | undefined;
  readonly part: Value;
  readonly model: Model;
}

export function evaluateEncoder(subject: EncoderSubject): Model | undefined {
  const runs: EncoderRun[] = [];
  const model = attempt(() => modelOfEncoder({ ...subject, runs }));
  if (model instanceof Unsupported) return undefined;
  subject.runs.push(...runs);
  return model;
}

export interface Outcome {
  readonly run: EncoderRun;
  readonly value: Value;
}

/** One for each case of the encoder's switch, or else just one. */
export function outcomesOf({
  w,
  root,
  start,
}: Pick<EncoderSubject, "w" | "root" | "start">): Outcome[] {
  const outcomeFor = (index: number): Outcome => {
    const run = new EncoderRun(w, root, index);
    return { run, value: run.opened(start(run)) };
  };
  const first = outcomeFor(0);
  return first.run.cases?.map((_, index) => (index === 0 ? first : outcomeFor(index))) ?? [first];
}

export function modelOfEncoder(subject: EncoderSubject): Model {
  const { type } = subject;
  const outcomes = outcomesOf(subject);
  const [{ run, value } = giveUp()] = outcomes;
  if (run.cases) return variantModel(subject, outcomes);

  const slots = slotsOf(subject, run, value);
  const { whole } = run;
  const parts = slots.map((it) => it.part);
  if (isData(value, "jsonObject")) return objectModel(run, whole, slots, type);
  const items = slots.map((it) => it.model);
  const [item = giveUp()] = items;
  const shape = shapeOf(run, whole, parts, type) ?? giveUp();
  // These are only compared with a decoder, whose own `build` is the one that is printed.
  if (isData(value, "jsonArray")) return { kind: "tuple", items, shape, build: "" };
  return whole === run.input ? item : { kind: "unboxed", item, shape, build: "" };
}

function isData<Form extends Data["form"]>(
  value: Value | undefined,
  form: Form,
): value is Data & { form: Form } {
  return value?.kind === "data" && value.form === form;
}

/** The entries of an object, the items of an array, or else the value itself. */
function entriesOf(run: EncoderRun, value: Value): { key?: string; value: Value }[] {
  if (isData(value, "jsonArray")) return value.items.map((it) => ({ value: it }));
  if (!isData(value, "jsonObject")) return [{ value }];
  return value.items.map((entry) => {
    const [key, held] = run.itemsOf(entry);
    // The library assigns, which for this key sets the prototype and writes nothing.
    const isKnown =
      key?.kind === "literal" && typeof key.value === "string" && key.value !== "__proto__";
    return isKnown && held ? { key: String(key.value), value: held } : giveUp();
  });
}

function slotsOf(
  subject: EncoderSubject,
  run: EncoderRun,
  json: Value,
  entries = entriesOf(run, json),
): Slot[] {
  // All that ran has to run again, once and in the same order.
  const kept = entries.flatMap(({ value }) => ingredientsOf(run.names, value).toReversed());
  const steps = run.steps.filter((it) => tagIn(run, it) === undefined);
  const again = kept.filter((it) => steps.includes(it));
  if (again.length !== steps.length || again.some((it, index) => it !== steps[index]))
    return giveUp();
  const slots = entries.map(({ key, value }) => ({ key, ...slotOf(subject, run, value) }));
  subject.runs.push(run);
  return slots;
}

function slotOf(subject: EncoderSubject, run: EncoderRun, value: Value): Slot {
  const [part = giveUp(), ...others] = run.partsIn(value);
  if (others.some((it) => it !== part)) return giveUp();
  const functionOf = (result: Value): Code => {
    const isDirect = result.kind === "written" && result.value === part && !result.isOption;
    if (isDirect && isPassable(run, result.by)) return quote(run, result.by);
    const [name = ""] = namesFor(run, [part], result);
    return arrow(name, quote(run, result, new Map([[part, name]])));
  };
  if (value === part) return { part, model: primitive("json") };
  if (value.kind === "computed")
    return { part, model: { kind: "writer", code: functionOf(value) } };
  if (value.kind !== "written") return giveUp();
  const plain = encoderModel(subject, run, value.by);
  const item = value.isOption ? wrap("option", plain) : plain;
  if (value.value === part) return { part, model: item };
  const converts = { item, encode: functionOf(value.value) };
  return { part, model: { kind: "writer", code: functionOf(value), converts } };
}

/** The standard library of ReScript 11 is curried, so its functions cannot be passed as they are. */
function isPassable(run: EncoderRun, { head, args, isCodec }: Callable): boolean {
  const isCurried =
    run.standardName(head) !== "" && configOf(run.w.round.project, head.file.path).uncurried;
  return head.node.kind === "identifier" && args.length === 0 && !isCodec && !isCurried;
}

function encoderModel(subject: EncoderSubject, run: EncoderRun, encoder: Value): Model {
  if (encoder.kind !== "callable") return giveUp();
  const { head, args } = encoder;
  const operand = (it: Value): Model => encoderModel(subject, run, it);
  const known = libraryModel(run, encoder, "encode", operand);
  if (known) return known;
  if (encoder.isCodec) return subject.codec?.(run, encoder) ?? reference(quote(run, encoder));
  if (head.node.kind === "function") {
    const start = (it: EncoderRun): Value => it.call(encoder, it.input);
    return (
      evaluateEncoder({ ...subject, start, type: undefined }) ?? opaqueModel(run, encoder, "encode")
    );
  }
  const areEncoders = args.every((it) => it.value.kind === "callable" && it.label === undefined);
  const operands = areEncoders ? args.map((it) => operand(it.value)) : undefined;
  const plain = (): Model => writerOf(run, encoder, operands);
  return (operands && run.isHome(head) && subject.reference(head, operands, plain)) || plain();
}

/** The function as it is, or the codec that it has merged into. */
function writerOf(
  run: EncoderRun,
  encoder: Callable,
  operands: readonly Model[] | undefined,
): Model {
  const { head } = encoder;
  const merged = operands && run.w.recogniser.functions.get(head.node);
  if (merged?.direction === "encode" && operands?.length)
    return successorModel(run, encoder, merged, (_, index) => operands[index] ?? giveUp());
  if (operands?.length !== 0 || !run.isHome(head)) return opaqueModel(run, encoder, "encode");
  assertMovable(run, head);
  return codecOf(run.w, head.node, { direction: "encode", convention });
}

function objectModel(
  run: EncoderRun,
  whole: Value,
  slots: readonly Slot[],
  type: Node | undefined,
): Model {
  const { names, w } = run;
  const { labels = [], items } = isData(whole, "record") ? whole : giveUp();
  const members = slots.map(({ key, part, model }) => {
    const label = labels[items.indexOf(part)] ?? giveUp();
    return { name: label.path.name.text, key, model };
  });
  const types = new Set(
    type
      ? [recordNamed(names, w.file, type)]
      : labels.map((it) => recordWithLabel(names, w.file, it)),
  );
  const [record] = types;
  if (!record || types.size > 1) return giveUp();
  return {
    kind: "object",
    layout: "named",
    members,
    anyInput: false,
    recordType: placeOfType(record),
  };
}

/** The string that a value is, if it is one that is written out. */
export function tagIn(run: EncoderRun, value: Value | undefined): Text | undefined {
  const isString = value?.kind === "written" && run.rowAt(value.by, "encode")?.role === "string";
  return isString ? textOf(value.value) : undefined;
}

function variantModel(subject: EncoderSubject, outcomes: readonly Outcome[]): VariantModel {
  const arms = outcomes.map(({ run, value }) => {
    const [first, ...payload] = entriesOf(run, value);
    const tag =
      tagIn(run, first?.value) ?? giveUp(`it writes no plain tag for \`${run.layout?.name}\``);
    return { run, value, payload, tag, tagKey: first?.key };
  });
  const contentKey = arms
    .flatMap((it) => it.payload)
    .find((it) => isData(it.value, "jsonArray"))?.key;
  const formOf = (value: Value): VariantModel["forms"][number] =>
    isData(value, "jsonArray")
      ? "array"
      : !isData(value, "jsonObject")
        ? "string"
        : contentKey === undefined
          ? "tagged"
          : "adjacent";
  const [{ value: sample, tagKey } = giveUp()] = arms;
  const form = formOf(sample);
  const cases = arms.map(({ run, value, payload, tag, tagKey: own }): Case => {
    const keys = [own, ...payload.map((it) => it.key)].filter((it) => it !== undefined);
    if (formOf(value) !== form || own !== tagKey || new Set(keys).size < keys.length)
      return giveUp();
    const entries = form === "adjacent" ? contentOf(payload, contentKey) : payload;
    const reason = `it does not write each part of \`${tag.text}\` once, and nothing else`;
    const slots = explaining(reason, () => slotsOf(subject, run, value, entries));
    const parts = slots.map((it) => it.part);
    const layout = layoutOf(run, run.whole, parts, subject.type);
    if (!layout?.shape || (form === "adjacent" && layout.hasLabels)) return giveUp(reason);
    const { build, shape, annotation } = layout;
    return {
      ...spelledTag(run, tag),
      parts: slots.map(({ key, model }) => ({ key, model })),
      build,
      shape,
      annotation,
    };
  });
  const isDistinct = (texts: readonly unknown[]): boolean => new Set(texts).size === texts.length;
  // Of two cases with one constructor, the runtime could not tell which comes first.
  const constructors = outcomes.map(({ run }) => run.layout?.name);
  if (!isDistinct(cases.map((it) => it.tag)) || !isDistinct(constructors))
    return giveUp("its tags and its cases are not one to one");
  return { kind: "variant", forms: [form], tagKey, contentKey, cases };
}

function contentOf(
  payload: readonly { key?: string; value: Value }[],
  contentKey: string | undefined,
): { value: Value }[] {
  const [content, other] = payload;
  if (!content) return [];
  if (other || content.key !== contentKey) return giveUp();
  if (!isData(content.value, "jsonArray")) return [{ value: content.value }];
  return content.value.items.length > 1
    ? content.value.items.map((value) => ({ value }))
    : giveUp();
}

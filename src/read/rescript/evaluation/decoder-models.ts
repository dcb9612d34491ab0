// From the runs of a decoder, one for each of its tags, to its model.
import { attempt, Unsupported } from "../../../findings/unsupported.ts";
import { standsAlone } from "../../../languages/rescript/disambiguation.ts";
import type { Node } from "../../../languages/rescript/syntax.ts";
import { is, stringValue } from "../../../languages/rescript/tree.ts";
import { contains } from "../../../layout/edit.ts";
import { Code } from "../../../model/code.ts";
import { primitive, type Model, type UserFunction } from "../../../model/model.ts";
import { camelCase } from "../../../model/naming.ts";
import { runsUserCode } from "../../../model/properties.ts";
import { arrow, lambda, tuple } from "../../../model/rescript-code.ts";
import type { Rewriter } from "../../../plan/rescript/rewriter.ts";
import {
  constructionOf,
  isSamePath,
  modelOfConstruction,
  modelOfRead,
  within,
  type ArrayCheck,
  type Construction,
} from "../../../simplify/construction.ts";
import { variantOf, withAliases } from "../../../simplify/variant.ts";
import { mayRaiseOwn } from "../messages.ts";
import { DecoderRun, type Check, type Reading, type Trace } from "./decoding.ts";
import type { Failure } from "./failures.ts";
import { annotationFor, layoutOf } from "./layouts.ts";
import { modelOfReading } from "./leaves.ts";
import { commentsAt, namesFor, quote, quotePlace } from "./quoting.ts";
import { giveUp, ingredientsOf, literal, type Value } from "./values.ts";

interface Outcome {
  readonly run: DecoderRun;
  /** Undefined where the run ended in an exception of the user's. */
  readonly value: Value | undefined;
}

/** What a decoder does for each of its tags, and for any other input. */
export interface Runs {
  readonly other: Outcome;
  readonly tagged: readonly (Outcome & { readonly tag: string; readonly node: Node | undefined })[];
}

export interface Evaluation {
  readonly model: Model;
  readonly runs: readonly DecoderRun[];
  /** The failures whose messages the runtime's own replace. */
  readonly reworded: readonly Failure[];
}

/** `start` applies the decoder to `input`. This step builds no model, and so changes nothing. */
export function runsOf(w: Rewriter, root: Node, start: (run: DecoderRun) => Value): Runs {
  const outcomeFor = (tag: string | undefined): Outcome => {
    const run = new DecoderRun(w, root, tag);
    const value = attempt(() => start(run));
    if (!(value instanceof Unsupported)) return { run, value };
    const { raised, tag: found, readings, pending } = run.trace;
    const isUnknownTag = tag === undefined && raised && found && readings.length === 1 && !pending;
    return isUnknownTag ? { run, value: undefined } : giveUp();
  };
  const other = outcomeFor(undefined);
  const tagged = other.run.trace.tags.map(({ value, node }) => {
    const tag = String(value);
    return { ...outcomeFor(tag), tag, node };
  });
  return { other, tagged };
}

/** `type` was written for what the decoder gives. */
export function evaluationOf(runs: Runs, type: Node | undefined): Evaluation {
  const { run, value } = runs.other;
  const all = [runs.other, ...runs.tagged].map((it) => it.run);
  const inner: Evaluation[] = [];
  const construct = (outcome: Outcome, from: number): Construction =>
    constructionFor(outcome, outcome.run.trace.readings.slice(from), type, inner);
  // The runtime does not ask whether an unknown tag is a string, so that is read again.
  const otherwiseOf = (tag: Reading, result: Value): Model => {
    const { readings, checks } = run.trace;
    const isApart =
      readings.length > 1 &&
      checks.length === 0 &&
      !ingredientsOf(run.names, result).includes(tag.part);
    const rest = modelOfConstruction(construct(runs.other, isApart ? 1 : 0)) ?? giveUp();
    if (!isApart) return rest;
    const item = modelOfRead({ path: tag.path, model: primitive("string") }) ?? giveUp();
    return { kind: "andThen", item, code: lambda("_", Code.codec(rest)) };
  };
  const checks = all.flatMap((it) => it.trace.checks);
  const { tag, raised } = run.trace;
  const unworded: Failure[] = [];
  let kept: readonly Check[] = [];
  let model: Model | undefined;
  if (!tag) model = modelOfConstruction(construct(runs.other, 0));
  else {
    // A string that stands for a default is said as well by the user's own switch, in a `map`.
    if (value && runs.tagged.every((it) => it.run.trace.readings.length === 1)) return giveUp();
    const unknownTag = raised && wordingOf(run, raised, tag);
    if (raised && unknownTag === undefined) unworded.push(raised);
    const notArray = checks.find((it) => it.asks === "isArray" && it.path.length < tag.path.length);
    const refusal = messageOf(notArray);
    kept = checks.filter(
      (it) => it.asks === "item" || it.failure === notArray?.failure || messageOf(it) === refusal,
    );
    model = variantOf({
      path: tag.path,
      arms: withAliases(
        runs.tagged.map((it) => ({
          tag: it.tag,
          value: construct(it, 1),
          comments: it.node && commentsAt(run.w, it.node),
        })),
      ),
      unknownTag,
      unknownCase: refusal === undefined ? undefined : arrow("_", Code.literal(refusal)),
      hasOwnMessage:
        unknownTag !== undefined &&
        mayRaiseOwn(run.w, raised?.place.node ?? run.root, undefined, raised?.place.file),
      ...(value && { otherwise: otherwiseOf(tag, value) }),
    });
  }
  const lost = checks.filter((it) => !kept.includes(it) || messageOf(it) === undefined);
  const reworded = [
    ...unworded,
    ...lost.flatMap((it) => it.failure ?? []),
    ...all.flatMap((it) => it.trace.rewordings),
    ...inner.flatMap((it) => it.reworded),
  ];
  if (!model || !reworded.every((it) => mayBeReworded(run, it))) return giveUp();
  return { model, reworded, runs: [...all, ...inner.flatMap((it) => it.runs)] };
}

function messageOf(check: Check | undefined): string | undefined {
  return stringValue(check?.failure?.message);
}

/**
 * A combinator adds to the library, and what it says of an input's shape is the library's wording.
 * A message in the decoder itself, or a plain one in its file, is the user's and has to stay.
 */
function mayBeReworded({ w, root }: DecoderRun, { place, message }: Failure): boolean {
  if (!message) return false;
  return place.file !== w.file || (!contains(root, message) && stringValue(message) === undefined);
}

/** The user's message or exception for an unknown tag, as a function of it, if it can be written here. */
function wordingOf(
  run: DecoderRun,
  { place, message }: Failure,
  { part }: Reading,
): Code | undefined {
  const isAlone = message && !is(place.node, "block");
  const code: Value = { kind: "computed", place: isAlone ? { ...place, node: message } : place };
  const ingredients = ingredientsOf(run.names, code);
  // A message that lists a table's tags would need the table.
  if (ingredients.some((it) => it.kind === "data")) return undefined;
  const isUsed = ingredients.includes(part);
  const [name = "tag"] = namesFor(run, [part], code, ["tag"]);
  const known = new Map([[part, name]]);
  const body = attempt(() => quotePlace(run, code.place, known));
  return body instanceof Unsupported ? undefined : lambda(isUsed ? name : "_", body);
}

function constructionFor(
  { run, value = giveUp() }: Outcome,
  readings: readonly Reading[],
  type: Node | undefined,
  inner: Evaluation[],
): Construction {
  const { pending, isUnordered, tag } = run.trace;
  const reads = readings.map((it) => ({
    path: it.path,
    model: modelOfReading(run, it, inner, it.part === value ? type : undefined),
  }));
  if (isUnordered && reads.some((it) => runsUserCode(it.model))) return giveUp();
  const ingredients = ingredientsOf(run.names, value);
  if (pending && ingredients.filter((it) => it === pending).length !== 1) return giveUp();
  const array = arrayIn(run.trace);
  const parts = readings.map((it) => it.part);
  const [only, other] = reads;
  if (only && !other && value === parts[0] && only.path.length === 0 && tag && !array)
    return constructionOf(only.model);
  const layout = layoutOf(run, value, parts, type);
  if (layout) return { reads, array, ...layout };

  const wishes = readings.map(({ path }) =>
    camelCase(path.findLast((it) => typeof it === "string") ?? ""),
  );
  const names = namesFor(run, parts, value, wishes);
  const known = new Map<Value, Code>(parts.map((it, index) => [it, names[index] ?? ""]));
  if (tag && !known.has(tag.part)) known.set(tag.part, quote(run, literal(run.tag ?? "")));
  const variables = parts.map((it, index) =>
    ingredients.includes(it) ? (names[index] ?? "") : "_",
  );
  const [first = "()"] = variables;
  const parameter = other ? `(${variables.join(", ")})` : first;
  const places = ingredients.flatMap((it) => (it.kind === "computed" ? it.place : []));
  const isTyped = type && places.some(({ file, node }) => !standsAlone(run.names, file, node));
  const annotation = isTyped ? run.w.code(type) : annotationFor(run, value, type);
  const bracketed = first === "()" ? first : `(${parameter})`;
  const head = annotation ? [bracketed, ": ", annotation] : other ? bracketed : parameter;
  const convert: UserFunction = {
    code: lambda(head, quote(run, value, known)),
    mayFail: places.some((it) => mayRaiseOwn(run.w, it.node)),
  };
  const build = other
    ? tuple(parts.map((_, index) => Code.part(index)))
    : only
      ? Code.part(0)
      : "()";
  return { reads, array, build, convert, hasLabels: false };
}

/** What all the checks say of the one array that they are about. */
function arrayIn({ checks, readings }: Trace): ArrayCheck | undefined {
  const [first] = checks;
  if (!first) return undefined;
  if (!checks.every((it) => isSamePath(it.path, first.path))) return giveUp();
  const length = checks.find((it) => it.asks === "hasLength")?.count;
  const items = checks.filter((it) => it.asks === "item" || it.asks === "uncheckedItem");
  // A codec misses only the items that it reads.
  const isRead = ({ path, count = 0 }: Check): boolean =>
    readings.some((it) => within([...path, count], it));
  if (!items.every((it) => it.asks !== "item" || isRead(it))) return giveUp();
  const messages = new Set(
    items.map((it) => (it.asks === "item" ? (messageOf(it) ?? "An item is missing") : undefined)),
  );
  if (messages.size > 1) return giveUp();
  const [missingItem] = length === undefined ? messages : [];
  return { path: first.path, length, missingItem };
}

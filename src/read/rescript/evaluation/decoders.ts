// Where the reader asks for a decoder to be evaluated.
import { attempt, Unsupported } from "../../../findings/unsupported.ts";
import { memoize } from "../../../languages/memoize.ts";
import { applicationAround, core } from "../../../languages/rescript/application.ts";
import type { Expression, Node, Parameter } from "../../../languages/rescript/syntax.ts";
import { stringValue } from "../../../languages/rescript/tree.ts";
import type { Model } from "../../../model/model.ts";
import { finding } from "../../../plan/findings.ts";
import { siteOf } from "../../../plan/rescript/decisions.ts";
import type { Invocation } from "../../../plan/rescript/invocation.ts";
import type { Rewriter } from "../../../plan/rescript/rewriter.ts";
import type { Round } from "../../../plan/rescript/round.ts";
import type { Decoder } from "../definitions.ts";
import { evaluationOf, runsOf, type Runs } from "./decoder-models.ts";
import type { DecoderRun } from "./decoding.ts";
import { canEvaluate } from "./interpreter.ts";
import { input, type Value } from "./values.ts";

/** Some code that gives a decoder, or with a `variable` for the JSON, decodes that. */
export interface Subject {
  readonly code: Expression;
  readonly variable?: Node | undefined;
}

/** Undefined unless it switches on a tag or uses the project's combinators, and can be evaluated. */
export function decoderRuns(w: Rewriter, { code, variable }: Subject): Runs | undefined {
  const place = { file: w.file, node: code, scope: new Map(variable ? [[variable, input]] : []) };
  return gainfulRuns(w, code, (run) =>
    variable ? run.evaluate(place) : run.call(run.evaluate(place), input),
  );
}

function gainfulRuns(w: Rewriter, root: Node, start: (run: DecoderRun) => Value): Runs | undefined {
  const runs = canEvaluate(w, root) && attempt(() => runsOf(w, root, start));
  if (!runs || runs instanceof Unsupported) return undefined;
  const { tag, usesCombinator, readings } = runs.other.run.trace;
  return (tag || usesCombinator) && readings.length > 0 ? runs : undefined;
}

/** `type` was written for what it gives. */
export function evaluateDecoder(w: Rewriter, subject: Subject, type?: Node): Model | undefined {
  return modelOfRuns(w, decoderRuns(w, subject), type);
}

const invocations = memoize<Rewriter, Map<Node, Model | undefined>>(() => new Map());

export function evaluateInvocation(w: Rewriter, invocation: Invocation): Model | undefined {
  const { head, operands, missing, callee } = invocation;
  if (callee.direction !== "decode" || missing > 0 || operands.length === 0) return undefined;
  const known = invocations(w);
  if (known.has(head)) return known.get(head);
  known.set(head, undefined);
  const start = (run: DecoderRun): Value => {
    const of = (node: Expression): Value => run.evaluate({ file: w.file, node, scope: new Map() });
    const args = operands.map(({ label, value }) => ({ label, value: of(value) }));
    return run.call(run.apply(of(head), args), input);
  };
  known.set(head, modelOfRuns(w, gainfulRuns(w, applicationAround(head), start), undefined));
  return known.get(head);
}

function modelOfRuns(
  w: Rewriter,
  runs: Runs | undefined,
  type: Node | undefined,
): Model | undefined {
  if (!runs) return undefined;
  const evaluation = attempt(() => evaluationOf(runs, type));
  if (evaluation instanceof Unsupported) return undefined;
  for (const run of evaluation.runs) run.commit();
  for (const { place, message: old } of evaluation.reworded) {
    const start = old && startOf(old);
    if (start && !rewordedIn(w.round).includes(start)) rewordedIn(w.round).push(start);
    const message = "The runtime makes this check where the combinator was used, in its own words.";
    w.report(finding(siteOf(place.file, place.node), "reworded", message));
  }
  return evaluation.model;
}

/** How the messages start that the runtime's replace. It grows as the round's decoders are read. */
export const rewordedIn = memoize<Round, string[]>(() => []);

function startOf(message: Expression): string | undefined {
  const node = core(message);
  if (node.kind === "binary") return startOf(node.left);
  return (
    stringValue(node) ?? (node.kind === "template" ? node.chunks[0]?.text.split("$")[0] : undefined)
  );
}

/** Whether the evaluation of a decoder shows one of its parameters to be a decoder too. */
export function isAppliedToInput(w: Rewriter, decoder: Decoder, { pattern }: Parameter): boolean {
  const runs = decoderRuns(w, { code: decoder.body, variable: decoder.input?.pattern });
  const readings = runs ? [runs.other, ...runs.tagged].flatMap((it) => it.run.trace.readings) : [];
  return readings.some(({ by }) => {
    const meaning =
      by.kind === "callable" && by.args.length === 0 && w.names.resolve(by.head.file, by.head.node);
    return meaning && meaning.kind === "definition" && meaning.node === pattern;
  });
}

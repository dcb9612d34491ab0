import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import { tailsOf } from "../../../../src/languages/rescript/evaluation.ts";
import { StandardCalls } from "../../../../src/languages/rescript/standard-calls.ts";
import type { Expression, FunctionExpression } from "../../../../src/languages/rescript/syntax.ts";
import { ancestorsOf } from "../../../../src/languages/rescript/tree.ts";
import type { Model } from "../../../../src/model/model.ts";
import {
  modelOfEncoder,
  tagIn,
  type EncoderSubject,
} from "../../../../src/read/rescript/evaluation/encoder-models.ts";
import { EncoderRun } from "../../../../src/read/rescript/evaluation/encoding.ts";
import { explaining, giveUp } from "../../../../src/read/rescript/evaluation/values.ts";
import { isSelf, namedModel, type ReadContext } from "./parts.ts";

/** The tags that a function writes in front of JSON arrays, whether or not a codec can do all that it does. */
export function writtenTags({ w, statement }: ReadContext, fn: FunctionExpression): Set<string> {
  const tails = tailsOf(fn.body);
  // Bare constructors may be those of any library's JSON.
  const standard = new StandardCalls(w.names, w.file);
  const isJson =
    (fn.returnType && standard.isOfJson(fn.returnType)) ||
    tails.some((it) => it.kind !== "construct" || standard.isOfJson(it));
  const tagOf = (node: Expression): string[] => {
    const run = new EncoderRun(w, statement, 0);
    const json = attempt(() => run.evaluate({ file: w.file, node, scope: new Map() }));
    const isArray =
      !(json instanceof Unsupported) && json.kind === "data" && json.form === "jsonArray";
    const tag = isArray ? tagIn(run, json.items[0]) : undefined;
    return tag?.node && ancestorsOf(tag.node).includes(fn) ? [tag.text] : [];
  };
  return new Set(isJson ? tails.flatMap(tagOf) : []);
}

/** `runs` collects the runs that the model is made from. */
export function readWriter(
  context: ReadContext,
  fn: FunctionExpression,
  runs: EncoderRun[],
): Model {
  const subject: EncoderSubject = {
    w: context.w,
    root: context.statement,
    start: (run) => run.enter(fn),
    type: fn.parameters[0]?.type,
    reference: (head) => (isSelf(context, head) ? context.self : undefined),
    codec: (run, codec) => namedModel(context, run, codec),
    runs,
  };
  return explaining("it does more than switch on its value", () => {
    const model = modelOfEncoder(subject);
    return model.kind === "variant" ? model : giveUp();
  });
}

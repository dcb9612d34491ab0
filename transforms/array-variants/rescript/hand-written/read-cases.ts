import { standardNames } from "../../../../src/languages/rescript/standard-calls.ts";
import type { Node } from "../../../../src/languages/rescript/syntax.ts";
import { wrap, type Model } from "../../../../src/model/model.ts";
import {
  answerOf,
  modelOfType,
  type Claim,
  type Fact,
} from "../../../../src/read/rescript/evaluation/facts.ts";
import { layoutOf } from "../../../../src/read/rescript/evaluation/layouts.ts";
import { libraryModel } from "../../../../src/read/rescript/evaluation/leaves.ts";
import type { PathRun } from "../../../../src/read/rescript/evaluation/path-run.ts";
import {
  commentsAt,
  quoteApplied,
  spelledTag,
} from "../../../../src/read/rescript/evaluation/quoting.ts";
import { eachItem } from "../../../../src/read/rescript/evaluation/tables.ts";
import {
  explaining,
  giveUp,
  layersOf,
  placeOf,
  type Value,
} from "../../../../src/read/rescript/evaluation/values.ts";
import { isSamePath, type Step } from "../../../../src/simplify/construction.ts";
import type { Arm } from "../../../../src/simplify/variant.ts";
import { inexact } from "../../findings.ts";
import { excerptOf, namedModel, runsUserCode, unknownCode, type ReadContext } from "./parts.ts";
import type { Style } from "./read-reader.ts";

/** A case of a reader, and the facts by which an input is known to be meant for it. */
export interface TaggedCase {
  readonly arm: Arm;
  readonly identity: readonly Claim[];
}

export function tagFactOf({ facts }: PathRun): Fact | undefined {
  return facts.find((it) => it.asks === "equals" && it.holds && isSamePath(it.path, [0]));
}

/** The case that a reader gives at the end of a path. `type` was written for the value. */
export function caseAt(
  context: ReadContext,
  run: PathRun,
  value: Value,
  style: Style,
  type: Node | undefined,
): TaggedCase {
  const { facts, effects } = run;
  const leaves = leavesOf(value).toSorted((a, b) => indexOf(a) - indexOf(b));
  const layers = leaves.flatMap(layersOf);
  const stray = effects.find((it) => it.kind === "computed" || !layers.includes(it));
  const doubt = stray ? placeOf(stray) : facts.find((it) => it.asks === "unknown" && it.holds);
  if (doubt) unknownCode(context, doubt.node);
  const tagFact = tagFactOf(run);
  const length = facts.find((it) => it.asks === "length" && it.holds && it.path.length === 0);
  const origin = placeOf(value)?.node ?? run.root;
  if (!tagFact || !length)
    inexact(`it gives ${excerptOf(context, origin)} without a test of both the tag and the length`);
  const tag = String(tagFact.operand);
  if (leaves.length + 1 !== length.operand || leaves.some((it, index) => indexOf(it) !== index + 1))
    inexact(`the value of \`${tag}\` is not made of just its items, each once`);

  const typed = (path: readonly Step[], operand: string): Claim => ({
    asks: "type",
    path,
    operand,
    holds: true,
  });
  const identity = [typed([], "array"), length, typed([0], "string"), tagFact];
  const types = layers.flatMap((it) => (it.kind === "json" && it.as ? typed(it.path, it.as) : []));
  const claims = [...identity, ...types];
  const isImplied = (it: Fact): boolean =>
    it.asks === "every"
      ? it.holds &&
        it.path.length === 0 &&
        types.filter(({ operand }) => operand === it.operand).length === leaves.length
      : it.holds === (it.asks === "accepts" || answerOf(claims, it));
  const extra = facts.find((it) => !isImplied(it));
  if (extra?.holds) unknownCode(context, extra.node);
  if (extra) inexact(`an earlier branch may take some inputs of \`${tag}\``);

  const reads = leaves.map((it, index) => ({
    path: [index + 1],
    model: explaining(
      `no codec does what ${excerptOf(context, placeOf(it)?.node ?? origin)} does`,
      () => modelOfItem(context, run, it, style),
    ),
  }));
  const userCode = leaves
    .filter((_, index) => reads[index] && runsUserCode(context, reads[index].model))
    .flatMap(layersOf);
  if (!keepsOrder(run, userCode))
    inexact(`\`${tag}\` runs your code on its items in another order than the array has them`);
  const layout = explaining(
    `${excerptOf(context, origin)} is no plain constructor around its items, or would mean something else in the codec`,
    () => (value.kind === "data" && layoutOf(run, value, leaves, type)) || giveUp(),
  );
  const arm = {
    ...spelledTag(run, { text: tag, node: tagFact.node }),
    comments: commentsAt(context.w, tagFact.node),
    value: { reads, array: { path: [], length: leaves.length + 1 }, ...layout },
  };
  return { arm, identity };
}

function leavesOf(value: Value): Value[] {
  if (value.kind === "data") return value.items.flatMap(leavesOf);
  return value.kind === "literal" ? [] : [value];
}

/** Which item of the array a value is made from, or a fact is about. */
function indexOf(step: Value | Fact): number {
  const source = step.kind === "fact" ? step : layersOf(step).at(-1);
  const [index] = source?.kind === "fact" || source?.kind === "json" ? source.path : [];
  return typeof index === "number" ? index : -1;
}

/** A codec tests the tag and the length, and then reads one item after the other. */
function keepsOrder({ steps, isUnordered }: PathRun, userCode: readonly Value[]): boolean {
  const first = steps.findIndex((it) => it.kind === "written" && userCode.includes(it));
  const indexes = steps.map(indexOf);
  const inOrder = [...indexes.slice(0, first).toSorted((a, b) => a - b), ...indexes.slice(first)];
  return first === -1 || (!isUnordered && inOrder.every((it, n) => it >= (inOrder[n - 1] ?? it)));
}

const adapters = {
  fails: "fromThrowing",
  raises: "fromGuard",
  option: undefined,
  result: undefined,
} as const;

function modelOfItem(context: ReadContext, run: PathRun, value: Value, style: Style): Model {
  if (value.kind === "json") {
    const { as = "json", path } = value;
    return path.length > 1 || as === "object" || as === "classified" ? giveUp() : modelOfType(as);
  }
  if (value.kind !== "written") return giveUp();
  const { by, value: inner } = value;
  const item = modelOfItem(context, run, inner, style);
  if (by.isCodec) return codecModel(context, run, by);
  const delegate = (fn: Value | undefined): Model =>
    fn?.kind === "callable" && fn.head.node.kind === "identifier" && fn.args.length === 0
      ? namedModel(context, run, fn, adapters[style] ?? giveUp())
      : giveUp();
  if (by.row === eachItem) return wrap("array", delegate(by.args[0]?.value));
  if (inner.kind === "json" && !inner.as) return delegate(by);
  // Where a reader refuses in another way, it would take a failure in this function for its own.
  const isHarmless = standardNames.harmless.test(run.standardName(by.head));
  const model: Model =
    isHarmless || style === "fails" ? { kind: "map", item, code: quoteApplied(run, by) } : giveUp();
  if (!isHarmless) context.userCode.add(model);
  return model;
}

export function codecModel(context: ReadContext, run: PathRun, codec: Value): Model {
  if (codec.kind !== "callable") return giveUp();
  return (
    libraryModel(run, codec, "decode", (it) => codecModel(context, run, it)) ??
    namedModel(context, run, codec)
  );
}

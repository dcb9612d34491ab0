import { presumed, type Definition } from "../../../../src/languages/rescript/names.ts";
import type { Expression, FunctionExpression } from "../../../../src/languages/rescript/syntax.ts";
import { ancestorsOf } from "../../../../src/languages/rescript/tree.ts";
import type { Model } from "../../../../src/model/model.ts";
import { answerOf } from "../../../../src/read/rescript/evaluation/facts.ts";
import { PathRun } from "../../../../src/read/rescript/evaluation/path-run.ts";
import {
  effectsBeforeEnd,
  explore,
  Raised,
  type Path,
} from "../../../../src/read/rescript/evaluation/paths.ts";
import {
  input,
  isConstruct,
  placeOf,
  type Value,
} from "../../../../src/read/rescript/evaluation/values.ts";
import { variantOf, withAliases } from "../../../../src/simplify/variant.ts";
import { inexact } from "../../findings.ts";
import { excerptOf, runsUserCode, unknownCode, type ReadContext } from "./parts.ts";
import { caseAt, codecModel, tagFactOf } from "./read-cases.ts";
import { refusalOf, type Refusal } from "./refusals.ts";

/** How a reader says no: with `C.fail`, an exception of its own, `None` or `Error`. */
export type Style = "fails" | "raises" | "option" | "result";

/** One function of a reader. A `oneOf` has several. */
export interface Alternative {
  readonly fn: FunctionExpression;
  /** The codec whose value the function takes. Undefined where it takes the JSON. */
  readonly item: Expression | undefined;
  /** Set where the function takes the JSON under a name. */
  readonly input: Definition | undefined;
  readonly paths: readonly Path[];
}

export interface Reading {
  readonly style: Style;
  readonly model: Model;
  readonly refusal: Refusal;
  /** Whether the refusal is also that of a wrong payload, which else fails with the library's error. */
  readonly coversPayloads: boolean;
}

export function alternativeOf(
  { w, statement }: ReadContext,
  fn: FunctionExpression,
  takes: Expression | "json" | "reader",
): Alternative | undefined {
  const [parameter, second] = fn.parameters;
  if (!parameter || second || parameter.label || fn.dotted) return undefined;
  const item = typeof takes === "string" ? undefined : takes;
  const start = (run: PathRun): Value => {
    const of = (node: Expression): Value => run.evaluate({ file: w.file, node, scope: new Map() });
    const value = run.force(run.call(of(fn), item ? run.decode(of(item), input) : input));
    const [held] = isConstruct(value, "Some") || isConstruct(value, "Ok") ? value.items : [];
    // A function of the project's may make the case.
    if (held?.kind === "written") run.force(held);
    return value;
  };
  const paths = explore(() => new PathRun(w, statement), start);
  const name =
    takes === "json" ? w.names.definitionAt(w.file, parameter.pattern, "value") : undefined;
  return { fn, item, input: name, paths };
}

/**
 * The tags that a reader tells apart, whether or not a codec can do all that it does. One that only
 * another function names makes this a caller of that.
 */
export function tagsOf(alternatives: readonly Alternative[]): Set<string> {
  const facts = alternatives.flatMap(({ fn, paths }) =>
    paths
      .flatMap((it) => tagFactOf(it.run) ?? [])
      .filter((it) => ancestorsOf(it.node).includes(fn)),
  );
  return new Set(facts.map((it) => String(it.operand)));
}

/** `isCodec` says that the reader is a decoder of the runtime's, and no plain function. */
export function readReader(
  context: ReadContext,
  alternatives: readonly Alternative[],
  isCodec: boolean,
): Reading {
  const paths = alternatives.flatMap((it) => it.paths);
  const rejected = paths.filter(({ outcome }) => outcome instanceof Raised && !outcome.place);
  const refusing = paths.filter((it) => !rejected.includes(it) && styleOf(it));
  const [style, other] = new Set(refusing.map(styleOf));
  if (!style || other) inexact("it does not refuse every other input in one way");
  // In a decoder, any other exception passes through the alternatives and fallbacks around it.
  if (style !== "fails" && (isCodec || rejected.length > 0))
    inexact("it fails with the library's error for some inputs, and in its own way for others");
  for (const it of [...refusing, ...rejected]) assertOnlyRefuses(context, it);

  const throws = style === "fails" || style === "raises";
  const cases = alternatives.flatMap(({ fn, paths: own }) =>
    own.flatMap((it) => {
      const { run, outcome } = it;
      if (outcome instanceof Raised || refusing.includes(it)) return [];
      const isSuccess = isConstruct(outcome, "Some") || isConstruct(outcome, "Ok");
      const value = throws
        ? outcome
        : (isSuccess && outcome.items[0]) ||
          inexact(`${excerptOf(context, placeOf(outcome)?.node ?? fn.body)} may be a refusal too`);
      return caseAt(context, run, value, style, throws ? fn.returnType : undefined);
    }),
  );
  if (new Set(cases.map((it) => it.arm.tag)).size < cases.length)
    inexact("it reads one tag in several ways");
  const model =
    variantOf({ path: [0], arms: withAliases(cases.map((it) => it.arm)) }) ??
    inexact("it accepts nothing");
  if (alternatives.length > 1 && runsUserCode(context, model))
    inexact("its alternatives run your code, and each may try the same input");
  const refusesPayload = ({ run }: Path): boolean =>
    cases.some(({ identity }) => run.facts.every((it) => answerOf(identity, it) !== !it.holds));
  const coversPayloads =
    style !== "fails" || alternatives.length > 1 || refusing.some(refusesPayload);
  return {
    style,
    model,
    refusal: refusalOf(context, alternatives, refusing, style),
    coversPayloads,
  };
}

function styleOf({ run, outcome }: Path): Style | undefined {
  if (outcome instanceof Raised) return outcome.isFailure ? "fails" : "raises";
  const origin = outcome.kind === "data" ? outcome.origin : undefined;
  if (origin && presumed(run.names.resolve(origin.file, origin.node))?.kind === "definition")
    return undefined;
  return isConstruct(outcome, "None")
    ? "option"
    : isConstruct(outcome, "Error")
      ? "result"
      : undefined;
}

/** A test that is not understood only chooses between refusals. Code that ran on the way would not run again. */
function assertOnlyRefuses(context: ReadContext, path: Path): void {
  const { run, outcome } = path;
  if (outcome instanceof Raised && outcome.unwrap && outcome.place)
    unknownCode(context, outcome.place.node);
  for (const effect of effectsBeforeEnd(path)) {
    if (effect.kind === "computed") unknownCode(context, effect.place.node);
    const isRejected = outcome instanceof Raised && !outcome.place;
    if (
      !isRejected &&
      (!effect.by.isCodec || runsUserCode(context, codecModel(context, run, effect.by)))
    )
      inexact(
        `it runs ${excerptOf(context, (effect.place ?? effect.by.head).node)} on an input that it then refuses`,
      );
  }
}

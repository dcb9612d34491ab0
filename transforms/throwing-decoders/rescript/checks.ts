import type { Site } from "../../../src/languages/rescript/site.ts";
import {
  StandardCalls,
  standardNames,
  type JsonType,
} from "../../../src/languages/rescript/standard-calls.ts";
import { Code } from "../../../src/model/code.ts";
import { pipe, type Model } from "../../../src/model/model.ts";
import { partsOf } from "../../../src/model/properties.ts";
import { arrow } from "../../../src/model/rescript-code.ts";
import { modelOfType } from "../../../src/read/rescript/evaluation/facts.ts";
import type { PathRun } from "../../../src/read/rescript/evaluation/path-run.ts";
import type { Raised } from "../../../src/read/rescript/evaluation/paths.ts";
import {
  fingerprintOf,
  quoteArguments,
  quotePlace,
  type Spellings,
} from "../../../src/read/rescript/evaluation/quoting.ts";
import { giveUp, textOf } from "../../../src/read/rescript/evaluation/values.ts";

/** What the user's code raises, as the body of a function that gives or raises it. */
export interface OwnError {
  readonly text: string;
  readonly code: Code;
  /** Where it is raised. */
  readonly at: Site;
}

/** The text of what a model raises, if it is a `withError` that `raising` made. */
function raisedBy(model: Model | undefined): string | undefined {
  return model?.kind === "withError" ? model.errorText : undefined;
}

/** A test of a JSON type that raises `error`, after the checks `before`. */
export function raising(
  before: Model | undefined,
  type: JsonType | "json",
  error: OwnError,
): Model {
  const code = arrow("_", error.code);
  const model: Model = {
    kind: "withError",
    item: modelOfType(type),
    code,
    errorText: error.text,
    errorAt: error.at.node.start,
    errorIn: error.at.file.path,
  };
  // A test that the key is there says nothing more, if the next test raises the same.
  return raisedBy(before) === error.text ? model : pipe(before, model);
}

/** The checks of an array or an object, with `item` in place of the last, which it makes too. */
export function narrowed(checks: Model | undefined, item: Model): Model {
  if (checks?.kind === "pipe") return pipe(checks.items[0], narrowed(checks.items[1], item));
  if (checks?.kind !== "withError" || checks.errorText === undefined) return pipe(checks, item);
  return { ...checks, item: withoutError(item, checks.errorText) };
}

/** Parts that raise what the whole does need not say so. */
function withoutError(model: Model, text: string): Model {
  const inner = (it: Model): Model => withoutError(it, text);
  switch (model.kind) {
    case "withError":
      return raisedBy(model) === text ? model.item : model;
    case "object":
      return { ...model, members: model.members.map((it) => ({ ...it, model: inner(it.model) })) };
    case "map":
    case "at":
    case "wrapper":
      return { ...model, item: inner(model.item) };
    default:
      return model;
  }
}

/** Whether models run none of the user's code, and raise at most one error: `error`, if that is given. */
export function onlyRaises(models: readonly Model[], error?: string): boolean {
  const nodes = (model: Model): Model[] => [model, ...partsOf(model).flatMap(nodes)];
  const all = models.flatMap(nodes);
  const errors = new Set([error ?? [], all.flatMap((it) => raisedBy(it) ?? [])].flat());
  return (
    errors.size <= 1 &&
    !all.some(
      (it) =>
        it.kind === "reference" || it.kind === "fromGuard" || (it.kind === "map" && !it.neverNone),
    )
  );
}

/** `known` spells the variables that the codec still has. */
export function errorOf(
  run: PathRun,
  { place, isFailure, unwrap }: Raised,
  known: Spellings,
): OwnError {
  if (!place || isFailure) return giveUp();
  if (unwrap) {
    const name = run.standardName(unwrap.head);
    const labelled = unwrap.args.filter((it) => it.label !== undefined);
    if (!labelled.every((it) => textOf(it.value))) return giveUp();
    const args = quoteArguments(run, labelled);
    const code = name.startsWith("Belt.")
      ? "Not_found"
      : Code.call(quotePlace(run, unwrap.head), ["None", ...args]);
    return {
      text: [name, ...labelled.map((it) => textOf(it.value)?.text)].join(" "),
      code,
      at: place,
    };
  }
  const [node = place.node] =
    new StandardCalls(run.names, place.file).call(place.node, standardNames.raise, 1) ?? [];
  const error = { ...place, node };
  return { text: fingerprintOf(run, error, known), code: quotePlace(run, error, known), at: place };
}

import { encloses } from "../../../../src/languages/javascript/syntax.ts";
import type { Mention } from "../../../../src/read/javascript/paths.ts";
import type { Thrown } from "../../../../src/read/javascript/throws.ts";
import { assertMovable, isHarmless } from "./conversion.ts";
import type { Check, Read, Reader, Run } from "./runs.ts";

/** One way to say no. Two with the same key do the same. */
export interface Refusal {
  readonly key: string;
  /** Undefined where the reader gives null or undefined, or where the engine throws. */
  readonly error: Thrown | undefined;
  /** The places that the error tells of. */
  readonly mentions: readonly Mention[];
}

export const engineError: Refusal = { key: "TypeError", error: undefined, mentions: [] };

export function givesNothing({ key, error }: Refusal): boolean {
  return error === undefined && key !== engineError.key;
}

/** The one refusal in which all these runs end, before any of them runs the user's code. */
export function sharedRefusal(
  reader: Reader,
  runs: readonly Run[],
  after = 0,
): Refusal | undefined {
  const refusals = runs.map(({ ending, steps }) => {
    if (steps.slice(after).some((it) => runsCode(reader, it, steps))) return undefined;
    if (ending.kind === "throws") return refusalAt(reader, ending);
    const isNothing = ending.kind === "null" || ending.kind === "undefined";
    return isNothing ? { key: ending.kind, error: undefined, mentions: [] } : undefined;
  });
  return refusals.every((it) => it?.key === refusals[0]?.key) ? refusals[0] : undefined;
}

/** Whether a step may throw or have an effect, so that its place in the order matters. */
export function runsCode(
  reader: Reader,
  step: Check | Read,
  steps: readonly (Check | Read)[],
): boolean {
  if (step.kind === "check" || step.conversion.kind === "same") return false;
  const check = steps
    .slice(0, steps.indexOf(step))
    .findLast((it) => it.kind === "check" && it.index === step.index && it.passes);
  return check?.kind !== "check" || !isHarmless(reader, step.conversion, check.type);
}

function refusalAt(reader: Reader, error: Thrown): Refusal {
  const { script, places } = reader;
  const { node, condition } = error;
  const mentions = places
    .mentionsIn(node)
    .filter((it) => !condition || !encloses(condition, it.node));
  assertMovable(reader, node, [
    ...mentions.map((it) => it.node),
    ...(condition ? [condition] : []),
  ]);
  const text = script.slice(node);
  // One name may stand for different items in two branches.
  const key = `${condition ? text.replace(script.slice(condition), "") : text} ${JSON.stringify(mentions.map((it) => it.path))}`;
  return { key, error, mentions };
}

import type * as t from "@babel/types";
import { assertMovable, isHarmless } from "./conversion.ts";
import type { Check, Path, Read, Reader } from "./paths.ts";

/** One way to say no. Two with the same key do the same. */
export interface Refusal {
  readonly key: string;
  /** Undefined where the reader gives null or undefined, or where the engine throws. */
  readonly error: t.Node | undefined;
}

export const engineError: Refusal = { key: "TypeError", error: undefined };

export function givesNothing({ key, error }: Refusal): boolean {
  return error === undefined && key !== engineError.key;
}

/** The one refusal in which all these paths end, before any of them runs the user's code. */
export function sharedRefusal(
  reader: Reader,
  paths: readonly Path[],
  after = 0,
): Refusal | undefined {
  const refusals = paths.map(({ ending, steps }) => {
    if (steps.slice(after).some((it) => runsCode(reader, it, steps))) return undefined;
    if (ending.kind === "throws") return refusalOf(reader, ending.error);
    const isNothing = ending.kind === "null" || ending.kind === "undefined";
    return isNothing ? { key: ending.kind, error: undefined } : undefined;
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
  const isScalar = steps
    .slice(0, steps.indexOf(step))
    .some(
      (it) => it.kind === "check" && it.index === step.index && it.passes && it.type !== "array",
    );
  return !isScalar || !isHarmless(reader, step.conversion);
}

function refusalOf(reader: Reader, error: t.Node): Refusal {
  const { script, places } = reader;
  const mentions = places.mentionsIn(error);
  assertMovable(
    reader,
    error,
    mentions.map((it) => it.node),
  );
  // One name may stand for different items in two branches.
  const key = `${script.slice(error)} ${JSON.stringify(mentions.map((it) => it.place))}`;
  return { key, error };
}

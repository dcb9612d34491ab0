import type { Comparison } from "../pair.ts";
import { answersTo } from "./answers.ts";
import { edgeValues, formats, reshaped, wrongTypes } from "./near-misses.ts";
import { ABSENT, parsePath, replaced, valueAt } from "./paths.ts";

const MAX_STEPS = 300;
/** A function may read several keys before it tests the first. */
const SUSPECTS = 10;
const LAST_PROBES = 6;

/**
 * Mends a rejected input one place at a time, each time keeping the change that gets furthest.
 * `known` are values that the decoder is likely to want somewhere.
 * Returns the first input that is accepted or that shows a difference, or else the furthest.
 */
export async function repair(
  start: Comparison,
  known: readonly unknown[],
  run: (inputs: readonly unknown[]) => Promise<readonly Comparison[]>,
): Promise<Comparison> {
  let best = start;
  for (let step = 0; step < MAX_STEPS && progressOf(best) < Infinity; step++) {
    const from = best;
    for (const inputs of mendsOf(from, known)) {
      for (const next of await run(inputs.filter((it) => it !== ABSENT)))
        if (progressOf(next) > progressOf(best)) best = next;
      if (best !== from) break;
    }
    if (best === from) break;
  }
  return best;
}

function progressOf({ old, current, agrees }: Comparison): number {
  if (!agrees || old.kind === "returns") return Infinity;
  const tests = [old, current].flatMap(({ probes = [] }) => probes.map(({ site }) => site));
  return 1000 * current.reads.length + new Set(tests).size + (old.branches?.length ?? 0);
}

/** Groups of changed inputs, the likeliest first. The new code stops at the first fault, so its last read is the suspect. */
function* mendsOf(
  { input, old, current }: Comparison,
  known: readonly unknown[],
): Generator<unknown[]> {
  const at = (read: string, values: (value: unknown) => readonly unknown[]): unknown[] => {
    const path = parsePath(read);
    return values(valueAt(input, path)).map((value) => replaced(input, path, value));
  };
  const probes = [old, current].flatMap((it) => it.probes?.slice(-LAST_PROBES) ?? []);
  const answers = (value: unknown): unknown[] => probes.flatMap((it) => answersTo(it, value));
  const [last = "", ...earlier] = [...current.reads.slice(-SUSPECTS).toReversed(), ""];
  const steps = parsePath(last).filter((it) => typeof it === "string");
  // Inside a recursive type, only a leaf ends the descent.
  if (new Set(steps).size < steps.length) yield at(last, () => [0, null, [], ...known]);
  yield at(last, () => known.filter((it) => typeof it === "object"));
  // A string of its own tells which place a later test is about. This one is also base64.
  yield at(last, () => [`Text${1000 + current.reads.length}`, ...wrongTypes]);
  yield at(last, answers);
  yield at(last, () => known);
  // Not the containers among those: a message that quotes one reads it, which would pass for progress.
  yield at(last, () => [...formats, ...edgeValues].filter((it) => typeof it !== "object"));
  yield at(last, reshaped);
  yield earlier.flatMap((read) => at(read, answers));
  yield earlier.flatMap((read) =>
    at(read, (value) => (Array.isArray(value) ? reshaped(value) : wrongTypes)),
  );
}

import { describe } from "./child/describe.ts";
import { describeDifference } from "./compare.ts";
import { shrink } from "./inputs/shrink.ts";
import { shortened } from "./output.ts";
import type { Comparison, Pair } from "./pair.ts";

export type Verdict =
  | {
      readonly kind: "same";
      readonly inputs: number;
      readonly accepted: number;
      /** The branches of the old code that those inputs took. */
      readonly reached: ReadonlySet<number>;
    }
  | { readonly kind: "differs"; readonly how: string; readonly input: unknown }
  | { readonly kind: "unverified"; readonly why: string }
  /** `side` used a module that is not there. */
  | { readonly kind: "needs"; readonly side: "old" | "new"; readonly module: string };

const SHOWN = 2000;

export function unverified(why: string): Verdict {
  return { kind: "unverified", why };
}

/** Shrinks the input, keeping what each side does with it, and says how the two differ. */
export async function differenceOf(pair: Pair, found: Comparison): Promise<Verdict> {
  // Nondeterministic code differs from itself, which is no fault of the migration.
  const [again] = await pair.run([found.input]);
  if (
    again?.old.kind !== found.old.kind ||
    (again.old.text !== found.old.text && again.current.text !== found.current.text)
  ) {
    return unverified(`the old code gives another answer each time on ${quoted(pair, found)}`);
  }
  let least = found;
  const isAlike = ({ agrees, old, current }: Comparison): boolean =>
    !agrees && old.kind === found.old.kind && current.kind === found.current.kind;
  await shrink(found.input, pair.old.call.direction === "decode", async (inputs) => {
    for (let start = 0; start < inputs.length; start += 32) {
      const comparisons = await pair.run(inputs.slice(start, start + 32));
      const index = comparisons.findIndex(isAlike);
      if (index === -1) continue;
      least = comparisons[index] ?? least;
      return start + index;
    }
    return undefined;
  });
  return differs(pair, least);
}

/** For an input on which a side hung, exited, or needed a module. */
export function interruptionOf(pair: Pair, comparison: Comparison): Verdict {
  const { old, current } = comparison;
  if (old.kind === "needs") return { kind: "needs", side: "old", module: old.text };
  if (current.kind === "needs") return { kind: "needs", side: "new", module: current.text };
  if (old.kind !== current.kind) return differs(pair, comparison);
  return unverified(
    `on ${quoted(pair, comparison)} the old code ${old.text}, and the new code ${current.text}`,
  );
}

function differs(pair: Pair, comparison: Comparison): Verdict {
  const verb = pair.old.call.direction === "decode" ? "returns" : "writes";
  const how = `on ${quoted(pair, comparison)} ${describeDifference(comparison.old, comparison.current, verb, pair.rules)}`;
  return { kind: "differs", how, input: comparison.input };
}

function quoted(pair: Pair, { input }: Comparison): string {
  const text = pair.old.call.direction === "decode" ? JSON.stringify(input) : describe(input);
  return shortened(text, SHOWN);
}

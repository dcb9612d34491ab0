import { Search, type Trial } from "./inputs/search.ts";
import type { Tags } from "./inputs/tags.ts";
import type { Pair } from "./pair.ts";
import { type Verdict, differenceOf, unverified } from "./verdict.ts";

const BATCH = 200;

/** How `describe` writes a result that has not been computed yet, and so cannot be compared. */
const UNFINISHED = ["[Function]", "[Promise]"];

export interface DecoderInputs {
  /** From the model. */
  readonly valid: readonly unknown[];
  /** All are tried, however many they are. */
  readonly samples: readonly unknown[];
  readonly tags: Tags;
  readonly runs: number;
}

/** `accepted` are inputs that show what the old decoder can give, for others to build on. */
export async function compareDecoders(
  pair: Pair,
  { valid, samples, tags, runs }: DecoderInputs,
): Promise<{ verdict: Verdict; accepted: readonly unknown[] }> {
  const search = new Search(tags, runs);
  const given = (inputs: readonly unknown[]): Trial[] =>
    inputs.filter((input) => search.isUntried(input)).map((input) => ({ input }));
  const pending = given(valid).slice(0, runs);
  let left = runs - pending.length;
  pending.push(...given(samples));
  let [inputs, accepted] = [0, 0];
  let objection = "";

  for (;;) {
    const isGiven = pending.length > 0;
    const trials = isGiven ? pending.splice(0, BATCH) : search.take(Math.min(BATCH, left));
    if (trials.length === 0) break;
    if (!isGiven) left -= trials.length;
    for (const [index, comparison] of (
      await pair.run(trials.map(({ input }) => input))
    ).entries()) {
      const { input, old, current, agrees } = comparison;
      if (old.kind === "returns" && UNFINISHED.includes(old.text)) {
        return {
          verdict: unverified("it gives a function or a promise, not a value"),
          accepted: [],
        };
      }
      if (!agrees)
        return { verdict: await differenceOf(pair, comparison), accepted: search.accepted };
      search.learn(trials[index] ?? { input }, old, current);
      inputs += 1;
      if (old.kind === "returns") accepted += 1;
      else objection ||= old.text.replace(/\s+/g, " ").slice(0, 200);
    }
  }
  const reason = objection === "" ? "" : ` (the first objection was: ${objection})`;
  const verdict: Verdict =
    accepted > 0
      ? { kind: "same", inputs, accepted, reached: pair.reached }
      : unverified(`it accepts none of the ${inputs} inputs that were tried${reason}`);
  return { verdict, accepted: search.accepted };
}

import { repair } from "./inputs/repair.ts";
import { Search, type Trial } from "./inputs/search.ts";
import type { Tags } from "./inputs/tags.ts";
import type { Comparison, Pair } from "./pair.ts";
import { type Verdict, differenceOf, unverified } from "./verdict.ts";

const BATCH = 200;

/** How `describe` writes a result that has not been computed yet, and so cannot be compared. */
const UNFINISHED = ["[Function]", "[Promise]"];

/** What generated inputs put into a value. The rest of its text tells its cases apart. */
const PAYLOAD = /"(Text\d+|Other)"|-?\d{3,}(\.\d+)?|Date\(.*?\)/g;

export interface DecoderInputs {
  /** From the model. */
  readonly valid: readonly unknown[];
  /** All are tried, however many they are. */
  readonly samples: readonly unknown[];
  readonly tags: Tags;
  readonly runs: number;
  /** Past `runs`, only promising inputs are tried, up to this many in all. */
  readonly maxRuns: number;
}

/** `accepted` are inputs that show what the old decoder can give, the most telling first. */
export async function compareDecoders(
  pair: Pair,
  { valid, samples, tags, runs, maxRuns }: DecoderInputs,
): Promise<{ verdict: Verdict; accepted: readonly unknown[] }> {
  const search = new Search(tags, maxRuns);
  const given = (inputs: readonly unknown[]): Trial[] =>
    inputs.filter((input) => search.isUntried(input)).map((input) => ({ input }));
  const pending = given(valid).slice(0, runs);
  let generated = pending.length;
  pending.push(...given(samples));
  let [inputs, accepted] = [0, 0];
  let objection = "";
  const byOutline = new Map<string, unknown>();
  const next = (): Trial[] =>
    generated < runs
      ? search.take(Math.min(BATCH, runs - generated), "all")
      : search.take(Math.min(BATCH, maxRuns - generated), "promising");

  const run = async (tried: readonly unknown[]): Promise<Comparison[]> => {
    const comparisons = await pair.run(tried);
    for (const { input, old } of comparisons) {
      if (old.kind === "returns") {
        accepted += 1;
        const outline = old.text.replace(PAYLOAD, "");
        if (!byOutline.has(outline)) byOutline.set(outline, input);
      } else objection ||= old.text.replace(/\s+/g, " ").slice(0, 200);
    }
    inputs += comparisons.length;
    return comparisons;
  };
  // In a recursive type, a part is what the whole is.
  const known = (): unknown[] => [...tags.known, ...[...byOutline.values()].slice(0, 1)];
  let mendsLeft = Math.ceil(maxRuns / 2);
  const runMends = (mends: readonly unknown[]): Promise<Comparison[]> => {
    const allowed = mends.slice(0, Math.min(maxRuns - generated, mendsLeft));
    generated += allowed.length;
    mendsLeft -= allowed.length;
    return run(allowed);
  };

  for (;;) {
    const isGiven = pending.length > 0;
    const trials = isGiven ? pending.splice(0, BATCH) : next();
    if (trials.length === 0) break;
    if (!isGiven) generated += trials.length;
    for (const [index, first] of (await run(trials.map(({ input }) => input))).entries()) {
      const trial = trials[index] ?? { input: first.input };
      const isLead = first.agrees && search.isWorthMending(trial, first.old, first.current);
      const mended = isLead ? await repair(first, known(), runMends) : first;
      const { input, old, current, agrees } = mended;
      if (old.kind === "returns" && UNFINISHED.includes(old.text)) {
        return {
          verdict: unverified("it gives a function or a promise, not a value"),
          accepted: [],
        };
      }
      if (!agrees) return { verdict: await differenceOf(pair, mended), accepted: search.accepted };
      if (mended !== first) search.learn({ input, priority: trial.priority }, old, current);
      search.learn(trial, first.old, first.current);
    }
  }
  const reason = objection === "" ? "" : ` (the first objection was: ${objection})`;
  const verdict: Verdict =
    accepted > 0
      ? { kind: "same", inputs, accepted, reached: pair.reached }
      : unverified(`it accepts none of the ${inputs} inputs that were tried${reason}`);
  return { verdict, accepted: [...new Set([...search.accepted, ...byOutline.values()])] };
}

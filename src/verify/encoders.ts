import { describe } from "./child/describe.ts";
import type { Random } from "./inputs/random.ts";
import { learnShapes, variationsOf } from "./inputs/shape.ts";
import type { Tags } from "./inputs/tags.ts";
import type { Comparison, Pair } from "./pair.ts";
import type { Behaviour } from "./protocol.ts";
import { type Verdict, differenceOf, unverified } from "./verdict.ts";

const BATCH = 200;

export interface EncoderInputs {
  /** Values that are known to be of its type. */
  readonly typed: readonly unknown[];
  readonly tags: Tags;
  readonly random: Random;
  readonly runs: number;
}

/** Neither side checks what it is given to write, so an encoder gets no near misses. */
export async function compareEncoders(
  pair: Pair,
  { typed, tags, random, runs }: EncoderInputs,
): Promise<{ verdict: Verdict; accepted: readonly unknown[] }> {
  const accepted: unknown[] = [];
  let inputs = 0;
  const written = new Set<string>();
  let refused: Comparison | undefined;

  async function firstDifference(
    values: readonly unknown[],
    counts: (comparison: Comparison) => boolean,
  ): Promise<Comparison | undefined> {
    const distinct = [...new Map(values.map((value) => [describe(value), value])).values()];
    const pending = distinct.slice(0, Math.max(runs - inputs, 0));
    while (pending.length > 0) {
      for (const comparison of (await pair.run(pending.splice(0, BATCH))).filter(counts)) {
        if (!comparison.agrees) return comparison;
        inputs += 1;
        if (!writes(comparison.old)) continue;
        accepted.push(comparison.input);
        written.add(comparison.old.text);
      }
    }
    return undefined;
  }

  let found = await firstDifference(typed, () => true);
  if (found === undefined && accepted.length === 0) {
    const constants = [...tags.known, ...tags.compared].slice(0, 50);
    const run = async (value: unknown): Promise<Behaviour | undefined> =>
      (await pair.run([value]))[0]?.old;
    const shapes = await learnShapes(run, random, constants);
    const scalars = [...constants, ...tags.constructors];
    const variations = shapes.flatMap((shape) => variationsOf(shape, scalars));
    // A variation may not be of the encoder's type, which shows as an exception on either side.
    // A guessed tag may be none of the type's either: a compiled `switch` takes it for its last case.
    found =
      (await firstDifference(shapes, ({ old, current }) => writes(old) && !current.isNoCase)) ??
      (await firstDifference(variations, ({ old, current }) => writes(old) && writes(current)));
    // With its true tag, some variation writes the same. If none does, the case may be lost.
    refused = (await pair.run(shapes)).find(
      ({ old, current }) => writes(old) && current.isNoCase && !written.has(old.text),
    );
  }
  if (found !== undefined) return { verdict: await differenceOf(pair, found), accepted };
  if (refused !== undefined) {
    const why = `the new code has no case for what the old code writes as \`${refused.old.text}\`, from a value that was only guessed`;
    return { verdict: unverified(why), accepted };
  }
  const verdict: Verdict =
    accepted.length > 0
      ? { kind: "same", inputs, accepted: accepted.length, reached: pair.reached }
      : unverified("no value was found that it can write");
  return { verdict, accepted };
}

function writes({ kind, text }: Behaviour): boolean {
  return kind === "returns" && text !== "[Function]";
}

import { mirror, type Partners } from "../simplify/mirror.ts";
import type { Model, Target } from "../model/model.ts";

export interface Candidate {
  /** Holds its model, and is what references to it point at. */
  readonly target: Target;
  /** What it is of, by its name. Among decoders of one shape, the one of the same subject wins. */
  readonly subject: string;
}

export interface Pair<Decoder, Encoder> {
  readonly decoder: Decoder;
  readonly encoder: Encoder;
  readonly codec: Model;
}

/**
 * Gives each encoder the decoder that it mirrors, out of those that `alike` offers for it. A pair may
 * rest on other pairs, or on itself, so all are joined first, and those that do not hold are then parted.
 */
export function pairUp<Decoder extends Candidate, Encoder extends Candidate>(
  encoders: readonly Encoder[],
  alike: (encoder: Encoder) => readonly Decoder[],
): Pair<Decoder, Encoder>[] {
  const joined = new Map<Target, { decoder: Decoder; encoder: Encoder }>();
  for (const encoder of encoders) {
    const free = alike(encoder).filter((it) => !joined.has(it.target));
    const decoder = free.find((it) => it.subject === encoder.subject) ?? free[0];
    if (decoder) joined.set(decoder.target, { decoder, encoder });
  }
  const partners: Partners = (reads, writes) =>
    joined.get(reads.target)?.encoder.target === writes.target;
  for (;;) {
    const size = joined.size;
    const pairs = [...joined.values()].flatMap(({ decoder, encoder }) => {
      const [reads, writes] = [decoder.target.model, encoder.target.model];
      const codec = reads && writes && mirror(reads, writes, partners);
      if (!codec) joined.delete(decoder.target);
      return codec ? [{ decoder, encoder, codec }] : [];
    });
    if (joined.size === size) return pairs;
  }
}

import { isKind } from "../model/code.ts";
import type { Model, ReferenceModel, Target } from "../model/model.ts";
import { partsOf } from "../model/properties.ts";
import { mirror, type Mirroring } from "../simplify/mirror.ts";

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

/** Some of a decoder's model and of an encoder's, which are to stand side by side in one codec. */
export interface Joined {
  readonly models: readonly Model[];
  /** They are all of both. */
  readonly isWhole: boolean;
}

/** For a typed language, in which a codec may also hold two halves that do not mirror each other. */
export interface Joining<Decoder, Encoder> {
  /** Two that are not known to be of one type merge only if another pair uses them in one place. */
  isOfOneType(decoder: Decoder, encoder: Encoder): boolean;
  canJoin(decoder: Decoder, encoder: Encoder, joined: Joined): boolean;
  /** The encoder's own code, as a model. */
  asWriter(encoder: Encoder): Model;
  /** The encoders that have to merge if this one does. Undefined stands for one that cannot. */
  needs(encoder: Encoder): readonly (Encoder | undefined)[];
}

interface Attempt<Decoder, Encoder> extends Pair<Decoder, Encoder> {
  /** Whether it is worth making though no other pair uses it. */
  readonly isWanted: boolean;
  /** The decoders of the pairs that it uses. */
  readonly uses: ReadonlySet<Target>;
}

/**
 * Gives each encoder the decoder that it mirrors, out of those that `alike` offers for it. A pair may
 * rest on other pairs, or on itself, so all are joined first, and those that do not hold are then parted.
 */
export function pairUp<Decoder extends Candidate, Encoder extends Candidate>(
  encoders: readonly Encoder[],
  alike: (encoder: Encoder) => readonly Decoder[],
  joining?: Joining<Decoder, Encoder>,
): Pair<Decoder, Encoder>[] {
  const joined = new Map<Target, { decoder: Decoder; encoder: Encoder }>();
  const free = (encoder: Encoder): Decoder[] =>
    alike(encoder).filter((it) => !joined.has(it.target));
  const unnamed = encoders.filter((encoder) => {
    const decoder = free(encoder).find((it) => it.subject === encoder.subject);
    if (decoder) joined.set(decoder.target, { decoder, encoder });
    return !decoder;
  });
  for (const encoder of unnamed) {
    const [decoder] = free(encoder);
    if (decoder) joined.set(decoder.target, { decoder, encoder });
  }
  for (;;) {
    const all = [...joined.values()];
    const attempts = all.flatMap((it) => attemptOf(it.decoder, it.encoder, joined, joining) ?? []);
    const held = new Set(attempts.filter((it) => it.isWanted));
    for (const { uses } of held)
      for (const it of attempts) if (uses.has(it.decoder.target)) held.add(it);
    const isHeld = (encoder: Encoder | undefined): boolean =>
      [...held].some((it) => it.encoder === encoder);
    const pairs = attempts.filter(
      (it) => held.has(it) && (joining?.needs(it.encoder) ?? []).every(isHeld),
    );
    if (pairs.length === all.length) return pairs;
    joined.clear();
    for (const it of pairs) joined.set(it.decoder.target, it);
  }
}

function attemptOf<Decoder extends Candidate, Encoder extends Candidate>(
  decoder: Decoder,
  encoder: Encoder,
  joined: ReadonlyMap<Target, { readonly encoder: Encoder }>,
  joining: Joining<Decoder, Encoder> | undefined,
): Attempt<Decoder, Encoder> | undefined {
  const [reads, writes] = [decoder.target.model, encoder.target.model];
  if (!reads || !writes) return undefined;
  const uses = new Set<Target>();
  const join = (from: Model, to: Model, isWhole = false): Model | undefined => {
    const writer = asEncoder(to);
    const fits = writer && joining?.canJoin(decoder, encoder, { models: [from, writer], isWhole });
    return fits ? { kind: "codec", items: [from, writer] } : undefined;
  };
  const canUse = (codec: Model): boolean =>
    joining?.canJoin(decoder, encoder, { models: [codec], isWhole: false }) ?? false;
  const partners: Mirroring["partners"] = (a, b, isOneType) => {
    const position = positionOf(a, decoder.target);
    if (position !== -1) return position === positionOf(b, encoder.target);
    const arePartners = joined.get(a.target)?.encoder.target === b.target;
    if (arePartners && isOneType) uses.add(a.target);
    return arePartners;
  };
  const exact = mirror(reads, writes, joining ? { partners, join, canUse } : { partners });
  const codec =
    exact ??
    (joining && (join(reads, writes, true) ?? join(reads, joining.asWriter(encoder), true)));
  const isDeclarative = codec?.kind !== "codec" || codec.items[1].kind === "variant";
  const isOfOneType =
    joining?.isOfOneType(decoder, encoder) ||
    !!mirror(reads, writes, { partners, isTypeUnknown: true });
  const isWanted = !joining || (isDeclarative && isOfOneType);
  return codec && { decoder, encoder, codec, isWanted, uses };
}

/** Which parameter of a generic definition a reference is. */
function positionOf({ code }: ReferenceModel, { parameters = [] }: Target): number {
  return isKind(code, "parameter") ? parameters.indexOf(code.name) : -1;
}

/** An encoder's model as one that can be printed. Some are only good for comparing with a decoder. */
function asEncoder(model: Model): Model | undefined {
  const isOnlyCompared = (it: Model): boolean =>
    it.kind === "object" || ("build" in it && it.build === "") || partsOf(it).some(isOnlyCompared);
  return isOnlyCompared(model) ? undefined : model;
}

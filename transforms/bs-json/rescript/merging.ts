import { enclosing } from "../../../src/languages/rescript/tree.ts";
import { keyGaps, keysOf } from "../../../src/simplify/mirror.ts";
import type { Target } from "../../../src/model/model.ts";
import { subjectOf } from "../../../src/model/naming.ts";
import { pairUp } from "../../../src/plan/pairing.ts";
import { recursionOf } from "../../../src/plan/rescript/codecs.ts";
import type { LegacyFunction } from "../../../src/plan/rescript/front-end.ts";
import type { Round } from "../../../src/plan/rescript/round.ts";
import { findEncoders, type Encoder } from "./encoders.ts";

/** Merges each encoder that mirrors a decoder into it, and returns the others. */
export function mergeEncoders(round: Round): Encoder[] {
  const { names, recogniser } = round;
  const encoders = findEncoders(round);
  const candidate = <T extends LegacyFunction>(legacy: T) => ({
    legacy,
    target: round.targetOf(legacy),
    subject: subjectOf(legacy.old.name.text),
  });
  const typeOf = ({ model }: Target): string | undefined =>
    model?.kind === "object" ? model.recordType : undefined;
  const decoders = round.functions
    .filter((it) => it.parameters.length === 0 && recursionOf(names, it) === "none")
    .map(candidate);

  // To see which of them rest on each other, all are read as though they had codecs.
  const uses = encoders.flatMap((it) => recogniser.follow(it));
  const free = encoders.filter((it) => round.mayReplace(it.file, it.binding)).map(candidate);
  for (const { node } of uses) recogniser.functions.delete(node);

  const pairs = pairUp(free, ({ legacy, target }) =>
    decoders.filter(
      (it) =>
        it.legacy.file === legacy.file && typeOf(target) && typeOf(it.target) === typeOf(target),
    ),
  );
  for (const { encoder, decoder, codec } of pairs)
    round.merge(encoder.legacy, decoder.legacy, codec);
  const others = encoders.filter((it) => round.homeOf(it) === it);
  for (const encoder of others) noteRoundTrip(round, encoder);
  return others;
}

function noteRoundTrip(round: Round, { file, old, group, binding, entries }: Encoder): void {
  const subject = subjectOf(old.name.text);
  const decoder = round.functions.find(
    (it) =>
      it.file === file &&
      it.direction === "decode" &&
      subjectOf(it.old.name.text) === subject &&
      (subject !== "" || enclosing(it.group, "structure", "file") === group.parent),
  );
  const model = decoder && round.targetOf(decoder).model;
  const read = model && keysOf(model);
  const written = entries.map(([key]) => key);
  const gaps = read ? keyGaps(read, written) : [];
  if (gaps.length === 0) return;
  const message = `\`${old.name.text}\` does not mirror \`${decoder?.old.name.text}\`: ${gaps.join("; ")}.`;
  round.rewriterOf(file).note(binding, "round-trip", message);
}

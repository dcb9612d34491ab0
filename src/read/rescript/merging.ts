import { identifier } from "../../languages/rescript/spelling.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { enclosing } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import { reference, type Model, type Target } from "../../model/model.ts";
import { subjectOf } from "../../model/naming.ts";
import { pairUp, type Candidate } from "../../plan/pairing.ts";
import { callback, recursionOf, successorName } from "../../plan/rescript/codecs.ts";
import type { LegacyFunction } from "../../plan/rescript/front-end.ts";
import { canMove } from "../../plan/rescript/moving.ts";
import type { Round } from "../../plan/rescript/round.ts";
import { decodedType } from "../../plan/rescript/successors.ts";
import { keyGaps, keysOf, typesOf } from "../../simplify/mirror.ts";
import type { Encoder } from "./encoders.ts";
import { evaluateEncoder, type EncoderSubject } from "./evaluation/encoder-models.ts";
import type { EncoderRun } from "./evaluation/encoding.ts";
import { canEvaluate } from "./evaluation/interpreter.ts";

interface Reader extends Candidate {
  readonly legacy: LegacyFunction;
}

interface Writer extends Candidate {
  readonly legacy: Encoder;
  /** The runs that its model is made from. */
  runs: EncoderRun[];
}

/** Merges each encoder that mirrors a decoder into it, and returns the others. */
export function mergeEncoders(round: Round, encoders: readonly Encoder[]): Encoder[] {
  const candidate = <T extends LegacyFunction>(legacy: T) => ({
    legacy,
    target: round.targetOf(legacy),
    subject: subjectOf(legacy.old.name.text),
  });
  const readers: Reader[] = round.functions
    .filter(
      (it) =>
        it.parameters.every((one) => it.codecParameters?.has(one)) && !enclosing(it.group, "block"),
    )
    .map(candidate);
  const writers: Writer[] = encoders
    .filter(
      ({ file, binding }) =>
        round.mayReplace(file, binding) && readers.some((it) => it.legacy.file === file),
    )
    .filter(
      ({ old, binding }) =>
        !round.names.isInFixedModule(old) && !round.decisions.containsLeft(binding),
    )
    .map((it) => ({ ...candidate(it), runs: [] }));
  const byName = new Map<unknown, Writer>(writers.map((it) => [it.legacy.old, it]));
  const alike = (writer: Writer): Reader[] => readersFor(writer, readers);
  const pair = (all: readonly Writer[], partnersOf: typeof alike) => {
    for (const it of all) it.target.model = modelOfWriter(round, it, byName);
    return pairUp(all, partnersOf, {
      isOfOneType: (reader, writer) => isOfOneType(round, reader, writer),
      canJoin: (reader, writer, part) =>
        canMove(round, writer.legacy, writer.runs, reader.legacy, part, (name) => {
          const other = byName.get(name);
          return other ? alike(other).map((it) => it.legacy) : [];
        }),
      asWriter: ({ legacy }) => asWriter(round, legacy),
      // A `let rec` ties functions, so none of its encoders can go without the others.
      needs: ({ legacy }) =>
        legacy.group.bindings.map((it) => all.find((one) => one.legacy.binding === it)),
    });
  };

  // What is written for a part that stays apart depends on which encoders merge, so it is read again.
  const first = pair(writers, alike);
  for (const { encoder, decoder } of first) round.merge(encoder.legacy, decoder.legacy);
  const final = pair(
    first.map((it) => it.encoder),
    (writer) => first.flatMap((it) => (it.encoder === writer ? it.decoder : [])),
  );
  for (const { encoder, decoder } of first) {
    const codec = final.find((it) => it.encoder === encoder)?.codec;
    if (!codec) round.decisions.functions.add(encoder.legacy.binding);
    const keepsCode = codec?.kind === "codec" && codec.items[1] !== encoder.target.model;
    if (codec && !keepsCode) for (const run of encoder.runs) run.commit();
    noteRoundTrip(round, encoder.legacy, encoder.target.model);
    decoder.target.model = codec ?? decoder.target.model;
  }
  const others = encoders.filter((it) => round.homeOf(it) === it);
  for (const it of others) noteRoundTrip(round, it, byName.get(it.old)?.target.model);
  return others.filter((it) => it.keys);
}

/** The decoders of its file that are of its type, and the one beside it that has its subject. */
function readersFor(writer: Writer, readers: readonly Reader[]): Reader[] {
  const { file, group, parameters } = writer.legacy;
  return readers.filter((it) => {
    const isBeside = it.legacy.group.parent === group.parent && it.subject === writer.subject;
    const isAlike = it.legacy.file === file && it.legacy.parameters.length === parameters.length;
    return isAlike && (isBeside || sharesType(it.target, writer.target));
  });
}

function sharesType({ model: reads }: Target, { model: writes }: Target): boolean {
  return !!reads && !!writes && typesOf(reads).some((it) => typesOf(writes).includes(it));
}

function isOfOneType(round: Round, reader: Reader, writer: Writer): boolean {
  const { file, inputType } = writer.legacy;
  const meaningOf = (type: Node | undefined) =>
    type?.kind === "typeReference" && type.args.length === 0 && round.names.resolve(file, type);
  const written = meaningOf(inputType);
  const isAnnotated =
    written &&
    written.kind === "definition" &&
    written === meaningOf(decodedType(round.recogniser, reader.legacy));
  return isAnnotated || sharesType(reader.target, writer.target);
}

function modelOfWriter(round: Round, writer: Writer, byName: ReadonlyMap<unknown, Writer>): Model {
  const { legacy } = writer;
  const { file, binding, lambda, parameters } = legacy;
  const w = round.rewriterOf(file);
  const root = lambda ?? binding.value;
  const referenceTo: EncoderSubject["reference"] = (head, args, plain) => {
    const meaning = round.names.resolve(file, head.node);
    if (meaning.kind !== "definition") return undefined;
    if (parameters.some((it) => it.pattern === meaning.node))
      return reference({ kind: "parameter", name: identifier(meaning.name.text) });
    const other = byName.get(meaning);
    if (other?.legacy.parameters.length !== args.length) return undefined;
    const home = round.homeOf(legacy);
    const isItself =
      other === writer && args.length === 0 && recursionOf(round.names, legacy) === "self";
    const code = !isItself
      ? Code.codec(plain())
      : home === legacy
        ? ""
        : successorName(home.binding);
    return { ...reference(code, other.target), args };
  };
  writer.runs = [];
  const { runs } = writer;
  const model =
    root &&
    canEvaluate(w, root) &&
    evaluateEncoder({
      w,
      root,
      start: (run) => run.enter(root),
      type: legacy.inputType,
      reference: referenceTo,
      runs,
    });
  return model || asWriter(round, legacy);
}

/** The encoder's own code. */
function asWriter(round: Round, { file, lambda, binding }: Encoder): Model {
  const w = round.rewriterOf(file);
  return { kind: "writer", code: lambda ? callback(w, lambda) : w.code(binding.value ?? binding) };
}

function noteRoundTrip(round: Round, encoder: Encoder, written: Model | undefined): void {
  const { file, old, group, binding } = encoder;
  const subject = subjectOf(old.name.text);
  const decoder = round.functions.find(
    (it) =>
      it.file === file &&
      it.direction === "decode" &&
      subjectOf(it.old.name.text) === subject &&
      (subject !== "" || enclosing(it.group, "structure", "file") === group.parent),
  );
  const model = decoder && round.targetOf(decoder).model;
  const keys = model && keysOf(model);
  // An older tag that is still read is no gap.
  const tagsOf = (it: Model | undefined): string[] | undefined =>
    it?.kind === "variant"
      ? it.cases.flatMap((one) => [String(one.tag), ...(one.aliases ?? [])])
      : undefined;
  const [readTags, writtenTags] = [tagsOf(model), tagsOf(written)];
  const gaps =
    readTags && writtenTags
      ? keyGaps(
          readTags.filter((it) => writtenTags.includes(it)),
          writtenTags,
        )
      : keys && encoder.keys
        ? keyGaps(keys, encoder.keys)
        : [];
  if (gaps.length === 0) return;
  const message = `\`${old.name.text}\` does not mirror \`${decoder?.old.name.text}\`: ${gaps.join("; ")}.`;
  round.rewriterOf(file).note(binding, "round-trip", message);
}

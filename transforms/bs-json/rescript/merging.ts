import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { arrow, call, identifier } from "../../../src/languages/rescript/compose.ts";

import type {
  Expression,
  Identifier,
  LetBinding,
  Node,
} from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf } from "../../../src/languages/rescript/tree.ts";
import { keyGaps, keysOf, mirror } from "../../../src/model/mirror.ts";
import type { Model } from "../../../src/model/model.ts";
import { subjectOf } from "../../../src/model/naming.ts";
import { opaque } from "./codecs.ts";
import type { Decoder } from "./definitions.ts";
import { encoderModel, findEncoders, type Encoder } from "./encoders.ts";
import { recursionOf, referents } from "./references.ts";
import type { Rewriter } from "./rewriter.ts";
import type { Round } from "./round.ts";
import { recordTypes } from "./shapes.ts";

const { hardline } = builders;

const encodersBehind = new WeakMap<Model, Encoder>();

/** An encoder of the user's as an operand: its codec if it merges, and otherwise itself. */
export function encoderReference(w: Rewriter, node: Expression): Model | undefined {
  const encoder = w.round.merging.byUse.get(node);
  if (!encoder || node.kind !== "identifier") return undefined;
  const model = opaque(
    () => w.round.merging.codecFor(w, node) ?? call(w.name("writer"), [w.copy(node)]),
  );
  encodersBehind.set(model, encoder);
  return model;
}

/** Which encoders mirror a decoder, and so merge with it into one codec. */
export class Merging {
  readonly #round: Round;
  readonly encoders: readonly Encoder[];
  readonly byUse = new Map<Node, Encoder>();
  readonly partners = new Map<Encoder, Decoder>();
  /** The two-way models. */
  readonly models = new Map<Decoder, Model>();

  constructor(round: Round) {
    this.#round = round;
    this.encoders = findEncoders(round);
    for (const encoder of this.encoders) {
      for (const { node, certain } of round.survey.names.usesOf(encoder.old)) {
        if (certain) this.byUse.set(node, encoder);
      }
    }
  }

  /** Pairs by record type, and then drops pairs until all that are left rely only on each other. */
  pair(): void {
    const round = this.#round;
    const pairs = new Map<Encoder, { decoder: Decoder; reads: Model; writes: Model }>();
    for (const encoder of this.encoders) {
      const w = round.rewriterOf(encoder.file);
      const written = round.decisions.functions.has(encoder.binding)
        ? undefined
        : round.attempt(() => encoderModel(w, encoder));
      const alike = round.decoders.filter((it) => {
        const model = it.file === encoder.file && round.modelOf(it);
        return model && written && recordTypes.get(model) === written.type;
      });
      const decoder =
        alike.find((it) => subjectOf(it.old.name.text) === subjectOf(encoder.old.name.text)) ??
        alike[0];
      const reads = decoder && round.modelOf(decoder);
      const isFree = [...pairs.values()].every((it) => it.decoder !== decoder);
      if (
        !written ||
        !decoder ||
        !reads ||
        !isFree ||
        decoder.parameters.length > 0 ||
        recursionOf(w, decoder) !== "none"
      )
        continue;
      pairs.set(encoder, { decoder, reads, writes: written.model });
    }
    const arePartners = (reads: Model, writes: Model): boolean => {
      const encoder = encodersBehind.get(writes);
      const decoder = encoder && pairs.get(encoder)?.decoder;
      return decoder !== undefined && decoder === referents.get(reads);
    };
    for (let size = -1; size !== pairs.size;) {
      size = pairs.size;
      for (const [encoder, it] of pairs)
        if (!mirror(it.reads, it.writes, arePartners)) pairs.delete(encoder);
    }
    for (const [encoder, { decoder, reads, writes }] of pairs) {
      this.partners.set(encoder, decoder);
      const model = mirror(reads, writes, arePartners) ?? reads;
      this.models.set(decoder, model);
      const message = `\`${encoder.old.name.text}\` merges into \`${round.successorOf(decoder)}\`.`;
      round.rewriterOf(encoder.file).tally.definition(encoder.binding, message, model);
    }
    for (const encoder of this.encoders) if (!pairs.has(encoder)) this.#noteRoundTrip(encoder);
  }

  #noteRoundTrip({ file, old, binding, entries }: Encoder): void {
    const round = this.#round;
    const home = (node: Node): Node | undefined =>
      ancestorsOf(node).find((it) => it.kind === "structure" || it.kind === "file");
    const subject = subjectOf(old.name.text);
    const decoder = round.decoders.find(
      (it) =>
        it.file === file &&
        subjectOf(it.old.name.text) === subject &&
        (subject !== "" || home(it.binding) === home(binding)),
    );
    const model = decoder && round.modelOf(decoder);
    const read = model && keysOf(model);
    const gaps = read
      ? keyGaps(
          read,
          entries.map(([key]) => key),
        )
      : [];
    if (gaps.length === 0) return;
    const message = `\`${old.name.text}\` does not mirror \`${decoder?.old.name.text}\`: ${gaps.join("; ")}.`;
    round.rewriterOf(file).tally.note(binding, "round-trip", message);
  }

  isTwoWay(decoder: Decoder): boolean {
    return this.models.has(decoder);
  }

  /** The codec that a use of an encoder can name in its place. */
  codecFor(w: Rewriter, use: Identifier): string | undefined {
    const encoder = this.byUse.get(use);
    const decoder = encoder && this.partners.get(encoder);
    return (
      decoder &&
      this.#pathTo(
        w,
        use,
        this.#round.qualifiers.get(use) ?? use.path.modules.map((it) => it.text),
        decoder,
      )
    );
  }

  /** Tries the use's own path with its end swapped for the decoder's, as `A.Encode` for `A.Decode`. */
  #pathTo(w: Rewriter, at: Node, written: readonly string[], decoder: Decoder): string | undefined {
    const { names } = w.survey;
    if (names.escapes(decoder.old)) return undefined;
    const home = ancestorsOf(decoder.binding)
      .flatMap((it) => (it.kind === "moduleBinding" ? [it.name.text] : []))
      .reverse();
    for (let kept = written.length; kept >= 0; kept--) {
      for (let from = home.length; from >= 0; from--) {
        const modules = [...written.slice(0, kept), ...home.slice(from)];
        const meaning = names.lookup(
          w.file,
          at,
          "value",
          [...modules, decoder.old.name.text].join("."),
        );
        if (meaning === decoder.old)
          return [...modules, identifier(this.#round.successorOf(decoder))].join(".");
      }
    }
    return undefined;
  }

  /** The wrapper of a merged encoder. Undefined for any other binding. */
  rewrite(w: Rewriter, binding: LetBinding): Doc | undefined {
    const [encoder, decoder] = [...this.partners].find(([it]) => it.binding === binding) ?? [];
    if (!encoder || !decoder) return undefined;
    const { decisions } = this.#round;
    const name = encoder.old.name.text;

    const why = decisions.wrappers.get(encoder.old);

    const codec = this.#pathTo(w, binding, [], decoder);
    // The codec comes later in the file, so there can be no wrapper here.
    if (codec === undefined) decisions.functions.add(binding);
    w.tally.note(binding, "kept-wrapper", `\`${name}\` stays as a wrapper: ${why}.`);
    return [
      binding.attributes.map((it) => [w.copy(it), hardline]),
      `let ${identifier(name)} = `,
      arrow("value", call(w.name("encode"), [codec ?? "", "value"])),
    ];
  }
}

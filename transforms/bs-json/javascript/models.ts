import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import type { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { soleExpression } from "../../../src/languages/javascript/syntax.ts";
import { append } from "../../../src/languages/keyed-lists.ts";
import { mirror } from "../../../src/simplify/mirror.ts";
import type { Model } from "../../../src/model/model.ts";
import { successorName } from "../../../src/model/naming.ts";
import type { Planner } from "../../../src/plan/javascript/planner.ts";
import { pairUp, type Pair } from "../../../src/plan/pairing.ts";
import { definitionOf, inputOf, type Candidate, type Candidates } from "./candidates.ts";
import { factsOf } from "./functions.ts";
import { readEncodedRecord } from "./read-encoder.ts";
import type { Reading } from "./reading.ts";

/** Reads the candidates until it is settled which of them migrate, and which encoders merge. */
export class Models {
  /** The encoders that mirror no decoder. Each stays a function, under its name. */
  readonly plainEncoders: Candidate[] = [];
  readonly #planner: Planner;
  readonly #candidates: Candidates;
  readonly #readings: ReadonlyMap<Script, Reading>;
  readonly #begun = new Set<Candidate>();

  constructor(planner: Planner, candidates: Candidates, readings: ReadonlyMap<Script, Reading>) {
    this.#planner = planner;
    this.#candidates = candidates;
    this.#readings = readings;
    candidates.onDemand = (candidate) => this.#read(candidate);
  }

  settle(loadOrder: LoadOrder): void {
    const candidates = this.#candidates;
    // Names are tried before the pairs are known, since a name that is taken can block a route.
    for (const it of candidates.all) it.definition.name = successorName(it.subject, false);
    this.#readAll();
    for (const { decoder, encoder } of pairsAmong(candidates.all, loadOrder)) {
      decoder.partner = encoder;
      encoder.partner = decoder;
    }
    for (const it of candidates.all.filter(({ direction }) => direction === "encode")) {
      if (it.partner) continue;
      candidates.drop(it);
      this.plainEncoders.push(it);
    }
    for (const it of candidates.all.filter(({ direction }) => direction === "decode")) {
      it.definition = definitionOf(it, "");
      this.#planner.name(it.definition, it.subject);
    }
    this.#readAll();
  }

  /** Reads every candidate, and again whenever one turns out other than the rest took it for. */
  #readAll(): void {
    const candidates = this.#candidates;
    do {
      candidates.stale = false;
      this.#begun.clear();
      for (const it of candidates.all) it.definition = definitionOf(it, it.definition.name);
      for (const it of candidates.all) this.#read(it);
    } while (candidates.stale);
  }

  #read(candidate: Candidate): void {
    if (this.#begun.has(candidate)) return;
    this.#begun.add(candidate);
    const { target, fn, partner, direction } = candidate;
    // What a recursive definition sees of itself while it is being read.
    target.model = { kind: "reader", code: "", ...factsOf(fn) };
    const own = this.#modelOf(candidate);
    target.model = own;
    if (!own || !partner || direction === "encode") return;
    this.#read(partner);
    const written = partner.target.model;
    const codec = written && mirror(own, written, { partners: (a, b) => a.target === b.target });
    if (codec) target.model = codec;
    else this.#candidates.drop(partner);
  }

  #modelOf(candidate: Candidate): Model | undefined {
    const { script, statement, fn, value, direction, id } = candidate;
    const base = this.#readings.get(script);
    if (base === undefined) return undefined;
    const reading = { ...base, owner: candidate, builtAt: statement, inDecoder: true };
    const input = fn && inputOf(script, fn);
    const model = attempt(() => {
      if (!input) return base.read.decoder(value, reading);
      if (direction === "decode") return base.read.body(fn.body, input, reading);
      return readEncodedRecord(soleExpression(fn) ?? fn, input, reading);
    });
    if (!(model instanceof Unsupported)) {
      // To wrap the whole of the old body would be no migration.
      const core = model?.kind === "map" ? model.item : model;
      if (core?.kind !== "fromThrowing" || !base.remains.reasonIn(statement)) return model;
    }
    this.#candidates.drop(candidate);
    const why = model instanceof Unsupported ? model : base.remains.reasonIn(statement);
    // An encoder that cannot merge is rewritten in place, and is refused there if need be.
    if (direction === "decode") base.remains.leave(script, statement, why, id.name);
    return undefined;
  }
}

/** An encoder may join a decoder of its file that has the same members, and is built in time. */
function pairsAmong(all: readonly Candidate[], loadOrder: LoadOrder): Pair<Candidate, Candidate>[] {
  const outline = ({
    script,
    parameters,
    hoisted,
    target: { model },
  }: Candidate): string | undefined =>
    model?.kind === "object" && parameters.length === 0 && !hoisted
      ? JSON.stringify([
          script.file.path,
          model.members.map(({ name, key }) => JSON.stringify([name, key])).toSorted(),
        ])
      : undefined;
  const decoders = new Map<string | undefined, Candidate[]>();
  for (const it of all) if (it.direction === "decode") append(decoders, outline(it), it);
  return pairUp(
    all.filter((it) => it.direction === "encode" && outline(it)),
    (encoder) =>
      (decoders.get(outline(encoder)) ?? []).filter(
        (it) => !loadOrder.isNeededBefore(it.script, encoder.statement, it.statement),
      ),
  );
}

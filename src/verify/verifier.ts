import type { Model } from "../model/model.ts";
import { compareDecoders } from "./decoders.ts";
import { type Definition, wrapperLabel } from "./definitions.ts";
import { compareEncoders } from "./encoders.ts";
import { argumentsFor } from "./factory.ts";
import { Random } from "./inputs/random.ts";
import { jsonOf } from "./inputs/json.ts";
import { wrongTypes } from "./inputs/near-misses.ts";
import { ABSENT } from "./inputs/paths.ts";
import { type Program, tagsOf } from "./inputs/tags.ts";
import { valuesOf } from "./inputs/values.ts";
import { rejectionRulesOf } from "./rejection-rules.ts";
import { type Callee, Interrupted, type Comparison, Pair } from "./pair.ts";
import type { Loaded, Side } from "./side.ts";
import { passingLabel } from "./staging/expose.ts";
import { type Verdict, differenceOf, interruptionOf, unverified } from "./verdict.ts";

export interface VerifierSettings {
  readonly samples: readonly unknown[];
  readonly runs: number;
  readonly seed: number;
}

const MAX_GLOBALS = 30;
const MAX_KEPT = 100;
const MAX_PROBES = 10;

/** Verifies definitions one by one. What a decoder accepts and gives is kept for those after it. */
export class Verifier {
  /** The files that load in the old code and not in the new, with the cause. */
  readonly broken = new Map<string, string>();
  readonly #old: Side;
  readonly #new: Side;
  readonly #settings: VerifierSettings;
  readonly #globals: string[] = [];
  readonly #unloadable = new Map<string, Verdict>();
  readonly #accepted = new Map<Model, readonly unknown[]>();
  /** By the file and name of the codec, which an encoder may share. */
  readonly #decoded = new Map<string, readonly unknown[]>();

  constructor(old: Side, current: Side, settings: VerifierSettings) {
    this.#old = old;
    this.#new = current;
    this.#settings = settings;
  }

  async verify(definition: Definition): Promise<Verdict> {
    const { file, label, after, direction, failure, inputAt, obstacle } = definition;
    if (obstacle !== undefined) return unverified(obstacle);
    const loaded = this.#unloadable.get(file) ?? (await this.#load(file));
    if (loaded.kind !== "loaded") {
      this.#unloadable.set(file, loaded);
      return loaded;
    }
    if (!loaded.old.has(label)) return unverified("it is not at the top level of the old module");
    const [main, wrapper] = [label, wrapperLabel(definition)].filter((it) => loaded.new.has(it));
    if (main === undefined) return unverified(`the work tree has no \`${after}\` in this file`);

    const callee = (side: Side, name: string): Callee => ({
      side,
      // A wrapper under the old name is called as the old function was.
      call: {
        label: name,
        direction,
        failure,
        args: [],
        inputAt: side === this.#old || name !== label ? inputAt : undefined,
      },
    });
    const random = new Random(this.#settings.seed, `${file} ${definition.before}`);
    const valid = this.#validInputs(definition, random);
    const isAssertion = main === label && loaded.old.has(passingLabel(label));
    const legacy = callee(this.#old, isAssertion ? passingLabel(label) : label);
    const probes = [...valid.slice(0, MAX_PROBES), {}];
    let pair = await this.#pair(definition, legacy, callee(this.#new, main), probes);
    try {
      let { verdict, accepted } = await this.#compare(definition, pair, valid, random);
      if (verdict.kind === "differs" && definition.parameters > 0) {
        // This may be the first input to reach an argument, and to show that it was ill chosen.
        probes.push(verdict.input);
        const first = pair;
        pair = await this.#pair(definition, legacy, callee(this.#new, main), probes);
        if (!pair.hasArgumentsOf(first))
          ({ verdict, accepted } = await this.#compare(definition, pair, valid, random));
      }
      if (verdict.kind === "unverified" && definition.parameters > 0) {
        // If nothing was accepted, a parameter may be a count or a depth, which must be a number.
        pair = pair.withNumbers();
        const second = await this.#compare(definition, pair, valid, random);
        if (second.verdict.kind !== "unverified") ({ verdict, accepted } = second);
      }
      if (verdict.kind !== "same" || wrapper === undefined) return verdict;

      pair = await this.#pair(
        definition,
        callee(this.#old, label),
        callee(this.#new, wrapper),
        probes,
      );
      const rejected = direction === "decode" ? wrongTypes.filter((it) => it !== ABSENT) : [];
      const comparisons = await pair.run([...accepted.slice(0, MAX_KEPT), ...rejected]);
      const found = comparisons.find(({ agrees }) => !agrees);
      const difference = found && (await differenceOf(pair, found));
      if (difference?.kind !== "differs") return difference ?? verdict;
      return { ...difference, how: `under its old name, ${difference.how}` };
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      return this.#afterInterruption(pair, error.comparison);
    }
  }

  /** A process can grow slow with all that it has run, so an input is blamed only in a fresh one. */
  async #afterInterruption(pair: Pair, comparison: Comparison): Promise<Verdict> {
    if (comparison.old.kind !== "needs") this.#restart();
    const verdict = interruptionOf(pair, comparison);
    if (verdict.kind !== "differs") return verdict;
    try {
      const [again] = await pair.run([comparison.input]);
      return again?.agrees ? unverified(`${verdict.how}, but not in a fresh process`) : verdict;
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      this.#restart();
      return verdict;
    }
  }

  async #load(
    file: string,
  ): Promise<Verdict | { kind: "loaded"; old: ReadonlySet<string>; new: ReadonlySet<string> }> {
    const [old, current] = await Promise.all(
      [this.#old, this.#new].map((side) => side.load(file, this.#globals)),
    );
    if (old?.kind === "loaded" && current?.kind === "loaded") {
      return { kind: "loaded", old: old.labels, new: current.labels };
    }
    this.#restart();
    if (old?.kind === "unloadable") {
      // Only a global that the old code lacks gets a stand-in. In the new code alone, it is a fault.
      const { global } = old;
      const isNew = global !== undefined && !this.#globals.includes(global);
      if (!isNew || this.#globals.length >= MAX_GLOBALS) return notLoaded("old", old);
      this.#globals.push(global);
      return this.#load(file);
    }
    if (current?.kind !== "unloadable") return unverified("it cannot be loaded");
    if (current.missing === undefined && this.#new.stage.entries.has(file)) {
      this.broken.set(file, current.cause);
    }
    return notLoaded("new", current);
  }

  #restart(): void {
    this.#old.restart();
    this.#new.restart();
  }

  #validInputs({ file, after, model, direction }: Definition, random: Random): unknown[] {
    const count = Math.ceil(this.#settings.runs / 20);
    return direction === "decode"
      ? random.draw(count, () => jsonOf(model, { random, accepted: this.#accepted }))
      : [...valuesOf(model, random, count), ...(this.#decoded.get(`${file} ${after}`) ?? [])];
  }

  async #pair(
    definition: Definition,
    old: Callee,
    current: Callee,
    probes: unknown[],
  ): Promise<Pair> {
    const { parameters } = definition;
    const args = parameters > 0 ? await argumentsFor(old, current, parameters, probes) : undefined;
    return new Pair(
      { ...old, call: { ...old.call, args: args?.old ?? [] } },
      { ...current, call: { ...current.call, args: args?.current ?? [] } },
      rejectionRulesOf(definition, this.#old.stage, current.call.label !== definition.label),
    );
  }

  async #compare(
    { file, after, model, direction }: Definition,
    pair: Pair,
    valid: readonly unknown[],
    random: Random,
  ): Promise<{ verdict: Verdict; accepted: readonly unknown[] }> {
    const { samples, runs } = this.#settings;
    const tags = tagsOf(
      model,
      [this.#old, this.#new].flatMap((side) => programOf(side, file)),
    );
    if (direction === "encode") return compareEncoders(pair, { typed: valid, tags, random, runs });

    const result = await compareDecoders(pair, { valid, samples, tags, runs });
    const kept = result.accepted.slice(0, MAX_KEPT);
    this.#accepted.set(model, kept);
    const [values = []] = await Promise.all(
      [pair.old, pair.current].map(({ side, call }) => side.values(call, kept)),
    );
    this.#decoded.set(`${file} ${after}`, values);
    return result;
  }
}

function programOf({ stage }: Side, file: string): Program[] {
  const entry = stage.entries.get(file);
  return entry?.kind === "program" ? [{ ...stage, entry: entry.path }] : [];
}

function notLoaded(side: "old" | "new", loaded: Extract<Loaded, { kind: "unloadable" }>): Verdict {
  return loaded.missing === undefined
    ? unverified(`the ${side} file cannot be loaded: ${loaded.cause}`)
    : { kind: "needs", side, module: loaded.missing };
}

import type { Model } from "../model/model.ts";
import { compareDecoders } from "./decoders.ts";
import { type Definition, wrapperLabel } from "./definitions.ts";
import { compareEncoders } from "./encoders.ts";
import { argumentsFor } from "./factory.ts";
import { Random } from "./inputs/random.ts";
import { jsonOf } from "./inputs/json.ts";
import { wrongTypes } from "./inputs/near-misses.ts";
import { ABSENT } from "./inputs/paths.ts";
import { resembling } from "./inputs/samples.ts";
import { type Program, tagsOf } from "./inputs/tags.ts";
import { valuesOf } from "./inputs/values.ts";
import { rejectionRulesOf } from "./rejection-rules.ts";
import { type Callee, Interrupted, type Comparison, Pair } from "./pair.ts";
import type { Loader } from "./loader.ts";
import type { Side } from "./side.ts";
import { passingLabel } from "./staging/expose.ts";
import { type Verdict, differenceOf, interruptionOf, unverified } from "./verdict.ts";

export interface VerifierSettings {
  readonly samples: readonly unknown[];
  /** JSON that the repository holds. A decoder gets what looks like its own. */
  readonly found: readonly unknown[];
  readonly runs: number;
  readonly maxRuns: number;
  readonly seed: number;
}

const MAX_KEPT = 100;
const MAX_VALUES = 600;
const MAX_PROBES = 10;

/** Verifies definitions one by one. What a decoder accepts and gives is kept for those after it. */
export class Verifier {
  readonly #loader: Loader;
  readonly #old: Side;
  readonly #new: Side;
  readonly #settings: VerifierSettings;
  readonly #accepted = new Map<Model, readonly unknown[]>();
  /** The inputs of the current definition that are sure to have its type. */
  readonly #wellTyped = new Set<unknown>();
  /** By the file and name of the codec, which an encoder may share. */
  readonly #decoded = new Map<string, readonly unknown[]>();

  constructor(loader: Loader, old: Side, current: Side, settings: VerifierSettings) {
    this.#loader = loader;
    this.#old = old;
    this.#new = current;
    this.#settings = settings;
  }

  async verify(definition: Definition): Promise<Verdict> {
    const { file, label, after, direction, failure, inputAt, obstacle } = definition;
    if (obstacle !== undefined) return unverified(obstacle);
    const loaded = await this.#loader.load(file);
    if (loaded.kind !== "loaded") return loaded;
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
        isText: definition.atSites !== undefined,
        errorFields: definition.errorFields,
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
    if (comparison.old.kind !== "needs") this.#loader.restart();
    const verdict = interruptionOf(pair, comparison);
    if (verdict.kind !== "differs") return verdict;
    try {
      const [again] = await pair.run([comparison.input]);
      return again?.agrees ? unverified(`${verdict.how}, but not in a fresh process`) : verdict;
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      this.#loader.restart();
      return verdict;
    }
  }

  #validInputs({ file, after, model, direction }: Definition, random: Random): unknown[] {
    const count = Math.ceil(this.#settings.runs / 20);
    if (direction === "encode")
      return [...valuesOf(model, random, count), ...(this.#decoded.get(`${file} ${after}`) ?? [])];
    const drawn = random.draw(count, () => jsonOf(model, { random, accepted: this.#accepted }));
    this.#wellTyped.clear();
    for (const { json, isGuess } of drawn) if (!isGuess) this.#wellTyped.add(json);
    return drawn.map(({ json }) => json);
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
      rejectionRulesOf(
        definition,
        this.#old.stage,
        current.call.label !== definition.label,
        this.#wellTyped,
      ),
    );
  }

  async #compare(
    { file, after, model, direction }: Definition,
    pair: Pair,
    valid: readonly unknown[],
    random: Random,
  ): Promise<{ verdict: Verdict; accepted: readonly unknown[] }> {
    const { found, runs, maxRuns } = this.#settings;
    const tags = tagsOf(
      model,
      [this.#old, this.#new].flatMap((side) => programOf(side, file)),
    );
    if (direction === "encode") return compareEncoders(pair, { typed: valid, tags, random, runs });

    const samples = [...this.#settings.samples, ...resembling(found, valid, tags)];
    const result = await compareDecoders(pair, { valid, samples, tags, runs, maxRuns });
    this.#accepted.set(model, result.accepted.slice(0, MAX_KEPT));
    const kept = result.accepted.slice(0, MAX_VALUES);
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

import { agree } from "./compare.ts";
import type { RejectionRules } from "./rejection-rules.ts";
import type { Behaviour, Call } from "./protocol.ts";
import type { Side } from "./side.ts";

/** What the old code and the new did with one input. */
export interface Comparison {
  readonly input: unknown;
  readonly old: Behaviour;
  readonly current: Behaviour;
  readonly agrees: boolean;
}

/** Thrown when a side hangs, exits, or uses a module that is not installed. */
export class Interrupted extends Error {
  readonly comparison: Comparison;

  constructor(comparison: Comparison) {
    super("Interrupted");
    this.comparison = comparison;
  }
}

/** A definition on one side, and how to call it. */
export interface Callee {
  readonly side: Side;
  readonly call: Call;
}

/** An old definition and a new one. Both get every input, so state in their modules keeps step. */
export class Pair {
  /** The branches that the inputs took in the old code. */
  readonly reached = new Set<number>();
  readonly old: Callee;
  readonly current: Callee;
  readonly rules: RejectionRules;

  constructor(old: Callee, current: Callee, rules: RejectionRules) {
    this.old = old;
    this.current = current;
    this.rules = rules;
  }

  hasArgumentsOf(other: Pair): boolean {
    const listed = ({ old, current }: Pair): string => [old.call.args, current.call.args].join(";");
    return listed(this) === listed(other);
  }

  /** The same two, with a number for each argument. */
  withNumbers(): Pair {
    const numbered = ({ side, call }: Callee): Callee => ({
      side,
      call: { ...call, args: call.args.map(() => "number") },
    });
    return new Pair(numbered(this.old), numbered(this.current), this.rules);
  }

  /** Throws `Interrupted` if a side hangs, exits, or needs a module that is not there. */
  async run(inputs: readonly unknown[]): Promise<Comparison[]> {
    if (inputs.length === 0) return [];
    const [before, after] = await Promise.all([
      this.old.side.call(this.old.call, inputs),
      this.current.side.call(this.current.call, inputs),
    ]);
    const comparisons: Comparison[] = [];
    for (const [index, input] of inputs.entries()) {
      const [old, current] = [before[index], after[index]];
      const stopped = [old, current].some((it) => it?.kind === "halts" || it?.kind === "needs");
      if (stopped) {
        // A side whose process was lost has no answer for the other inputs of the batch.
        const [[alone = unknown], [other = unknown]] = await Promise.all([
          old ? [old] : this.old.side.call(this.old.call, [input]),
          current ? [current] : this.current.side.call(this.current.call, [input]),
        ]);
        throw new Interrupted(this.#compare(input, alone, other));
      }
      for (const id of old?.branches ?? []) this.reached.add(id);
      if (old && current) comparisons.push(this.#compare(input, old, current));
    }
    return comparisons;
  }

  #compare(input: unknown, old: Behaviour, current: Behaviour): Comparison {
    if (current.kind === "rejects" && this.rules.gainsCheck(input))
      return { input, old: current, current, agrees: true };
    return { input, old, current, agrees: agree(old, current, this.rules) };
  }
}

const unknown: Behaviour = { kind: "halts", text: "gives no answer", effects: [], reads: [] };

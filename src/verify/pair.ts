import { agree } from "./compare.ts";
import type { RejectionRules } from "./rejection-rules.ts";
import type { Behaviour, Call } from "./protocol.ts";
import type { Side } from "./side.ts";

export interface Observed {
  readonly input: unknown;
  readonly old: Behaviour;
  readonly current: Behaviour;
  readonly agrees: boolean;
}

/** A side cannot go on with this definition. */
export class Interrupted extends Error {
  readonly observed: Observed;

  constructor(observed: Observed) {
    super("Interrupted");
    this.observed = observed;
  }
}

export interface End {
  readonly side: Side;
  readonly call: Call;
}

/** An old definition and a new one. Both get every input, so state in their modules keeps step. */
export class Pair {
  /** How many inputs both have been given. */
  inputs = 0;
  readonly old: End;
  readonly current: End;
  readonly rules: RejectionRules;

  constructor(old: End, current: End, rules: RejectionRules) {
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
    const numbered = ({ side, call }: End): End => ({
      side,
      call: { ...call, args: call.args.map(() => "number") },
    });
    return new Pair(numbered(this.old), numbered(this.current), this.rules);
  }

  /** Throws `Interrupted` if a side hangs, exits, or needs a module that is not there. */
  async run(inputs: readonly unknown[]): Promise<Observed[]> {
    if (inputs.length === 0) return [];
    const [before, after] = await Promise.all([
      this.old.side.call(this.old.call, inputs),
      this.current.side.call(this.current.call, inputs),
    ]);
    const observed: Observed[] = [];
    for (const [index, input] of inputs.entries()) {
      const [old, current] = [before[index], after[index]];
      const stopped = [old, current].some((it) => it?.kind === "halts" || it?.kind === "needs");
      if (stopped) {
        // A side whose process was lost has no answer for the other inputs of the batch.
        const [[alone = unknown], [other = unknown]] = await Promise.all([
          old ? [old] : this.old.side.call(this.old.call, [input]),
          current ? [current] : this.current.side.call(this.current.call, [input]),
        ]);
        throw new Interrupted(this.#observed(input, alone, other));
      }
      if (old && current) observed.push(this.#observed(input, old, current));
    }
    this.inputs += inputs.length;
    return observed;
  }

  #observed(input: unknown, old: Behaviour, current: Behaviour): Observed {
    return { input, old, current, agrees: agree(old, current, this.rules) };
  }
}

const unknown: Behaviour = { kind: "halts", text: "gives no answer", effects: [], reads: [] };

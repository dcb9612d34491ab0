import { createHash } from "node:crypto";

/** How many optional parts a value has: `full` has all of them, and `bare` none. `extreme` is full of edge values. */
export type Density = "full" | "bare" | "mixed" | "extreme";

/** Seeded choices. Each definition has its own, so that its inputs do not depend on the others. */
export class Random {
  density: Density = "mixed";
  #state: number;
  #serial = 0;
  readonly #turns = new Map<object, number>();

  constructor(seed: number, name: string) {
    this.#state = createHash("sha256").update(`${seed} ${name}`).digest().readUInt32LE();
  }

  below(limit: number): number {
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  pick<T>(items: readonly T[]): T | undefined {
    return items[this.below(items.length)];
  }

  /** The next of the items that `owner` chooses from, so that a few draws give them all. */
  inTurn<T>(items: readonly T[], owner: object): T | undefined {
    const turn = this.#turns.get(owner) ?? this.below(items.length);
    this.#turns.set(owner, turn + 1);
    return items[turn % items.length];
  }

  /** Whether to leave out something that may be left out. Deep inside, always, so recursion ends. */
  omits(depth: number): boolean {
    if (depth > 5 || this.density === "bare") return true;
    return this.density === "mixed" && this.below(3) === 0;
  }

  length(depth: number): number {
    return this.omits(depth) ? 0 : depth > 1 ? 1 : 1 + this.below(2);
  }

  /** Consecutive results differ, so that a codec which swaps two fields is caught. */
  integer(): number {
    return 100 + (this.#serial++ % 900);
  }

  text(): string {
    return `Text${this.integer()}`;
  }

  date(): Date {
    return new Date(Date.UTC(2020, 0, this.integer(), 8, 30));
  }

  /** What `make` gives for each of `count` draws: full ones first, then a bare one, then the other kinds. */
  draw<T>(count: number, make: () => T): T[] {
    return Array.from({ length: count }, (_, index) => {
      this.density =
        index < 2 ? "full" : index === 2 ? "bare" : index % 5 === 4 ? "extreme" : "mixed";
      return make();
    });
  }
}

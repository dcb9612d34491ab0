import { createHash } from "node:crypto";

/** `full` leaves nothing out, and `bare` all that it may. */
export type Fullness = "full" | "bare" | "mixed";

/** Seeded choices. Each definition has its own, so that its inputs do not depend on the others. */
export class Chance {
  fullness: Fullness = "mixed";
  #state: number;
  #serial = 0;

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

  /** Whether to leave out something that may be left out. Deep inside, always, so recursion ends. */
  omits(depth: number): boolean {
    if (depth > 5 || this.fullness === "bare") return true;
    return this.fullness === "mixed" && this.below(3) === 0;
  }

  length(depth: number): number {
    return this.omits(depth) ? 0 : depth > 1 ? 1 : 1 + this.below(2);
  }

  /** No two in a row are the same, so that values which change places show. */
  whole(): number {
    return 100 + (this.#serial++ % 900);
  }

  text(): string {
    return `Text${this.whole()}`;
  }

  date(): Date {
    return new Date(Date.UTC(2020, 0, this.whole(), 8, 30));
  }

  /** What `make` gives for each of `count` draws: full ones first, then a bare one, then mixed. */
  draw<T>(count: number, make: () => T): T[] {
    return Array.from({ length: count }, (_, index) => {
      this.fullness = index < 2 ? "full" : index === 2 ? "bare" : "mixed";
      return make();
    });
  }
}

/** A small seeded generator, so that a failure can be run again. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  below(limit: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  chance(oneIn: number): boolean {
    return this.below(oneIn) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }

  some<T>(items: readonly T[], most: number): T[] {
    const pool = [...items];
    return Array.from(
      { length: 1 + this.below(most) },
      () => pool.splice(this.below(pool.length), 1)[0]!,
    );
  }
}

/** The source of a decoder, and a way to make a value that it probably accepts. */
export interface Piece {
  readonly code: string;
  sample(): unknown;
}

export const keys = ["a", "b", "c", "length", "values", "x-y"];

const strangers = [
  undefined,
  null,
  true,
  0,
  -1,
  1.5,
  NaN,
  2 ** 60,
  "",
  "a",
  " ",
  "boom",
  "2020-01-02",
  [],
  [1],
  ["a", "a"],
  {},
  { a: "a" },
];

/** A copy with one part replaced, dropped or added. */
export function mutated(random: Random, value: unknown): unknown {
  if (typeof value !== "object" || value === null || random.chance(5))
    return structuredClone(random.pick(strangers));
  const entries = Object.entries(value);
  const index = random.below(entries.length + 1);
  const chosen = entries[index];
  if (!chosen) entries.push([random.pick([...keys, "__proto__"]), random.pick(strangers)]);
  else if (random.chance(4)) entries.splice(index, 1);
  else entries[index] = [chosen[0], mutated(random, chosen[1])];
  return Array.isArray(value) ? entries.map(([, it]) => it) : Object.fromEntries(entries);
}

export function objectOf(members: readonly (readonly [string, Piece])[]): () => object {
  return () =>
    Object.fromEntries(
      members.map(([key, it]) => [key, it.sample()]).filter(([, it]) => it !== undefined),
    );
}

import { keys, objectOf, type Piece, type Random } from "../../support/random.ts";

export type Maker = (random: Random, inner: () => Piece) => Piece;

export interface Dialect {
  readonly leaves: readonly Piece[];
  readonly makers: readonly Maker[];
  /** A function that runs the decoder of this name. */
  runner(name: string, index: number): string;
}

export const leaf = (code: string, value: unknown): Piece => ({ code, sample: () => value });
export const scalars = [leaf("D.string", "a"), leaf("D.number", 1), leaf("D.boolean", true)];

export const around =
  (code: (item: string) => string, sample: (value: unknown) => unknown = (it) => it): Maker =>
  (_, inner) => {
    const item = inner();
    return { code: code(item.code), sample: () => sample(item.sample()) };
  };

export const orEmpty =
  (code: (item: string) => string, empty: unknown): Maker =>
  (random, inner) =>
    around(code, (it) => (random.chance(2) ? empty : it))(random, inner);

export const record =
  (
    code: (members: string) => string,
    member = (key: string, item: string) => `"${key}": ${item}`,
  ): Maker =>
  (random, inner) => {
    const members = random.some(keys, 3).map((key) => [key, inner()] as const);
    return {
      code: code(members.map(([key, it]) => member(key, it.code)).join(", ")),
      sample: objectOf(members),
    };
  };

export const two =
  (code: (a: string, b: string) => string, either: boolean): Maker =>
  (random, inner) => {
    const [a, b] = [inner(), inner()];
    return {
      code: code(a.code, b.code),
      sample: () => (either ? random.pick([a, b]).sample() : [a.sample(), b.sample()]),
    };
  };

export const tagged =
  (code: (a: string, b: string) => string): Maker =>
  (random, inner) => {
    const [a, b] = [inner(), inner()];
    const sample = () => (random.chance(2) ? { t: "A", a: a.sample() } : { t: "B", b: b.sample() });
    return { code: code(a.code, b.code), sample };
  };

export const array = around(
  (it) => `D.array(${it})`,
  (it) => [it, it],
);
/** `see` logs its argument, and throws a RangeError for "boom". */
export const seen = "(value) => see(value)";

/** The dialect with a combinator of the program's own, which only JavaScript can write without types. */
export function withOwnCombinator(dialect: Dialect, record: string): Dialect {
  const maker = around(
    (it) =>
      `((key) => (item) => { const items = D.array(item); return D.${record}({ [key]: items }); })("a")(${it})`,
    (it) => ({ a: [it] }),
  );
  return { ...dialect, makers: [...dialect.makers, maker] };
}

/** Definitions `d0`, `d1` and so on, of which later ones may use earlier ones. */
export function libraryProgram(
  random: Random,
  name: string,
  dialect: Dialect,
  count: number,
  isAvailable: (code: string) => boolean = () => true,
) {
  const defined: Piece[] = [];
  const piece = (depth: number): Piece => {
    if (depth > 0 && !random.chance(5))
      return random.pick(dialect.makers)(random, () => piece(depth - 1));
    const index = random.below(defined.length);
    const isSmall = defined[index] && !/\bd\d/.test(defined[index].code);
    return isSmall && random.chance(5)
      ? { ...defined[index]!, code: `d${index}` }
      : random.pick(dialect.leaves);
  };
  while (defined.length < count) {
    const next = piece(1 + random.below(3));
    if (isAvailable(next.code)) defined.push(next);
  }
  const lines = defined.map(
    ({ code }, index) =>
      `const d${index} = ${code};\nrunners.push(${dialect.runner(`d${index}`, index)});`,
  );
  return { source: `const D = require("${name}");\n${lines.join("\n")}`, samples: defined };
}

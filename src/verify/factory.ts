import type { Callee } from "./pair.ts";
import type { Argument } from "./protocol.ts";

const MAX_MIXED = 4;

/**
 * Arguments for a definition that takes some before the value. Nothing says whether one is a plain
 * value or a decoder, so each way is tried, and the one with the fewest exceptions is taken.
 */
export async function argumentsFor(
  old: Callee,
  current: Callee,
  count: number,
  inputs: readonly unknown[],
): Promise<{ old: readonly Argument[]; current: readonly Argument[] }> {
  const { failure, direction } = old.call;
  const callees: Argument[] =
    failure === "result" && direction === "decode" ? ["okByName", "okByIndex"] : ["function"];
  const ways = [
    ...callees.flatMap((callee) => mixes(count, "text", callee)),
    Array<Argument>(count).fill("number"),
  ];
  let best = { old: ways[0] ?? [], current: ways[0] ?? [], score: -Infinity };
  for (const args of ways) {
    // Where the old code took a function, the new code takes a codec, or still a function.
    const taking = (it: Argument): Argument[] =>
      args.map((kind) => (callees.includes(kind) ? it : kind));
    for (const theirs of args.some((it) => callees.includes(it))
      ? [taking("codec"), taking("schema"), taking("sury"), args]
      : [args]) {
      const score =
        4 * (await scoreOf(old, args, inputs)) + (await scoreOf(current, theirs, inputs));
      if (score > best.score) best = { old: args, current: theirs, score };
    }
  }
  return best;
}

function mixes(count: number, a: Argument, b: Argument): Argument[][] {
  if (count > MAX_MIXED) return [a, b].map((kind) => Array<Argument>(count).fill(kind));
  if (count === 0) return [[]];
  return mixes(count - 1, a, b).flatMap((rest) => [a, b].map((kind) => [...rest, kind]));
}

async function scoreOf(
  { side, call }: Callee,
  args: readonly Argument[],
  inputs: readonly unknown[],
): Promise<number> {
  const kinds = (await side.call({ ...call, args }, inputs)).map((it) => it?.kind);
  return kinds.reduce(
    (sum, kind) => sum + (kind === "returns" ? 1 : kind === "rejects" ? 0 : -1),
    0,
  );
}

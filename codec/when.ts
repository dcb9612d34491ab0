import { attempt } from "./callback.ts";
import { Node, nodeOf } from "./node.ts";
import type { Decoder, Literal } from "./types.ts";

type Test = (json: unknown) => unknown;

/** What `item` makes of an input that passes `test`, and `fallback` for any other. An absent key is tested as undefined. */
export function when<T>(test: Test, item: Decoder<T>): Decoder<T | undefined>;
export function when<T, D extends Literal>(
  test: Test,
  item: Decoder<T>,
  fallback: D,
): Decoder<T | D>;
export function when(test: Test, decoder: Decoder<unknown>, fallback?: unknown): Node {
  const item = nodeOf(decoder);
  const choose = (json: unknown) => (test(json) ? item.read(json) : fallback);
  const read = (json: unknown) => attempt(choose, json);
  return new Node({ read, absent: () => read(undefined) });
}

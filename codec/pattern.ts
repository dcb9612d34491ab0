import { getKey, isKeyed, isPlain } from "./keys.ts";
import { isPlacement, type Placement } from "./members.ts";
import { isNode, type Node } from "./node.ts";
import type { Script } from "./runs.ts";

/** The layout of a value, with holes for the parts that are read from JSON. */
export interface Pattern {
  readonly shape: Shape;
  /** In the order in which they are read. */
  readonly holes: readonly Hole[];
  /** The function that the pattern was taken from, if it has to run on real parts too. */
  readonly script?: Script;
}

export type Shape =
  | { readonly kind: "hole"; readonly index: number }
  /** A `constant` tells one case of a variant from another; a `fixed` value does not. */
  | { readonly kind: "constant" | "fixed"; readonly value: unknown }
  | { readonly kind: "array" | "object"; readonly entries: readonly (readonly [string, Shape])[] };

export interface Hole {
  /** Where it lies in the value. */
  readonly path: readonly string[];
  readonly member: Node | Placement;
}

/** Follows the arrays and plain objects of `template`. `leaf` may claim any part of it first. */
export function shapeOf(
  template: unknown,
  leaf: (part: unknown, path: readonly string[]) => Shape | undefined,
  path: readonly string[] = [],
): Shape {
  const claimed = leaf(template, path);
  if (claimed) return claimed;
  if (!isPlain(template)) return { kind: "constant", value: template };
  return {
    kind: Array.isArray(template) ? "array" : "object",
    entries: Object.keys(template).map((key) => [
      key,
      shapeOf(template[key], leaf, [...path, key]),
    ]),
  };
}

/** From a value that has codecs and members in place of its parts. */
export function templatePattern(template: unknown): Pattern {
  const holes: Hole[] = [];
  const shape = shapeOf(template, (member, path) =>
    isNode(member) || isPlacement(member)
      ? { kind: "hole", index: holes.push({ path, member }) - 1 }
      : undefined,
  );
  return { shape, holes };
}

/** The property that a hole fills, unless that is only a position, such as ReScript's `_0` and `VAL`. */
export function nameOf({ path }: Hole): string | undefined {
  const last = path[path.length - 1];
  return last === undefined || /^(_?\d+|VAL)$/.test(last) ? undefined : last;
}

export function partAt(value: unknown, path: readonly string[]): unknown {
  let part = value;
  for (const key of path) part = isKeyed(part) ? getKey(part, key) : undefined;
  return part;
}

/** A test of whether a value has the constants of `shape`, or undefined where it has none. */
export function constantsTest(shape: Shape): ((value: unknown) => boolean) | undefined {
  if (shape.kind === "constant") return (value) => Object.is(value, shape.value);
  if (!("entries" in shape)) return undefined;
  const tests = shape.entries.flatMap(([key, inner]) => {
    const test = constantsTest(inner);
    return test ? [{ key, test }] : [];
  });
  if (tests.length === 0) return undefined;
  return (value) => isKeyed(value) && tests.every(({ key, test }) => test(value[key]));
}

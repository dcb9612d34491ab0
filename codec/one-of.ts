import { backtrack } from "./backtracking.ts";
import { tryToRead, writeReadable } from "./choice.ts";
import { FAILED, failWith, isFatal, type DecodeError } from "./error.ts";
import { Node, nodeOf } from "./node.ts";
import type { AnyCodec, Infer, Like } from "./types.ts";

const ADVICE =
  "An earlier alternative of this oneOf accepts its JSON too. Put the narrower first, or use a variant.";

/**
 * What any of these accepts; the first to succeed gives the value. A value is written by the first
 * whose JSON reads back as that value.
 */
export function oneOf<C extends readonly AnyCodec[]>(
  ...alternatives: C
): Like<C[number], Infer<C[number]>>;
export function oneOf(...codecs: readonly AnyCodec[]): unknown {
  const alternatives = codecs.map(nodeOf);
  const read = (json: unknown) => {
    let errors: DecodeError[] | undefined;
    for (const alternative of alternatives) {
      const value = alternative.read(json);
      if (value !== FAILED || isFatal()) return value;
      (errors ??= []).push(backtrack());
    }
    // An error of the user's own is one that their handlers wait for.
    const own = errors?.find((error) => "thrown" in error);
    return failWith(own ?? { kind: "noMatch", path: [], errors: errors ?? [], got: json });
  };
  return new Node({
    read,
    write(value) {
      const fitting = alternatives.filter((alternative) => alternative.fits(value));
      const [only, second] = fitting;
      if (!only) return alternatives[0]?.write(value);
      if (second) return writeReadable(fitting, value, read, ADVICE) ?? null;
      const json = only.write(value);
      const earlier = alternatives.slice(0, alternatives.indexOf(only));
      if (json !== undefined && earlier.every((it) => tryToRead(it.read, json) === FAILED))
        return json;
      // It has written the value, and its callbacks need not run again.
      const once = new Node({ read: only.read, write: () => json });
      return writeReadable([once], value, read, ADVICE) ?? null;
    },
    fits: (value) => alternatives.some((alternative) => alternative.fits(value)),
    traits: { within: () => alternatives },
  });
}

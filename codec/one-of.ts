import { FAILED, failWith, isFatal, takeError, type DecodeError } from "./error.ts";
import { Node, nodeOf } from "./node.ts";
import type { AnyCodec, Infer, Like } from "./types.ts";

/**
 * What any of these accepts; the first to succeed gives the value. A value is written by the first
 * whose type it has, or else by the first of all.
 */
export function oneOf<C extends readonly AnyCodec[]>(
  ...alternatives: C
): Like<C[number], Infer<C[number]>>;
export function oneOf(...codecs: readonly AnyCodec[]): unknown {
  const alternatives = codecs.map(nodeOf);
  return new Node({
    read(json) {
      let errors: DecodeError[] | undefined;
      for (const alternative of alternatives) {
        const value = alternative.read(json);
        if (value !== FAILED || isFatal()) return value;
        (errors ??= []).push(takeError());
      }
      // An error of the user's own is one that their handlers wait for.
      const own = errors?.find((error) => "thrown" in error);
      return failWith(own ?? { kind: "noMatch", path: [], errors: errors ?? [], got: json });
    },
    write(value) {
      const chosen = alternatives.find((alternative) => alternative.fits(value));
      return (chosen ?? alternatives[0])?.write(value);
    },
    fits: (value) => alternatives.some((alternative) => alternative.fits(value)),
  });
}

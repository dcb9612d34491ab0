// For libraries that check a value in place, and give it back.
import { FAILED } from "./error.ts";
import { fail } from "./exceptions.ts";
import { refine } from "./mapping.ts";
import { asIs as identity, Node, nodeOf } from "./node.ts";
import { decode, decodeOrThrow, type ToException } from "./run.ts";
import type { Codec, Decoder, Infer, Like, Optional } from "./types.ts";

/** Whether `decoder` accepts a value. The type is true only of a decoder that converts nothing. */
export function is<T>(decoder: Decoder<T>, json: unknown): json is T {
  return decode(decoder, json).ok;
}

/** `is`, throwing as `decodeOrThrow` does. */
export function assert<T>(
  decoder: Decoder<T>,
  json: unknown,
  toException?: ToException,
): asserts json is T {
  decodeOrThrow(decoder, json, toException);
}

/** What `check` accepts, as the very input with all its keys, which is also what it writes. */
export function asIs<T>(check: Decoder<T>): Codec<T>;
export function asIs(check: Decoder<unknown>): Node {
  const item = nodeOf(check);
  return new Node({
    read: (json) => (item.read(json) === FAILED ? FAILED : json),
    write: identity,
    fits: item.fits,
  });
}

export type Intersection<C> = (C extends unknown ? (value: Infer<C>) => void : never) extends (
  value: infer T,
) => void
  ? T
  : never;

/** What all of these accept. Their values are merged into one object. */
export function allOf<C extends readonly Decoder<unknown>[]>(
  ...parts: C
): Decoder<Intersection<C[number]>>;
export function allOf(...decoders: readonly Decoder<unknown>[]): Node {
  const parts = decoders.map(nodeOf);
  return new Node({
    read(json) {
      const merged = {};
      for (const part of parts) {
        const value = part.read(json);
        if (value === FAILED) return value;
        Object.assign(merged, value);
      }
      return merged;
    },
  });
}

/** `refine`, with a test that may also say no by giving a message. */
export function constrain<C extends Decoder<unknown>>(
  codec: C,
  test: (value: Infer<C>) => boolean | string,
): C extends Optional ? Like<C, Infer<C>> & Optional : Like<C, Infer<C>>;
export function constrain(codec: Decoder<unknown>, test: (value: unknown) => unknown): unknown {
  return refine(codec, (value) => {
    const verdict = test(value);
    return typeof verdict === "string" ? fail(verdict) : verdict;
  });
}

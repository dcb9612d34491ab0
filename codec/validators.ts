// For libraries that check a value in place, and give it back.
import { FAILED, failWith, isFatal, takeError, type DecodeError } from "./error.ts";
import { fail } from "./exceptions.ts";
import { refine } from "./mapping.ts";
import { asIs as identity, Node, nodeOf } from "./node.ts";
import type { Flat } from "./object.ts";
import { decode, decodeOrThrow, type ToException } from "./run.ts";
import {
  type AnyCodec,
  type Codec,
  type Decoder,
  type Infer,
  type Like,
  type Optional,
} from "./types.ts";
import { slotsIn } from "./unknown-keys.ts";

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
    traits: { checked: item },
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
  return allOfNode(decoders.map(nodeOf), false);
}

/** With `goesOn`, the later parts still run after one has failed. */
export function allOfNode(parts: readonly Node[], goesOn: boolean): Node {
  return new Node({
    read(json) {
      const merged = {};
      let error: DecodeError | undefined;
      for (const part of parts) {
        const value = part.read(json);
        if (value !== FAILED) Object.assign(merged, value);
        else if (!goesOn || isFatal()) return value;
        else {
          const latest = takeError();
          error ??= latest;
        }
      }
      return error ? failWith(error) : merged;
    },
    traits: { parts },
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

/** The same codec, with a type that lets nothing be assigned to the properties or the items of its value. */
export function readonly<C extends AnyCodec>(codec: C): Like<C, Readonly<Infer<C>>>;
export function readonly(codec: AnyCodec): unknown {
  return codec;
}

type KeysOf<T> = T extends Record<string, unknown> ? keyof T : never;
type ValuesAt<T, K> = T extends unknown ? T[K & keyof T] : never;

export type Normalized<T, All = T> =
  T extends Record<string, unknown>
    ? Flat<
        { [K in keyof T]: Normalized<T[K], ValuesAt<All, K>> } & {
          [K in Exclude<KeysOf<All>, keyof T>]?: undefined;
        }
      >
    : T;

/** The same codec, with the type that TypeScript infers for a choice of object literals: each has the others' keys, as absent. */
export function normalized<C extends AnyCodec>(codec: C): Like<C, Normalized<Infer<C>>>;
export function normalized(codec: AnyCodec): unknown {
  return codec;
}

/** The members of an `object`, also inside a wrapper such as `rejectUnknown` or `asIs`, to build another object from. */
export function membersOf<C extends AnyCodec>(
  object: C,
): {
  -readonly [K in keyof Required<Infer<C>>]: Like<C, Infer<C>[K]> &
    ({} extends Pick<Infer<C>, K> ? Optional : unknown);
};
export function membersOf(object: AnyCodec): unknown {
  let inner = nodeOf(object);
  while (inner.traits.checked) inner = inner.traits.checked;
  const members = slotsIn(inner).map(({ name, key, node, merge }) => [
    name,
    key === name ? node : { "~member": node, key, merge },
  ]);
  return Object.fromEntries(members);
}

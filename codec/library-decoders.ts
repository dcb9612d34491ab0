// Between codecs and the decoders of the `decoders` package, whose habits no other combinator has.
import { FAILED, failWith, isFatal, takeError } from "./error.ts";
import { fail } from "./exceptions.ts";
import { explain } from "./explain.ts";
import { isObject } from "./keys.ts";
import { map } from "./mapping.ts";
import { Node, nodeOf } from "./node.ts";
import { readKey, type Flat } from "./object.ts";
import { fromThrowing } from "./reader.ts";
import { decode } from "./run.ts";
import type { Decoder } from "./types.ts";

type Outcome<T> = { ok: true; value: T } | { ok: false; error: unknown };

type LibraryDecoder<T> =
  | { decode(json: unknown): Outcome<T> }
  | ((json: unknown) => { isOk(): boolean; unwrap(): T; errValue(): unknown });

/** A decoder of the `decoders` package, or any other whose `decode` gives a Result, as a decoder. */
export function fromDecoder<T>(decoder: LibraryDecoder<T>): Decoder<T> {
  return fromThrowing((json) => {
    const result = outcomeOf(decoder, json);
    return result.ok ? result.value : fail(firstText(result.error) ?? "its decoder rejects it");
  });
}

function outcomeOf<T>(decoder: LibraryDecoder<T>, json: unknown): Outcome<T> {
  if ("decode" in decoder) return decoder.decode(json);
  const result = decoder(json);
  return result.isOk()
    ? { ok: true, value: result.unwrap() }
    : { ok: false, error: result.errValue() };
}

/** An annotation is a tree like the input, with a text wherever a decoder failed. */
function firstText(annotation: unknown): string | undefined {
  if (!isObject(annotation)) return undefined;
  const { text = annotation.annotation, fields, items, pairs } = annotation;
  if (typeof text === "string") return text;
  const children: unknown[] = Array.isArray(pairs)
    ? pairs.map((it) => it.value)
    : Object.values(fields instanceof Map ? [...fields.values()] : (fields ?? items ?? []));
  return children.map(firstText).find((it) => it !== undefined);
}

/** A codec as a decoder of `decoders` 2, for its `define`: `define(toAcceptance(codec))`. */
export function toAcceptance<T>(
  decoder: Decoder<T>,
): <R>(json: unknown, ok: (value: T) => R, err: (message: string) => R) => R {
  return (json, ok, err) => {
    const result = decode(decoder, json);
    return result.ok ? ok(result.value) : err(explain(result.error, { hideValues: true }));
  };
}

/** A codec as a decoder of `decoders` 1, given that package's `hardcoded` and `fail`. */
export function toDecoder<T, R>(
  decoder: Decoder<T>,
  hardcoded: (value: T) => (json: unknown) => R,
  failing: (message: string) => unknown,
): (json: unknown) => R;
export function toDecoder(
  decoder: Decoder<unknown>,
  hardcoded: (value: unknown) => unknown,
  failing: (message: string) => unknown,
): (json: unknown) => unknown {
  const accept = toAcceptance(decoder);
  return (json) => {
    const chosen = accept(json, hardcoded, failing);
    return typeof chosen === "function" ? chosen(json) : chosen;
  };
}

/**
 * An `object`, `tuple`, `array` or `dict` that goes on reading after a part has failed, so that the
 * effects of the later parts still run. Its error is that of the first.
 */
export function exhaustive<C extends Decoder<unknown>>(container: C): C;
export function exhaustive(codec: Decoder<unknown>): unknown {
  const container = nodeOf(codec);
  const { slots, items, item } = container.traits;
  const partsOf = (json: object): (readonly [string | undefined, Node | undefined])[] =>
    slots?.map(({ key, node }) => [key, node]) ??
    Object.keys(json).map((key, index) => [key, items?.[index] ?? item]);
  return new Node({
    read(json) {
      const value = container.read(json);
      if (value !== FAILED || isFatal() || typeof json !== "object" || json === null) return value;
      const error = takeError();
      const failed = error.path[0] ?? (error.kind === "missingField" ? error.key : undefined);
      const parts = failed === undefined ? [] : partsOf(json);
      const later = parts.slice(parts.findIndex(([key]) => key === String(failed)) + 1);
      for (const [key, part] of later) {
        if (part === undefined) continue;
        const found = key === undefined ? part.read(json) : readKey(Object(json), key, part);
        if (found === FAILED) takeError();
      }
      return failWith(error);
    },
    write: (value) => container.write(value),
    fits: container.fits,
    traits: container.traits,
  });
}

type WithoutUndefined<T> = Flat<
  { [K in keyof T as undefined extends T[K] ? never : K]: T[K] } & {
    [K in keyof T as undefined extends T[K] ? K : never]?: T[K];
  }
>;

/** What `object` gives, without the keys whose value is undefined. */
export function withoutUndefined<T extends object>(
  object: Decoder<T>,
): Decoder<WithoutUndefined<T>>;
export function withoutUndefined(object: Decoder<object>): unknown {
  return map(object, (value) =>
    Object.fromEntries(Object.entries(value).filter(([, it]) => it !== undefined)),
  );
}

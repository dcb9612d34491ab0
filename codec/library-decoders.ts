// Between codecs and the decoders of legacy libraries, and the habits of those that no other combinator has.
import { FAILED, failWith, isFatal, takeError, type Path } from "./error.ts";
import { fail, raise } from "./exceptions.ts";
import { explain } from "./explain.ts";
import { isObject } from "./keys.ts";
import type { Validation } from "./library-results.ts";
import { map } from "./mapping.ts";
import { ABSENT, Node, nodeOf } from "./node.ts";
import { readKey, type Flat } from "./object.ts";
import { fromThrowing } from "./reader.ts";
import { decode } from "./run.ts";
import type { Decoder, Optional } from "./types.ts";
import { allOfNode } from "./validators.ts";

type Struct<T> = {
  create(json: unknown): T;
  validate(
    json: unknown,
    options: { coerce: true },
  ): [{ path: Path; message: string } | undefined, unknown];
};

/** Of superstruct, runtypes 7 and 6, @mojotech/json-type-validation, and `decoders` 2 and 1. */
type LibraryDecoder<T> =
  | Struct<T>
  | { parse(json: unknown): T; inspect(json: unknown): Validation<unknown> }
  | { guard(json: unknown): boolean; validate(json: unknown): Validation<T> }
  | {
      run(
        json: unknown,
      ): { ok: true; result: T } | { ok: false; error: { at: string; message: string } };
    }
  | { decode(json: unknown): { ok: true; value: T } | { ok: false; error: unknown } }
  | ((json: unknown) => { isOk(): boolean; unwrap(): T; errValue(): unknown });

/** A decoder of a legacy library that does not throw by itself, or any whose `decode` gives a Result. */
export function fromDecoder<T>(
  decoder: Struct<T>,
): undefined extends Extract<T, undefined> ? Decoder<T> & Optional : Decoder<T>;
export function fromDecoder<T>(decoder: LibraryDecoder<T>): Decoder<T>;
export function fromDecoder(decoder: LibraryDecoder<unknown>): unknown {
  if ("create" in decoder) return fromStruct(decoder);
  return fromThrowing((json) => {
    if ("inspect" in decoder || "guard" in decoder) {
      const result = "inspect" in decoder ? decoder.inspect(json) : decoder.validate(json);
      return result.success ? result.value : fail(result.message);
    }
    if ("run" in decoder) {
      const result = decoder.run(json);
      return result.ok ? result.result : failAt(stepsOf(result.error.at), result.error.message);
    }
    if ("decode" in decoder) {
      const result = decoder.decode(json);
      return result.ok ? result.value : failAsAnnotated(result.error);
    }
    const result = decoder(json);
    return result.isOk() ? result.unwrap() : failAsAnnotated(result.errValue());
  });
}

/** A struct reads an absent key as undefined. If that is what it gives, the key stays absent. */
function fromStruct(struct: Struct<unknown>): Node {
  const { read } = nodeOf(
    fromThrowing((json) => {
      const [error, value] = struct.validate(json, { coerce: true });
      return error ? failAt(error.path, error.message) : value;
    }),
  );
  return new Node({
    read,
    absent() {
      const value = read(undefined);
      return value === undefined ? ABSENT : value;
    },
    traits: { optional: true },
  });
}

function failAt(path: Path, message: string): never {
  return raise({ kind: "custom", path, message, caught: { thrown: message, depth: path.length } });
}

/** The path in a text like `input.tags[2]`. */
function stepsOf(at: string): Path {
  return (at.match(/\.[^.[]*|\[\d+\]/g) ?? []).map((step) =>
    step.startsWith(".") ? step.slice(1) : Number(step.slice(1, -1)),
  );
}

function failAsAnnotated(annotation: unknown): never {
  return fail(firstText(annotation) ?? "its decoder rejects it");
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
 * An `object`, `tuple`, `array`, `dict` or `allOf` that goes on reading after a part has failed, so
 * that the effects of the later parts still run. Its error is that of the first.
 */
export function exhaustive<C extends Decoder<unknown>>(container: C): C;
export function exhaustive(codec: Decoder<unknown>): unknown {
  const container = nodeOf(codec);
  const { slots, items, item } = container.traits;
  if (container.traits.parts) return allOfNode(container.traits.parts, true);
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

type MaybeUndefined<T> = { [K in keyof T]-?: undefined extends T[K] ? K : never }[keyof T];

// With all of `Partial<T>`, the keys are known even while the type of a member is a parameter.
type WithoutUndefined<T> = Flat<Partial<T> & Omit<T, MaybeUndefined<T>>>;

/** What `object` gives, without the keys whose value is undefined. */
export function withoutUndefined<T extends object>(
  object: Decoder<T>,
): Decoder<WithoutUndefined<T>>;
export function withoutUndefined(object: Decoder<object>): unknown {
  return map(object, (value) =>
    Object.fromEntries(Object.entries(value).filter(([, it]) => it !== undefined)),
  );
}

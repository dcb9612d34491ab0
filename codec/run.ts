import { FAILED, takeError, type DecodeError, type DecodeResult } from "./error.ts";
import { exceptionOf, messageOf, ParseFailure, raise } from "./exceptions.ts";
import { explain } from "./explain.ts";
import { nodeOf } from "./node.ts";
import { present } from "./omission.ts";
import type { Decoder, Encoder, Infer } from "./types.ts";

/** Reads a value that is already parsed. No input makes it throw; only your own callbacks can. */
export function decode<T>(decoder: Decoder<T>, json: unknown): DecodeResult<T>;
export function decode(decoder: Decoder<unknown>, json: unknown): DecodeResult<unknown> {
  const value = nodeOf(decoder).read(json);
  return value === FAILED ? { ok: false, error: takeError() } : { ok: true, value };
}

/** Parses and reads. Text that is not JSON gives an error of kind `syntax`. */
export function decodeString<T>(decoder: Decoder<T>, text: string): DecodeResult<T> {
  const parsed = parse(text);
  return parsed.ok ? decode(decoder, parsed.value) : parsed;
}

/** Makes an exception from an error, and from the whole input that had it. `never` lets `explain` be one. */
export type ToException = (error: DecodeError, json: never) => unknown;

/** What is thrown for an error. The user's own, if it carries one, is thrown as it is. */
export function exceptionFor(
  error: DecodeError,
  json: unknown,
  toException?: ToException,
): unknown {
  if (typeof toException !== "function" || "thrown" in error) return exceptionOf(error);
  // `explain` would take the input for its options.
  return Reflect.apply(toException, undefined, toException === explain ? [error] : [error, json]);
}

/**
 * For callers that cannot handle a Result yet. Throws the user's own error if the failure carries
 * one, or else what `toException` makes of it, which by default is a DecodeFailure.
 */
export function decodeOrThrow<T>(decoder: Decoder<T>, json: unknown, toException?: ToException): T;
export function decodeOrThrow(
  decoder: Decoder<unknown>,
  json: unknown,
  toException?: ToException,
): unknown {
  const value = nodeOf(decoder).read(json);
  if (value !== FAILED) return value;
  // Not `raise`: to a codec around this call, the user's error is the exception that it always was.
  throw exceptionFor(takeError(), json, toException);
}

export function orThrow(value: unknown): unknown {
  return value === FAILED ? raise(takeError()) : value;
}

/** Gives what `JSON.stringify` takes. It trusts the type of `value`, and throws if that would not read back. */
export function encode<C extends Encoder<never>>(encoder: C, value: Infer<C>): unknown {
  return nodeOf(encoder).write(value);
}

/** Gives JSON text. */
export function encodeString<C extends Encoder<never>>(encoder: C, value: Infer<C>): string {
  return JSON.stringify(present(nodeOf(encoder).write(value), nodeOf(encoder), value)) ?? "null";
}

/** `JSON.parse` with a Result. */
export function parse(text: string): DecodeResult<unknown> {
  try {
    return { ok: true, value: JSON.parse(text) };
  } catch (thrown) {
    return { ok: false, error: { kind: "syntax", path: [], message: messageOf(thrown) } };
  }
}

/** `JSON.parse` that throws a ParseFailure, or what `toException` makes of its error. */
export function parseOrThrow(text: string, toException: ToException): unknown;
// Last, so that `texts.map(parseOrThrow)` has a signature that takes no index.
export function parseOrThrow(text: string): unknown;
export function parseOrThrow(text: string, toException?: ToException): unknown {
  const parsed = parse(text);
  if (parsed.ok) return parsed.value;
  if (typeof toException === "function") throw exceptionFor(parsed.error, text, toException);
  throw new ParseFailure(parsed.error);
}

/** `JSON.parse` that gives undefined for text that is not JSON. */
export function parseOrUndefined(text: string): unknown {
  const parsed = parse(text);
  return parsed.ok ? parsed.value : undefined;
}

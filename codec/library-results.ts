// Ways to run a codec that give what a legacy library's own call gave.
import {
  errorRecord,
  structError,
  validationError,
  type ErrorRecord,
  type StructError,
} from "./library-errors.ts";
import { decode, exceptionFor, type ToException } from "./run.ts";
import type { Decoder } from "./types.ts";

/** The value, or undefined for a failure. */
export function decodeOrUndefined<T>(decoder: Decoder<T>, json: unknown): T | undefined {
  const result = decode(decoder, json);
  return result.ok ? result.value : undefined;
}

/** A promise of the value, which rejects with what `decodeOrThrow` would throw. */
export function decodeOrReject<T>(
  decoder: Decoder<T>,
  json: unknown,
  toException?: ToException,
): Promise<T> {
  // An exception of the user's own code is no failure, and is thrown at once.
  const result = decode(decoder, json);
  return result.ok
    ? Promise.resolve(result.value)
    : Promise.reject(exceptionFor(result.error, json, toException));
}

/** The Result of runtypes, without `code` and `details`. */
export type Validation<T> = { success: true; value: T } | { success: false; message: string };

/** What `validate` of runtypes 6 and `inspect` of 7 give. */
export function decodeAsValidation<T>(decoder: Decoder<T>, json: unknown): Validation<T> {
  const result = decode(decoder, json);
  return result.ok
    ? { success: true, value: result.value }
    : { success: false, message: validationError(result.error).message };
}

/** What `validate` of superstruct gives. */
export function decodeAsPair<T>(
  decoder: Decoder<T>,
  json: unknown,
): [StructError, undefined] | [undefined, T] {
  const result = decode(decoder, json);
  return result.ok ? [undefined, result.value] : [structError(result.error, json), undefined];
}

/** What `run` of @mojotech/json-type-validation gives. */
export function decodeAsOutcome<T>(
  decoder: Decoder<T>,
  json: unknown,
): { ok: true; result: T } | { ok: false; error: ErrorRecord } {
  const result = decode(decoder, json);
  return result.ok
    ? { ok: true, result: result.value }
    : { ok: false, error: errorRecord(result.error, json) };
}

import { err, ok, type Result } from "./result.ts";

/** Only null and undefined are missing: `0`, `""` and `false` are values. */
export function fromNullable<T, const E>(value: T, error: E): Result<NonNullable<T>, E> {
  return value === null || value === undefined ? err(error) : ok(value);
}

/** The value, or null for an error. */
export function toNullable<T>(result: Result<T, unknown>): T | null {
  return result.ok ? result.value : null;
}

/** The value, or undefined for an error. */
export function toUndefined<T>(result: Result<T, unknown>): T | undefined {
  return result.ok ? result.value : undefined;
}

/** Runs `f` now. What it throws becomes the error, through `toError` if there is one. */
export function attempt<T>(f: () => T): Result<T, unknown>;
export function attempt<T, const E>(f: () => T, toError: (thrown: unknown) => E): Result<T, E>;
export function attempt<T>(f: () => T, toError = same): Result<T, unknown> {
  try {
    return ok(f());
  } catch (thrown) {
    return err(toError(thrown));
  }
}

/** The value. Otherwise it throws the error itself, or what `toException` makes of it. */
export function getOrThrow<T, E>(
  result: Result<T, E>,
  toException: (error: E) => unknown = same,
): T {
  if (result.ok) return result.value;
  throw toException(result.error);
}

/** A promise that does not reject: the reason becomes the error, through `toError` if there is one. */
export function fromPromise<T>(promise: PromiseLike<T>): Promise<Result<T, unknown>>;
export function fromPromise<T, const E>(
  promise: PromiseLike<T>,
  toError: (reason: unknown) => E,
): Promise<Result<T, E>>;
export async function fromPromise<T>(
  promise: PromiseLike<T>,
  toError = same,
): Promise<Result<T, unknown>> {
  return promise.then(ok, (reason) => err(toError(reason)));
}

/** A promise that rejects with the error, or with what `toException` makes of it. */
export async function toPromise<T, E>(
  result: Result<T, E> | PromiseLike<Result<T, E>>,
  toException: (error: E) => unknown = same,
): Promise<T> {
  return getOrThrow(await result, toException);
}

function same(value: unknown): unknown {
  return value;
}

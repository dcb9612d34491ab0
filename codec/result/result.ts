export interface Ok<T> {
  readonly ok: true;
  readonly value: T;
}

export interface Err<E> {
  readonly ok: false;
  readonly error: E;
}

/** A plain object, and the very shape that `decode` returns. */
export type Result<T, E> = Ok<T> | Err<E>;

export type AnyResult = Result<unknown, unknown>;

/** The value of a Result type, or of each in a union. */
export type ValueOf<R> = R extends Ok<infer T> ? T : never;

/** The error of a Result type. Over a union, this is how the errors of several steps widen. */
export type ErrorOf<R> = R extends Err<infer E> ? E : never;

/** A success. */
export function ok<T>(value: T): Ok<T> {
  return { ok: true, value };
}

/** A failure. */
export function err<const E>(error: E): Err<E> {
  return { ok: false, error };
}

import { err, ok, type AnyResult, type ErrorOf, type Result, type ValueOf } from "./result.ts";

type Callback<R = unknown> = (input: unknown) => R;

/** Runs a step now if it was given its Result, and otherwise gives a function for `pipe`. */
function nowOrLater<R>(
  first: AnyResult | Callback<R>,
  second: Callback<R> | undefined,
  step: (result: AnyResult, f: Callback<R>) => unknown,
): unknown {
  if (typeof first === "function") return (result: AnyResult) => step(result, first);
  if (second === undefined) throw new TypeError("Expected a function after the Result");
  return step(first, second);
}

/** Changes the value, and passes an error on. */
export function map<R extends AnyResult, U>(
  result: R,
  f: (value: ValueOf<R>) => U,
): Result<U, ErrorOf<R>>;
export function map<R extends AnyResult, U>(
  f: (value: ValueOf<R>) => U,
): (result: R) => Result<U, ErrorOf<R>>;
export function map(first: AnyResult | Callback, second?: Callback): unknown {
  return nowOrLater(first, second, (result, f) => (result.ok ? ok(f(result.value)) : result));
}

/** Changes the error, and passes a value on. */
export function mapError<R extends AnyResult, const F>(
  result: R,
  f: (error: ErrorOf<R>) => F,
): Result<ValueOf<R>, F>;
export function mapError<R extends AnyResult, const F>(
  f: (error: ErrorOf<R>) => F,
): (result: R) => Result<ValueOf<R>, F>;
export function mapError(first: AnyResult | Callback, second?: Callback): unknown {
  return nowOrLater(first, second, (result, f) => (result.ok ? result : err(f(result.error))));
}

/** Goes on with a step that may fail too. The error is that of either. */
export function flatMap<R extends AnyResult, S extends AnyResult>(
  result: R,
  f: (value: ValueOf<R>) => S,
): Result<ValueOf<S>, ErrorOf<R> | ErrorOf<S>>;
export function flatMap<R extends AnyResult, S extends AnyResult>(
  f: (value: ValueOf<R>) => S,
): (result: R) => Result<ValueOf<S>, ErrorOf<R> | ErrorOf<S>>;
export function flatMap(first: AnyResult | Callback, second?: Callback): unknown {
  return nowOrLater(first, second, (result, f) => (result.ok ? f(result.value) : result));
}

/** Tries something else after an error. */
export function orElse<R extends AnyResult, S extends AnyResult>(
  result: R,
  f: (error: ErrorOf<R>) => S,
): Result<ValueOf<R> | ValueOf<S>, ErrorOf<S>>;
export function orElse<R extends AnyResult, S extends AnyResult>(
  f: (error: ErrorOf<R>) => S,
): (result: R) => Result<ValueOf<R> | ValueOf<S>, ErrorOf<S>>;
export function orElse(first: AnyResult | Callback, second?: Callback): unknown {
  return nowOrLater(first, second, (result, f) => (result.ok ? result : f(result.error)));
}

/** The value, or what `f` makes of the error. */
export function getOrElse<R extends AnyResult, D>(
  result: R,
  f: (error: ErrorOf<R>) => D,
): ValueOf<R> | D;
export function getOrElse<R extends AnyResult, D>(
  f: (error: ErrorOf<R>) => D,
): (result: R) => ValueOf<R> | D;
export function getOrElse(first: AnyResult | Callback, second?: Callback): unknown {
  return nowOrLater(first, second, (result, f) => (result.ok ? result.value : f(result.error)));
}

/** The value, or a default. In a `pipe`, use `getOrElse`: a default may itself look like a Result. */
export function getOr<T, D>(result: Result<T, unknown>, fallback: D): T | D {
  return result.ok ? result.value : fallback;
}

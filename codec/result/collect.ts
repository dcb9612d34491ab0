import { ok, type AnyResult, type ErrorOf, type Result, type ValueOf } from "./result.ts";

type Values<Rs> = { -readonly [K in keyof Rs]: ValueOf<Rs[K]> };

/** All the values of a tuple, an array or a record, in the same shape, or the first error. */
export function all<const Rs extends readonly AnyResult[]>(
  results: Rs,
): Result<Values<Rs>, ErrorOf<Rs[number]>>;
export function all<Rs extends { readonly [K in keyof Rs]: AnyResult }>(
  results: Rs,
): Result<Values<Rs>, ErrorOf<Rs[keyof Rs]>>;
export function all(
  results: Readonly<Record<string, AnyResult>> | readonly AnyResult[],
): AnyResult {
  const entries = traverse(Object.entries(results), ([key, result]) =>
    result.ok ? ok([key, result.value] as const) : result,
  );
  if (!entries.ok) return entries;
  return ok(
    Array.isArray(results)
      ? entries.value.map(([, value]) => value)
      : Object.fromEntries(entries.value),
  );
}

/** What `f` makes of each item, or its first error. It is not called for the items after that. */
export function traverse<T, R extends AnyResult>(
  items: Iterable<T>,
  f: (item: T, index: number) => R,
): Result<ValueOf<R>[], ErrorOf<R>>;
export function traverse<T>(
  items: Iterable<T>,
  f: (item: T, index: number) => AnyResult,
): AnyResult {
  const values: unknown[] = [];
  for (const item of items) {
    const result = f(item, values.length);
    if (!result.ok) return result;
    values.push(result.value);
  }
  return ok(values);
}

import type { AnyResult, Err, ErrorOf, Result, ValueOf } from "./result.ts";

/** Inside `run`, `yield* unwrap(result)` gives the value, or ends the run with the error. */
export function unwrap<R extends AnyResult>(
  result: R,
): Generator<Err<ErrorOf<R>>, ValueOf<R>, unknown>;
export function* unwrap(result: AnyResult): Generator<Err<unknown>, unknown, unknown> {
  if (result.ok) return result.value;
  yield result;
  throw new TypeError("unwrap was resumed after an error: use it only inside run or runAsync");
}

type Outcome<Y, R> = Result<ValueOf<R>, ErrorOf<Y> | ErrorOf<R>>;

/**
 * Runs a generator up to its first failed `unwrap`, as ReScript's `let?` does. That is a `return`
 * from the body: `finally` blocks run, and no `catch` sees it.
 */
export function run<Y extends Err<unknown>, R extends AnyResult>(
  body: () => Generator<Y, R, unknown>,
): Outcome<Y, R>;
export function run(body: () => Generator<AnyResult, AnyResult, unknown>): AnyResult {
  const steps = body();
  let step = steps.next();
  // An unwrap that fails in a `finally` replaces the error, as a `return` there would.
  while (!step.done) step = steps.return(step.value);
  return step.value;
}

/** `run` for a body that awaits. */
export function runAsync<Y extends Err<unknown>, R extends AnyResult>(
  body: () => AsyncGenerator<Y, R, unknown>,
): Promise<Outcome<Y, R>>;
export async function runAsync(
  body: () => AsyncGenerator<AnyResult, AnyResult, unknown>,
): Promise<AnyResult> {
  const steps = body();
  let step = await steps.next();
  while (!step.done) step = await steps.return(step.value);
  return step.value;
}

import { attempt } from "./callback.ts";
import { ranOutOfStack, tooDeep } from "./depth.ts";
import { FAILED, failWith, isFatal, takeError, type DecodeError, type Path } from "./error.ts";
import { errorOf, isFailure, messageOf, ownError } from "./exceptions.ts";
import { intercepting } from "./intercept.ts";
import { Node, nodeOf } from "./node.ts";
import type { Decoder, Infer, Like, Optional } from "./types.ts";

/** The message of an `Error`, or a function of the input that gives or throws anything. */
export type OwnError = string | ((json: unknown) => unknown);

/**
 * What `item` accepts. Its failures carry your error, which
 * `decodeOrThrow` then throws in place of a DecodeFailure. A failure that already has one keeps it.
 */
export function withError<C extends Decoder<unknown>>(
  item: C,
  error: OwnError,
): C extends Optional ? Like<C, Infer<C>> & Optional : Like<C, Infer<C>>;
export function withError(codec: Decoder<unknown>, own: OwnError): unknown {
  const make = typeof own === "string" ? () => new Error(own) : own;
  const item = nodeOf(codec);
  const { absent } = item;
  const reject = (json: unknown) => {
    try {
      return failWith(ownError(make(json)));
    } catch (thrown) {
      return failWith(ownError(thrown));
    }
  };
  const claim = (value: unknown, json: unknown) => {
    if (value !== FAILED || isFatal()) return value;
    const error = takeError();
    if ("thrown" in error || thrownByGuards.has(error)) return failWith(error);
    reject(json);
    return failWith({ ...takeError(), path: error.path });
  };
  return new Node({
    read: (json) => claim(item.read(json), json),
    emit: intercepting(item, (json) => claim(FAILED, json)),
    passes: item.passes,
    absent: () => (absent ? claim(absent(), undefined) : reject(undefined)),
    write: (value) => item.write(value),
    fits: item.fits,
    traits: { ...item.traits, scalar: false },
  });
}

/**
 * A function that checks its argument and throws errors of its own. Whatever it throws is the
 * failure, and `decodeOrThrow` throws it again. An absent key reaches it as undefined.
 */
export function fromGuard<T>(guard: (json: unknown) => T): Decoder<T>;
export function fromGuard(guard: (json: unknown) => unknown): unknown {
  const read = (json: unknown) => {
    const value = attempt(guard, json);
    if (value !== FAILED) return value;
    const error = takeError();
    thrownByGuards.add(error);
    return failWith(error);
  };
  return trying(read, (thrown) => failWith(ownError(thrown)));
}

/** A DecodeFailure that a guard lets out keeps its kind, so nothing in it tells where it came from. */
const thrownByGuards = /* @__PURE__ */ new WeakSet<DecodeError>();

function comesFromUser(error: DecodeError): boolean {
  if (error.kind === "custom" || thrownByGuards.has(error)) return true;
  return error.kind === "noMatch" && error.errors.some(comesFromUser);
}

/**
 * A decoder or a function in which any exception is a `custom` failure with its message, as inside
 * the throwing libraries' combinators. An absent key reaches it as undefined.
 */
export function catching<T extends {} | null>(
  item: Decoder<T> | ((json: unknown) => T),
): Decoder<T>;
export function catching<T>(item: Decoder<T> | ((json: unknown) => T)): Decoder<T> & Optional;
export function catching(item: Decoder<unknown> | ((json: unknown) => unknown)): unknown {
  const node = typeof item === "function" ? undefined : nodeOf(item);
  const read = (json: unknown) => {
    const value = typeof item === "function" ? attempt(item, json) : node?.read(json);
    if (value !== FAILED) return value;
    const error = takeError();
    if (error.kind !== "custom" || !("thrown" in error)) return failWith(error);
    return failWith(caughtError(error.thrown, error.path));
  };
  return trying(read, (thrown) => failWith(caughtError(thrown, [])));
}

function caughtError(thrown: unknown, path: Path): DecodeError {
  return {
    kind: "custom",
    path,
    message: messageOf(thrown),
    caught: { thrown, depth: path.length },
  };
}

/** For a variant's `error`. Unlike `withError`, it leaves every failure that came from the user's code. */
export function wordedBy(
  item: Node,
  make: (json: unknown) => unknown,
  covers: (error: DecodeError) => boolean,
): Node {
  const reword = (json: unknown) => {
    if (isFatal()) return FAILED;
    const error = takeError();
    if (comesFromUser(error) || !covers(error)) return failWith(error);
    try {
      return failWith({ ...ownError(make(json)), path: error.path });
    } catch (thrown) {
      return failWith(isFailure(thrown) ? errorOf(thrown) : ownError(thrown));
    }
  };
  return new Node({
    read(json) {
      const value = item.read(json);
      return value === FAILED ? reword(json) : value;
    },
    emit: intercepting(item, reword),
    write: (value) => item.write(value),
    fits: item.fits,
  });
}

function trying(read: (json: unknown) => unknown, recover: (thrown: unknown) => unknown): Node {
  const safely = (json: unknown) => {
    try {
      return read(json);
    } catch (thrown) {
      if (isFailure(thrown)) return failWith(errorOf(thrown));
      return ranOutOfStack(thrown) ? tooDeep() : recover(thrown);
    }
  };
  return new Node({ read: safely, absent: () => safely(undefined) });
}

/** For `withError`: the TypeError with which a call such as `json.items.map` failed where that was no array. */
export function missingMethod(callee: string): OwnError {
  return (json) => {
    // For null and undefined, the engine has words of its own.
    void (json as Record<string, unknown>)[callee.slice(callee.lastIndexOf(".") + 1)];
    return new TypeError(`${callee} is not a function`);
  };
}

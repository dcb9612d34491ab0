import { FAILED } from "./error.ts";
import { ABSENT, Node, nodeOf } from "./node.ts";
import type { Decoder, Infer, Like } from "./types.ts";

/** What `first` accepts, and `second` accepts of the value that it gives. It writes in reverse. */
export function pipe<A extends Decoder<unknown>, B extends Decoder<unknown>>(
  first: A,
  second: B,
): Like<A | B, Infer<B>>;
export function pipe(first: Decoder<unknown>, second: Decoder<unknown>): unknown {
  const [outer, inner] = [nodeOf(first), nodeOf(second)];
  const { absent } = outer;
  const next = (value: unknown) =>
    value === FAILED ? value : inner.read(value === ABSENT ? undefined : value);
  return new Node({
    read: (json) => next(outer.read(json)),
    absent: absent && (() => next(absent())),
    write: (value) => outer.write(inner.write(value)),
    fits: inner.fits,
    emit: (source, v, site) => source.read(outer, v, site) + source.read(inner, v, site),
  });
}

/**
 * What `check` accepts, as the very input: the same reference, with all its keys. `T` is taken on
 * trust, as a cast is.
 */
export function unchanged<T = unknown>(check: Decoder<unknown>): Decoder<T>;
export function unchanged(check: Decoder<unknown>): Node {
  const item = nodeOf(check);
  const { absent } = item;
  return new Node({
    read: (json) => (item.read(json) === FAILED ? FAILED : json),
    emit(source, v, site) {
      const checked = source.name();
      return `let ${checked}=${v};${source.read(item, checked, site)}`;
    },
    absent: absent && (() => (absent() === FAILED ? FAILED : undefined)),
  });
}

import { attempt } from "./callback.ts";
import { FAILED, failWith, wrongValue } from "./error.ts";
import { customError } from "./exceptions.ts";
import { ABSENT, Node, nodeOf, type Parts } from "./node.ts";
import { withError, type OwnError } from "./own-errors.ts";
import type { Codec, Decoder, Encoder, Infer, Like, Optional } from "./types.ts";

/** What `decoder` accepts, passed through `convert`, which may call `fail`. */
export function map<T, U>(decoder: Decoder<T>, convert: (value: T) => U): Decoder<U>;
export function map(decoder: Decoder<unknown>, convert: (value: unknown) => unknown): Node {
  return new Node(followedBy(nodeOf(decoder), convert));
}

/** Like `map`, in both directions. */
export function transform<T, U>(
  codec: Codec<T>,
  conversions: { readonly decode: (value: T) => U; readonly encode: (value: U) => T },
): Codec<U>;
export function transform(
  codec: Codec<unknown>,
  { decode, encode }: Record<"decode" | "encode", (value: unknown) => unknown>,
): Node {
  const item = nodeOf(codec);
  const parts = followedBy(item, decode);
  parts.write = (value) => item.write(encode(value));
  parts.traits = { within: () => [item] };
  return new Node(parts);
}

type Message<T> = string | ((value: T) => string);
type Refined<C, T> = C extends Optional ? Like<C, T> & Optional : Like<C, T>;

/** What `codec` accepts and `test` passes. Otherwise a `custom` error with `message`, if given. */
export function refine<C extends Decoder<unknown>, T extends Infer<C>>(
  codec: C,
  test: (value: Infer<C>) => value is T,
  message?: Message<Infer<C>>,
): Refined<C, T>;
export function refine<C extends Decoder<unknown>>(
  codec: C,
  test: (value: Infer<C>) => unknown,
  message?: Message<Infer<C>>,
): Refined<C, Infer<C>>;
export function refine(
  codec: Decoder<unknown>,
  test: (value: unknown) => unknown,
  message?: Message<unknown>,
): unknown {
  const item = nodeOf(codec);
  const tested = (value: unknown) => {
    if (test(value)) return value;
    if (message === undefined) return wrongValue("a valid value", value);
    return failWith(customError(typeof message === "string" ? message : message(value)));
  };
  const parts = followedBy(item, tested, true);
  parts.write = (value) => item.write(value);
  parts.fits = item.fits;
  parts.traits = item.traits.scalar ? undefined : item.traits;
  return new Node(parts);
}

/** `refine`, failing with your own error as `withError` does. The errors that `codec` carries come first. */
export function check<C extends Decoder<unknown>, T extends Infer<C>>(
  codec: C,
  test: (value: Infer<C>) => value is T,
  error: OwnError,
): Refined<C, T>;
export function check<C extends Decoder<unknown>>(
  codec: C,
  test: (value: Infer<C>) => unknown,
  error: OwnError,
): Refined<C, Infer<C>>;
export function check(
  codec: Decoder<unknown>,
  test: (value: unknown) => unknown,
  error: OwnError,
): unknown {
  return withError(refine(codec, test), error);
}

/** Reads the input with `decoder`, and then the same input with the decoder that `choose` gives. */
export function andThen<T, D extends Decoder<unknown>>(
  decoder: Decoder<T>,
  choose: (value: T) => D,
): Decoder<Infer<D>>;
export function andThen(
  decoder: Decoder<unknown>,
  choose: (value: unknown) => Decoder<unknown>,
): unknown {
  const first = nodeOf(decoder);
  const read = (json: unknown) => {
    const value = first.read(json);
    return value === FAILED ? value : nodeOf(choose(value)).read(json);
  };
  return new Node({ read: (json) => attempt(read, json) });
}

/** Reads with one and writes with the other, for two directions that do not mirror each other. */
export function codec<T>(decoder: Decoder<T>, encoder: Encoder<T>): Codec<T>;
export function codec(decoder: Decoder<unknown>, encoder: Encoder<unknown>): Node {
  const [from, to] = [nodeOf(decoder), nodeOf(encoder)];
  return new Node({
    read: (json) => from.read(json),
    emit: (source, v, site) => source.read(from, v, site),
    absent: from.absent,
    write: (value) => to.write(value),
    fits: (value) => from.fits(value) && to.fits(value),
    traits: { optional: from.traits.optional, option: to.traits.option, trusted: true },
  });
}

/** `step` sees an absent key as undefined. */
export function followedBy(
  item: Node,
  step: (value: unknown) => unknown,
  staysAbsent = false,
): Parts {
  const { absent } = item;
  const next = (value: unknown) => (value === FAILED ? value : attempt(step, value));
  return {
    read: (json) => next(item.read(json)),
    absent:
      absent &&
      (() => {
        const before = absent();
        const after = next(before === ABSENT ? undefined : before);
        return staysAbsent && after !== FAILED ? before : after;
      }),
    emit: (source, v, site) =>
      source.read(item, v, site) +
      source.call(`${source.value(attempt)}(${source.value(step)},${v})`, v, site),
  };
}

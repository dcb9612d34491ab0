import { optional } from "./absence.ts";
import { ABSENT, Node, nodeOf, type Parts } from "./node.ts";
import type { AnyCodec, Infer, Like, Literal, Optional } from "./types.ts";

// Code that reads `json[key]` cannot tell an absent key from undefined. Nor do these.

/** An absent key or undefined, which give `fallback` itself, or what `item` accepts. */
export function orUndefined<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function orUndefined<C extends AnyCodec, D extends Literal>(
  item: C,
  fallback: D,
): Like<C, Infer<C> | D>;
export function orUndefined<C extends AnyCodec, D>(item: C, fallback: D): Like<C, Infer<C> | D>;
export function orUndefined(codec: AnyCodec, fallback?: unknown): unknown {
  const item = nodeOf(codec);
  return new Node({
    read: (json) => (json === undefined ? fallback : item.read(json)),
    absent: () => fallback,
    write: (value) => (value === undefined ? value : item.write(value)),
    fits: (value) => value === undefined || Object.is(value, fallback) || item.fits(value),
    emit: (source, v, site) =>
      `if(${v}===undefined)${v}=${source.value(fallback)};else{${source.read(item, v, site)}}`,
  });
}

/** `orUndefined`, with a key that is optional in the object's type. */
export function maybe<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined> & Optional;
export function maybe(codec: AnyCodec): unknown {
  return orUndefined(codec);
}

/** Like `optional`, and a key whose value is undefined is left out of the result too. */
export function ifDefined<C extends AnyCodec>(item: C): Like<C, Infer<C>> & Optional;
export function ifDefined(codec: AnyCodec): unknown {
  const item = nodeOf(codec);
  return new Node({
    ...reading(item),
    absent: () => ABSENT,
    write: (value) => (value === undefined ? value : item.write(value)),
    fits: (value) => value === undefined || item.fits(value),
    traits: { optional: true, definedOnly: true },
  });
}

/** Like `optional`, and undefined is accepted too, and kept with its key. */
export function ifPresent<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined> & Optional;
export function ifPresent(codec: AnyCodec): unknown {
  return optional(orUndefined(codec));
}

/** What `item` accepts. An absent key is handed to it as undefined. */
export function evenIfAbsent<C extends AnyCodec>(item: C): Like<C, Infer<C>>;
export function evenIfAbsent(codec: AnyCodec): unknown {
  const item = nodeOf(codec);
  return new Node({
    ...reading(item),
    absent: () => item.read(undefined),
    write: (value) => item.write(value),
    fits: item.fits,
  });
}

function reading(item: Node): Parts {
  return {
    read: (json) => item.read(json),
    emit: (source, v, site) => source.read(item, v, site),
  };
}

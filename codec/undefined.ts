import { ABSENT, Node, nodeOf, type Parts } from "./node.ts";
import type { AnyCodec, Infer, Like, Literal, Optional, OptionalIfUndefined } from "./types.ts";

// Code that reads `json[key]` cannot tell an absent key from undefined. Nor do these.

/** An absent key or undefined, which give `fallback` itself, or what `item` accepts. */
export function maybe<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined> & Optional;
export function maybe<C extends AnyCodec, D extends Literal>(
  item: C,
  fallback: D,
): OptionalIfUndefined<Like<C, Infer<C> | D>, Infer<C> | D>;
export function maybe<C extends AnyCodec, D>(
  item: C,
  fallback: D,
): OptionalIfUndefined<Like<C, Infer<C> | D>, Infer<C> | D>;
export function maybe(codec: AnyCodec, fallback?: unknown): unknown {
  return new Node({ ...orUndefined(nodeOf(codec), fallback), absent: () => fallback });
}

/** Like `optional`, and a key whose value is undefined is left out of the result too. */
export function ifDefined<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined> & Optional;
export function ifDefined(codec: AnyCodec): unknown {
  return new Node({
    ...orUndefined(nodeOf(codec), undefined),
    absent: () => ABSENT,
    traits: { optional: true, definedOnly: true },
  });
}

/** What `item` accepts. An absent key is handed to it as undefined. */
export function evenIfAbsent<C extends AnyCodec>(
  item: C,
): OptionalIfUndefined<Like<C, Infer<C>>, Infer<C>>;
export function evenIfAbsent(codec: AnyCodec): unknown {
  const item = nodeOf(codec);
  return new Node({
    read: (json) => item.read(json),
    absent: () => item.read(undefined),
    write: (value) => item.write(value),
    fits: item.fits,
    emit: (source, v, site) => source.read(item, v, site),
  });
}

function orUndefined(item: Node, fallback: unknown): Parts {
  return {
    read: (json) => (json === undefined ? fallback : item.read(json)),
    write: (value) => (value === undefined ? value : item.write(value)),
    fits: (value) => value === undefined || Object.is(value, fallback) || item.fits(value),
    emit: (source, v, site) =>
      `if(${v}===undefined)${v}=${source.value(fallback)};else{${source.read(item, v, site)}}`,
  };
}

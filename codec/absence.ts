import { attempt } from "./callback.ts";
import { FAILED, isFatal } from "./error.ts";
import { emptyKeyed, isPlain, setKey } from "./keys.ts";
import { ABSENT, asIs, Node, nodeOf, type Parts } from "./node.ts";
import type { AnyCodec, Infer, Like, Optional } from "./types.ts";

/** An absent key, which stays absent, or what `item` accepts. A wrong type is an error. */
export function optional<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined> & Optional;
export function optional(codec: AnyCodec): unknown {
  const item = nodeOf(codec);
  return new Node({
    ...sameAs(item),
    ...skippingUndefined(item),
    absent: () => ABSENT,
    traits: { optional: true },
  });
}

/** What `item` accepts, but an absent key is an error even where `item` allows it. */
export function required<C extends AnyCodec>(item: C): Like<C, Infer<C>>;
export function required(codec: AnyCodec): unknown {
  return new Node(sameAs(nodeOf(codec)));
}

export interface DefaultOptions {
  /** Use the default for null as well. */
  readonly onNull?: boolean;
}

/**
 * What `item` accepts, or `value` for an absent key. A function is called for each use, and plain
 * arrays and objects are copied for each use.
 */
export function withDefault<C extends AnyCodec>(
  item: C,
  value: Infer<C> | (() => Infer<C>),
  options?: DefaultOptions,
): Like<C, Infer<C>>;
export function withDefault<C extends AnyCodec, D>(
  item: C,
  value: D | (() => D),
  options?: DefaultOptions,
): Like<C, Infer<C> | D>;
export function withDefault(codec: AnyCodec, value: unknown, options?: DefaultOptions): unknown {
  const item = nodeOf(codec);
  const absent = supplier(value);
  if (!options?.onNull) return new Node({ ...sameAs(item), absent });
  return new Node({
    ...sameAs(item),
    absent,
    read: (json) => (json === null ? absent() : item.read(json)),
    emit: (source, v, site) =>
      `if(${v}===null){${source.call(`${source.value(absent)}()`, v, site)}}` +
      `else{${source.read(item, v, site)}}`,
  });
}

/** Anything: an absent key or any failure of `item` gives undefined, as bs-json's `optional` does. */
export function lenient<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function lenient(codec: AnyCodec): unknown {
  const item = nodeOf(codec);
  return new Node({
    ...sameAs(item),
    ...recovering(item, nothing),
    ...(item.traits.option ? { traits: { option: true } } : skippingUndefined(item)),
  });
}

/** Anything: an absent key or any failure of `item` gives `value`, which is as in `withDefault`. */
export function withFallback<C extends AnyCodec>(
  item: C,
  value: Infer<C> | (() => Infer<C>),
): Like<C, Infer<C>>;
export function withFallback<C extends AnyCodec, D>(
  item: C,
  value: D | (() => D),
): Like<C, Infer<C> | D>;
export function withFallback(codec: AnyCodec, value: unknown): unknown {
  const item = nodeOf(codec);
  return new Node({ ...sameAs(item), ...recovering(item, supplier(value)) });
}

function nothing(): undefined {
  return undefined;
}

function sameAs(item: Node): Parts {
  return {
    read: (json) => item.read(json),
    write: item.write === asIs ? asIs : (value) => item.write(value),
    fits: item.fits,
    emit: (source, v, site) => source.read(item, v, site),
  };
}

function skippingUndefined(item: Node): Parts {
  return {
    write:
      item.write === asIs ? asIs : (value) => (value === undefined ? value : item.write(value)),
    fits: (value) => value === undefined || item.fits(value),
  };
}

function recovering(item: Node, fallback: () => unknown): Parts {
  return {
    absent: fallback,
    read(json) {
      const value = item.read(json);
      return value !== FAILED || isFatal() ? value : fallback();
    },
    emit(source, v, site) {
      const [done, failed] = [source.name(), source.name()];
      const read = source.read(item, v, { path: site.path, escape: `break ${failed};` });
      const recover = source.call(`${source.value(fallback)}()`, v, site);
      return `${done}:{${failed}:{${read}break ${done}}${recover}}`;
    },
  };
}

function supplier(value: unknown): () => unknown {
  if (typeof value === "function") {
    const make = () => value();
    return () => attempt(make, undefined);
  }
  if (Array.isArray(value) && Object.keys(value).length === 0) return () => value.slice();
  return isPlain(value) ? () => copy(value, new Map()) : () => value;
}

function copy(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (!isPlain(value)) return value;
  if (copies.has(value)) return copies.get(value);
  const result = emptyKeyed(Array.isArray(value));
  copies.set(value, result);
  for (const key of Object.keys(value)) setKey(result, key, copy(value[key], copies));
  return result;
}

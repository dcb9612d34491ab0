import { attempt } from "./callback.ts";
import { FAILED, isFatal } from "./error.ts";
import { emptyKeyed, isPlain, setKey } from "./keys.ts";
import { ABSENT, asIs, derive, Node, nodeOf, type Parts } from "./node.ts";
import { present } from "./omission.ts";
import type { AnyCodec, Infer, Like, Optional } from "./types.ts";

/** An absent key, which stays absent, or what `item` accepts. A wrong type is an error. */
export function optional<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined> & Optional;
export function optional(item: AnyCodec): unknown {
  return derive(item, optionalNode);
}

function optionalNode(item: Node): Node {
  const parts = sameAs(item, () => ABSENT, true);
  return new Node(skippingUndefined(parts, item));
}

/** `optional`, for a type that has the key as `T | undefined`, which `JSON.stringify` leaves out. */
export function orAbsent<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function orAbsent(item: AnyCodec): unknown {
  return optional(item);
}

/** What `item` accepts, but an absent key is an error even where `item` allows it. */
export function required<C extends AnyCodec>(item: C): Like<C, Infer<C>>;
export function required(item: AnyCodec): unknown {
  return derive(item, requiredNode);
}

function requiredNode(item: Node): Node {
  const parts = sameAs(item, undefined);
  if (item.absent) parts.write = (value) => present(item.write(value), item, value);
  return new Node(parts);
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
  // ReScript's options are such defaults, and are asked for anew with each value.
  if (value === undefined && !options?.onNull) return derive(codec, noneIfAbsent);
  return defaultNode(nodeOf(codec), value, options);
}

const noneIfAbsent = (item: Node) => defaultNode(item, undefined);

function defaultNode(item: Node, value: unknown, options?: DefaultOptions): Node {
  const absent = supplier(value);
  const parts = sameAs(item, absent);
  if (options?.onNull) {
    parts.read = (json) => (json === null ? absent() : item.read(json));
    parts.emit = (source, v, site) =>
      `if(${v}===null){${source.call(`${source.value(absent)}()`, v, site)}}` +
      `else{${source.read(item, v, site)}}`;
  }
  return new Node(parts);
}

/** Anything: an absent key or any failure of `item` gives undefined, as bs-json's `optional` does. */
export function lenient<C extends AnyCodec>(item: C): Like<C, Infer<C> | undefined>;
export function lenient(item: AnyCodec): unknown {
  return derive(item, lenientNode);
}

function lenientNode(item: Node): Node {
  const parts = recovering(item, () => undefined);
  if (!item.traits.option) return new Node(skippingUndefined(parts, item));
  parts.traits = { ...parts.traits, option: true };
  return new Node(parts);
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
export function withFallback(item: AnyCodec, value: unknown): unknown {
  return new Node(recovering(nodeOf(item), supplier(value)));
}

/** Its callers change these parts in place, as spreading them is several times slower. */
function sameAs(item: Node, absent: Parts["absent"], mayStayAbsent = false): Parts {
  return {
    read: (json) => item.read(json),
    write: item.write === asIs ? asIs : (value) => item.write(value),
    fits: item.fits,
    emit: (source, v, site) => source.read(item, v, site),
    passes: item.passes,
    absent,
    traits: { optional: mayStayAbsent, within: () => [item] },
  };
}

function skippingUndefined(parts: Parts, item: Node): Parts {
  if (item.write !== asIs)
    parts.write = (value) =>
      value === undefined ? value : present(item.write(value), item, value);
  parts.fits = (value) => value === undefined || item.fits(value);
  return parts;
}

function recovering(item: Node, fallback: () => unknown): Parts {
  const parts = sameAs(item, fallback);
  parts.read = (json) => {
    const value = item.read(json);
    return value !== FAILED || isFatal() ? value : fallback();
  };
  parts.emit = (source, v, site) => {
    const [done, failed] = [source.name(), source.name()];
    const read = source.read(item, v, { path: site.path, escape: `break ${failed};` });
    const recover = source.call(`${source.value(fallback)}()`, v, site);
    return `${done}:{${failed}:{${read}break ${done}}${recover}}`;
  };
  return parts;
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

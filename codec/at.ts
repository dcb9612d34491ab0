import { FAILED, failUnder, missingField, wrongType } from "./error.ts";
import { hasKey, isObject } from "./keys.ts";
import { ABSENT, Node, nodeOf } from "./node.ts";
import { lookUp, readAbsent, readKey, standIn, type LooseOptions } from "./object.ts";
import type { AnyCodec, Infer, Like } from "./types.ts";

/** An object with a value at this key, or at the end of these keys. Only the last may be absent. */
export function at<C extends AnyCodec>(
  path: string | readonly string[],
  item: C,
  options?: LooseOptions,
): Like<C, Infer<C>>;
export function at(
  path: string | readonly string[],
  codec: AnyCodec,
  options?: LooseOptions,
): unknown {
  const keys = keysIn(path);
  const item = nodeOf(codec);
  return new Node({
    read: (json) => (options ? readLoosely(json, keys, item, options) : readAt(json, keys, item)),
    write: (value) =>
      keys.reduceRight(
        (inner: unknown, key) => (inner === undefined ? {} : { [key]: inner }),
        item.write(value),
      ),
    fits: item.fits,
    traits: { keys: () => keys.slice(0, 1) },
  });
}

function readLoosely(
  json: unknown,
  [key, ...rest]: readonly string[],
  item: Node,
  options: LooseOptions,
): unknown {
  if (key === undefined) return item.read(json);
  const keyed = isObject(json) ? json : standIn(json, options);
  if (!keyed) return FAILED;
  if (rest.length === 0) {
    const value = readKey(keyed, key, item);
    return value === ABSENT ? undefined : value;
  }
  const value = readLoosely(keyed[key], rest, item, options);
  return value === FAILED ? failUnder(key) : value;
}

export function keysIn(path: string | readonly string[]): readonly string[] {
  return Array.isArray(path) ? path.map(String) : [String(path)];
}

export function readAt(json: unknown, keys: readonly string[], item: Node): unknown {
  let found = json;
  for (let index = 0, key; (key = keys[index]) !== undefined; index++) {
    const isLast = index === keys.length - 1;
    if (!isObject(found)) return under(keys, index, wrongType("object", found));
    if (!isLast && !hasKey(found, key)) return under(keys, index, missingField(key));
    found = isLast ? lookUp(found, key, item) : found[key];
    if (found === ABSENT) {
      const value = readAbsent(key, item);
      return value === ABSENT ? undefined : under(keys, index, value);
    }
  }
  return under(keys, keys.length, item.read(found));
}

function under(keys: readonly string[], count: number, value: unknown): unknown {
  return value === FAILED ? failUnder(...keys.slice(0, count)) : value;
}

import { FAILED, failUnder, missingField, wrongType } from "./error.ts";
import { hasKey, isObject } from "./keys.ts";
import { ABSENT, Node, nodeOf } from "./node.ts";
import { readKey } from "./object.ts";
import type { AnyCodec, Infer, Like } from "./types.ts";

/** An object with a value at this key, or at the end of these keys. Only the last may be absent. */
export function at<C extends AnyCodec>(
  path: string | readonly string[],
  item: C,
): Like<C, Infer<C>>;
export function at(path: string | readonly string[], codec: AnyCodec): unknown {
  const keys = keysIn(path);
  const item = nodeOf(codec);
  return new Node({
    read: (json) => readAt(json, keys, item),
    write: (value) =>
      keys.reduceRight(
        (inner: unknown, key) => (inner === undefined ? {} : { [key]: inner }),
        item.write(value),
      ),
    fits: item.fits,
    traits: { keys: () => keys.slice(0, 1) },
  });
}

export function keysIn(path: string | readonly string[]): readonly string[] {
  return Array.isArray(path) ? path : [String(path)];
}

export function readAt(json: unknown, keys: readonly string[], item: Node, index = 0): unknown {
  const key = keys[index];
  if (key === undefined) return item.read(json);
  if (index === keys.length - 1) return readField(json, key, item);
  if (!isObject(json)) return wrongType("object", json);
  if (!hasKey(json, key)) return missingField(key);
  const value = readAt(json[key], keys, item, index + 1);
  return value === FAILED ? failUnder(key) : value;
}

export function readField(json: unknown, key: string, item: Node): unknown {
  const value = isObject(json) ? readKey(json, key, item) : wrongType("object", json);
  return value === ABSENT ? undefined : value;
}

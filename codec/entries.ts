import { attempt } from "./callback.ts";
import { FAILED, failUnder, wrongType } from "./error.ts";
import { setKey } from "./keys.ts";
import { Node, nodeOf } from "./node.ts";
import { standIn } from "./object.ts";
import type { Decoder } from "./types.ts";

/**
 * A dictionary of all that `Object.entries` lists, which for an array is its items under their
 * indexes. A function gives the decoder for each key.
 */
export function entries<T>(
  item: Decoder<T> | ((key: string) => Decoder<T>),
): Decoder<Record<string, T>>;
export function entries(item: Decoder<unknown> | ((key: string) => Decoder<unknown>)): unknown {
  const readEntry = ([key, json]: [string, unknown]) =>
    nodeOf(typeof item === "function" ? item(key) : item).read(json);
  return new Node({
    read(json) {
      const keyed = standIn(json, { unchecked: true });
      if (!keyed) return FAILED;
      const values = {};
      for (const entry of Object.entries(keyed)) {
        const value = attempt(readEntry, entry);
        if (value === FAILED) return failUnder(entry[0]);
        setKey(values, entry[0], value);
      }
      return values;
    },
  });
}

/** An array whose items are read with the decoder that a function gives for each index. */
export function indexed<T>(item: (index: number) => Decoder<T>): Decoder<T[]>;
export function indexed(item: (index: number) => Decoder<unknown>): unknown {
  const readItem = ([index, json]: [number, unknown]) => nodeOf(item(index)).read(json);
  return new Node({
    read(json) {
      if (!Array.isArray(json)) return wrongType("array", json);
      const values: unknown[] = [];
      for (const entry of json.entries()) {
        const value = attempt(readItem, entry);
        if (value === FAILED) return failUnder(entry[0]);
        values.push(value);
      }
      return values;
    },
  });
}

import { FAILED, failUnder, wrongType } from "./error.ts";
import { isObject, setKey, type Keyed } from "./keys.ts";
import { derive, Node, nodeOf } from "./node.ts";
import { present } from "./omission.ts";
import { array } from "./sequences.ts";
import type { AnyCodec, Infer, Like } from "./types.ts";

export interface DictOptions {
  /** Keys that are neither read nor written. */
  readonly except?: readonly string[];
  /** Also accept an array of items, which stays an array. */
  readonly arrays?: boolean;
}

/** An object with any keys, whose every value `item` accepts. */
export function dict<C extends AnyCodec>(
  item: C,
  options?: DictOptions,
): Like<C, Record<string, Infer<C>>>;
export function dict(item: AnyCodec, options?: DictOptions): unknown {
  const keyed = options?.except
    ? dictNode(nodeOf(item), new Set(options.except))
    : derive(item, dictNode);
  if (!options?.arrays) return keyed;
  const listed = nodeOf(array(item));
  const by = (value: unknown) => (Array.isArray(value) ? listed : keyed);
  return new Node({
    read(json) {
      if (!Array.isArray(json)) return keyed.read(json);
      const values = keyed.read({ ...json });
      return isObject(values) ? Object.values(values) : values;
    },
    write: (value) => by(value).write(value),
    fits: (value) => by(value).fits(value),
    traits: keyed.traits,
  });
}

/** Keys in `skipped` are neither read nor written. */
export function dictNode(item: Node, skipped?: ReadonlySet<string>): Node {
  return new Node({
    read(json) {
      if (!isObject(json)) return wrongType("object", json);
      const values = {};
      for (const key of Object.keys(json)) {
        if (skipped?.has(key)) continue;
        const value = item.read(json[key]);
        if (value === FAILED) return failUnder(key);
        setKey(values, key, value);
      }
      return values;
    },
    write(values: Keyed) {
      const json = {};
      for (const key of Object.keys(values)) {
        if (skipped?.has(key)) continue;
        const value = values[key];
        const written =
          value === undefined ? item.write(value) : present(item.write(value), item, value);
        if (written !== undefined) setKey(json, key, written);
      }
      return json;
    },
    traits: { item, everyKey: "dict" },
    fits: (values) => isObject(values) && Object.values(values).every((value) => item.fits(value)),
  });
}

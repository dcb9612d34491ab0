import { dictNode } from "./dict.ts";
import { FAILED, failUnder, wrongType, wrongValue } from "./error.ts";
import { getKey, hasKey, isKeyed, isObject, setKey, type Keyed } from "./keys.ts";
import { keysOf, type Placement } from "./members.ts";
import { Node, nodeOf, type Slot } from "./node.ts";
import { merge } from "./object-write.ts";
import { unwritable } from "./omission.ts";
import { json as anything } from "./primitives.ts";
import type { AnyCodec, Decoder, Infer, Like, Member } from "./types.ts";

/** A member that holds, as a dictionary, every key that the other members do not name. */
export function rest<C extends AnyCodec>(item: C): Member<Like<C, Record<string, Infer<C>>>>;
export function rest(codec: AnyCodec): unknown {
  const item = nodeOf(codec);
  const among = (slots: readonly Slot[], reserved: readonly string[]) => {
    const keys = [...reserved, ...keysOf(slots)];
    const others = dictNode(item, new Set(keys));
    const { write } = others;
    others.write = (values) => {
      const taken = keys.find((key) => hasKey(Object(values), key));
      if (taken === undefined) return write(values);
      throw unwritable(`the key "${taken}" of a rest is another member's. Rename it.`);
    };
    return others;
  };
  // It skips the other members' keys, so it needs no word of them.
  const mergeRest = (json: Keyed, written: unknown) => merge(json, written);
  return { "~member": item, key: undefined, merge: mergeRest, among } satisfies Placement;
}

/** What the error of `rejectUnknown` gives as `expected`. */
export const NO_SUCH_FIELD = "no such field";

/**
 * An `object` for which a key that no member names is an error. With `first`, no member is read then.
 * With `inputOrder`, the value's keys keep the order that they came in.
 */
export function rejectUnknown<C extends AnyCodec>(
  object: C,
  options?: { readonly first?: boolean; readonly inputOrder?: boolean },
): Like<C, Infer<C>>;
export function rejectUnknown(
  codec: AnyCodec,
  options?: { readonly first?: boolean; readonly inputOrder?: boolean },
): unknown {
  const object = nodeOf(codec);
  const known = new Set(keysOf(slotsIn(object)));
  const hasUnknown = (json: unknown): boolean => {
    if (!isKeyed(json) || (options?.first && !isObject(json))) return false;
    const extra = Object.keys(json).find((key) => !known.has(key));
    if (extra === undefined) return false;
    wrongValue(NO_SUCH_FIELD, json[extra]);
    failUnder(extra);
    return true;
  };
  const names = new Map(slotsIn(object).map(({ name, key }) => [key, name]));
  const readMembers = (json: unknown): unknown => {
    const value = object.read(json);
    return options?.inputOrder && isObject(value) && isKeyed(json)
      ? inOrderOf(json, names, value, {})
      : value;
  };
  return new Node({
    read(json) {
      if (options?.first) return hasUnknown(json) ? FAILED : readMembers(json);
      const value = readMembers(json);
      return value === FAILED || hasUnknown(json) ? FAILED : value;
    },
    write: (value) => object.write(value),
    fits: object.fits,
    traits: { ...object.traits, everyKey: "other" },
  });
}

/** Where a value holds the unknown keys that have the name of a renamed member. */
const SHADOWED = /* @__PURE__ */ Symbol.for("recodec.shadowed");

/**
 * An `object` whose other keys stay on the value and are written again, through `item` if it is
 * given. Keys keep the order that they came in, so that text survives a round trip.
 */
export function keepUnknown<C extends AnyCodec>(object: C): Like<C, Infer<C>>;
export function keepUnknown<C extends AnyCodec, I extends AnyCodec>(
  object: C,
  item: I,
): Like<C | I, Infer<C> & Record<string, Infer<I>>>;
export function keepUnknown(codec: AnyCodec, item: AnyCodec = anything): unknown {
  const object = nodeOf(codec);
  const slots = slotsIn(object);
  const named = keysOf(slots);
  const others = dictNode(nodeOf(item), new Set(named));
  const hidden = slots.map(({ name }) => name).filter((name) => !named.includes(name));
  const names = new Map(slots.map(({ name, key }) => [key, name]));
  const keys = new Map(slots.map(({ name, key }) => [name, key]));
  return new Node({
    read(json) {
      const known = object.read(json);
      if (!isObject(known) || !isKeyed(json)) return known;
      const extra = others.read(Array.isArray(json) ? { ...json } : json);
      if (!isObject(extra)) return extra;
      const shadowed = takeOut(extra, hidden);
      const value = inOrderOf(json, names, known, extra);
      return Object.keys(shadowed).length > 0
        ? Object.assign(value, { [SHADOWED]: shadowed })
        : value;
    },
    write(value: Keyed) {
      const unknown = { ...value };
      takeOut(unknown, hidden);
      const known = object.write(value);
      const extra = others.write({ ...unknown, ...Reflect.get(value, SHADOWED) });
      return isObject(known) && isObject(extra)
        ? { ...inOrderOf(value, keys, known, extra), ...extra }
        : known;
    },
    fits: object.fits,
    traits: { ...object.traits, everyKey: "other" },
  });
}

/** Moves these keys out of an object, into a new one. */
function takeOut(object: Keyed, keys: readonly string[]): Keyed {
  const taken = {};
  for (const key of keys.filter((it) => hasKey(object, it))) {
    setKey(taken, key, object[key]);
    delete object[key];
  }
  return taken;
}

function inOrderOf(
  original: Keyed,
  renamed: ReadonlyMap<string | undefined, string | undefined>,
  known: Keyed,
  extra: Keyed,
): Keyed {
  const result = {};
  for (const from of Object.keys(original)) {
    const to = renamed.get(from) ?? from;
    const holder = hasKey(known, to) ? known : extra;
    if (hasKey(holder, to)) setKey(result, to, getKey(holder, to));
  }
  for (const key of Object.keys(known)) setKey(result, key, known[key]);
  return result;
}

export function slotsIn({ traits }: Node): readonly Slot[] {
  if (!traits.slots) throw new TypeError("Expected a codec made by object()");
  return traits.slots;
}

/** What `item` accepts, but no Date, Map or other built-in object, which would read as one with no keys. */
export function rejectBuiltIns<C extends Decoder<unknown>>(item: C): C;
export function rejectBuiltIns(codec: Decoder<unknown>): unknown {
  const item = nodeOf(codec);
  const isBuiltIn = (json: unknown) =>
    isObject(json) && Object.prototype.toString.call(json) !== "[object Object]";
  return new Node({
    read: (json) => (isBuiltIn(json) ? wrongType("object", json) : item.read(json)),
    write: (value) => item.write(value),
    fits: item.fits,
    traits: { checked: item },
  });
}

import { objectOf } from "./arrange.ts";
import { builtPattern } from "./build.ts";
import { FAILED, failUnder, missingField, wrongType, wrongValue } from "./error.ts";
import { getKey, hasKey, isObject, setKey, type Keyed } from "./keys.ts";
import { keysOf } from "./members.ts";
import { noCaseError } from "./no-case.ts";
import { ABSENT, Node, nodeOf, type Slot } from "./node.ts";
import { merge } from "./object-write.ts";
import { readKey } from "./object.ts";
import { oneOf } from "./one-of.ts";
import { constantsTest } from "./pattern.ts";
import { anyOf } from "./primitives.ts";
import { isNoneMarker, noneMarker, withMarkers, withoutMarkers } from "./serialized.ts";
import type { AnyCodec, Codec, Infer, Like, Literal } from "./types.ts";

/**
 * An `object` as `serializeExn` stores it. The value and the text have the same keys in the same
 * order, named by a member or not, and a key whose value is undefined is marked.
 */
export function storedRecord<C extends AnyCodec>(object: C): Like<C, Infer<C>>;
export function storedRecord(object: AnyCodec): unknown {
  return recordNode(nodeOf(object), {});
}

/** `lead` holds the tag of a variant's case: it is written first, and its reader has seen it. */
function recordNode({ traits, fits }: Node, lead: Keyed): Node {
  const { slots } = traits;
  if (!slots) throw new TypeError("Expected an object with its fields in order");
  const byKey = new Map(slots.map((slot) => [slot.key, slot]));
  const byName = new Map(slots.map((slot) => [slot.name, slot]));
  const whole = slots.filter(({ key }) => key === undefined);
  const isUnknown = (key: string) => !byKey.has(key) && !byName.has(key) && !hasKey(lead, key);
  return new Node({
    read(json) {
      if (!isObject(json)) return wrongType("object", json);
      if (isNoneMarker(json)) return wrongType("object", undefined);
      const parts = new Map<Slot | undefined, unknown>();
      for (const slot of slots) {
        const { key, node } = slot;
        const none = key !== undefined && node.traits.optional && isNoneMarker(json[key]);
        const part = none
          ? undefined
          : key === undefined
            ? node.read(json)
            : readKey(json, key, node);
        if (part === FAILED) return part;
        if (part !== ABSENT) parts.set(slot, part);
      }
      const value: Keyed = {};
      const put = (slot: Slot) => parts.has(slot) && setKey(value, slot.name, parts.get(slot));
      whole.forEach(put);
      for (const key of Object.keys(json)) {
        const slot = byKey.get(key);
        if (slot) put(slot);
        else if (isUnknown(key)) setKey(value, key, withoutMarkers(json[key]));
      }
      slots.forEach(put);
      return value;
    },
    write(value) {
      if (!isObject(value) || typeof value.toJSON === "function") return withMarkers(value);
      const json = { ...lead };
      for (const name of Object.keys(value)) {
        const [slot, part] = [byName.get(name), value[name]];
        if (!slot) {
          if (isUnknown(name)) setKey(json, name, withMarkers(part));
        } else if (slot.key === undefined) {
          merge(json, slot.node.write(part));
        } else {
          const written =
            part === undefined && !slot.node.traits.optional ? part : slot.node.write(part);
          setKey(json, slot.key, written === undefined ? noneMarker() : written);
        }
      }
      return json;
    },
    fits,
    traits: { keys: () => keysOf(slots) },
  });
}

interface Case {
  readonly node: Node;
  readonly test: (value: unknown) => boolean;
}

/**
 * A ReScript variant with the tags that one compiler gave it, whichever compiler builds it now.
 * Each case is a tag and a function as in `build`. `untagged` reads the cases that have no tag.
 */
export function storedVariant<T>(
  cases: readonly (readonly [Literal, Function])[],
  untagged: readonly Codec<T>[],
  tagKey: string,
): Codec<T>;
export function storedVariant(
  cases: readonly (readonly [Literal, Function])[],
  untagged: readonly Codec<unknown>[],
  tagKey: string,
): Node {
  // Before ReScript 11, constants and blocks are each numbered from 0.
  const constants = new Map<unknown, unknown>();
  const blocks = new Map<unknown, Case>();
  for (const [tag, layOut] of cases) {
    const pattern = builtPattern(layOut, true);
    if (pattern.shape.kind === "constant") constants.set(tag, pattern.shape.value);
    else {
      const object = objectOf(
        pattern,
        pattern.holes.map(({ member }) => member),
      );
      const test = constantsTest(pattern.shape) ?? isObject;
      blocks.set(tag, { node: recordNode(object, { [tagKey]: tag }), test });
    }
  }
  const tags = new Map([...constants].map(([tag, value]) => [value, tag]));
  const other =
    untagged.length > 0
      ? nodeOf(untagged.length > 1 ? oneOf(...untagged) : untagged[0])
      : undefined;
  const writerOf = (value: unknown) =>
    [...blocks.values()].find(({ test }) => test(value))?.node ?? other;
  return new Node({
    read(json) {
      if (constants.has(json)) return constants.get(json);
      const block = isObject(json) ? blocks.get(getKey(json, tagKey)) : undefined;
      if (block) return block.node.read(json);
      if (other) return other.read(json);
      if (!isObject(json) || blocks.size === 0) {
        const expected = [
          constants.size > 0 && anyOf([...constants.keys()]),
          blocks.size > 0 && "object",
        ];
        return wrongValue(expected.filter(Boolean).join(" or "), json);
      }
      if (!hasKey(json, tagKey)) return missingField(tagKey);
      wrongValue(anyOf([...blocks.keys()]), json[tagKey]);
      return failUnder(tagKey);
    },
    write(value) {
      if (tags.has(value)) return tags.get(value);
      const writer = writerOf(value);
      if (writer) return writer.write(value);
      throw noCaseError(value, [tagKey]);
    },
    fits: (value) => tags.has(value) || (writerOf(value)?.fits(value) ?? false),
  });
}

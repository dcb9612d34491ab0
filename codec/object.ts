import { compileRead, isHot } from "./compile.ts";
import { FAILED, failUnder, failWith, missingField, wrongType } from "./error.ts";
import { ownError } from "./exceptions.ts";
import { getKey, hasKey, isObject, setKey, type Keyed } from "./keys.ts";
import { keysOf, slotsOf } from "./members.ts";
import { emitObject } from "./object-source.ts";
import { compileWrite, writeSlots } from "./object-write.ts";
import { ABSENT, Node, type Slot } from "./node.ts";
import type { AnyCodec, CodecOf, Infer, Like, Member, Optional } from "./types.ts";

export interface ObjectOptions {
  /** Read a value that is not an object as one with no keys, as bs-json's `optional(field(...))` does. */
  readonly anyInput?: boolean;
}

/** For decoders that took more than objects, and read `json[key]` of whatever they took. */
export interface LooseOptions {
  /** Accept an array, as a test of `typeof` alone does. */
  readonly arrays?: boolean;
  /** Accept anything. Null and undefined fail with a TypeError, as `json[key]` does. */
  readonly unchecked?: boolean;
}

export type OptionalNames<M> = {
  [K in keyof M]: CodecOf<M[K]> extends Optional ? K : never;
}[keyof M];

/** Shows an intersection as one object type. */
export type Flat<T> = { [K in keyof T]: T[K] } & {};

type Shape<M> = Flat<
  { -readonly [K in Exclude<keyof M, OptionalNames<M>>]: Infer<CodecOf<M[K]>> } & {
    -readonly [K in OptionalNames<M>]?: Infer<CodecOf<M[K]>>;
  }
>;

/** An object with these members, which are read and written in order. Other keys are dropped. */
export function object<M extends Record<string, AnyCodec | Member<AnyCodec>>>(
  members: M,
  options?: ObjectOptions & LooseOptions,
): Like<CodecOf<M[keyof M]>, Shape<M>>;
export function object(members: Keyed, options?: ObjectOptions & LooseOptions): unknown {
  const slots = slotsOf(Object.entries(members));
  const node = objectNode(slots, false, options?.anyInput === true);
  return options?.arrays || options?.unchecked ? loosened(node, slots, options) : node;
}

function loosened(strict: Node, slots: readonly Slot[], { unchecked }: LooseOptions): Node {
  return new Node({
    read(json) {
      if (isObject(json) || !(unchecked || Array.isArray(json))) return strict.read(json);
      if (json === null || json === undefined) {
        return failWith(ownError(new TypeError(`Cannot read properties of ${json}`)));
      }
      const result = {};
      for (const { name, key, node } of slots) {
        const value = key === undefined ? node.read(json) : readKey(Object(json), key, node);
        if (value === FAILED) return value;
        if (value !== ABSENT) setKey(result, name, value);
      }
      return result;
    },
    write: (value) => strict.write(value),
    fits: strict.fits,
    traits: strict.traits,
  });
}

/** Like `object`, with an array as its value. */
export function fields<M extends readonly Member<AnyCodec>[] | []>(
  members: M,
  options?: ObjectOptions,
): Like<CodecOf<M[number]>, { -readonly [I in keyof M]: Infer<CodecOf<M[I]>> }>;
export function fields(members: readonly unknown[], options?: ObjectOptions): unknown {
  return objectNode(slotsOf(Object.entries(members)), true, options?.anyInput === true);
}

export function objectNode(slots: readonly Slot[], positional: boolean, anyInput: boolean): Node {
  let reads = 0;
  let writes = 0;
  const node: Node = new Node({
    read(json) {
      if (isHot(reads++) && compileRead(node)) return node.read(json);
      const keyed = isObject(json) ? json : undefined;
      if (!keyed && !anyInput) return wrongType("object", json);
      const result = positional ? [] : {};
      for (let index = 0, slot; (slot = slots[index]); index++) {
        const { name, key, node: item } = slot;
        const value = key === undefined ? item.read(json) : readKey(keyed ?? {}, key, item);
        if (value === FAILED) return value;
        if (Array.isArray(result)) result.push(value === ABSENT ? undefined : value);
        else if (value !== ABSENT) setKey(result, name, value);
      }
      return result;
    },
    write(value: Keyed) {
      if (isHot(writes++)) node.write = compileWrite(slots) ?? node.write;
      return writeSlots(slots, value);
    },
    fits: (value: Keyed) =>
      (positional ? Array.isArray(value) : isObject(value)) &&
      slots.every(({ name, node: item }) => item.fits(getKey(value, name))),
    emit: (source, v, site) => emitObject(source, v, site, { slots, positional, anyInput }),
    traits: { slots, keys: () => keysOf(slots) },
  });
  return node;
}

/** Gives the value at `key`, ABSENT or FAILED. */
export function readKey(json: Keyed, key: string, item: Node): unknown {
  const found = json[key];
  // All that an object inherits is a function or its prototype, so most values need no second look.
  const doubtful = found === undefined || typeof found === "function" || key === "__proto__";
  const absent =
    doubtful && (!hasKey(json, key) || (found === undefined && item.traits.definedOnly));
  if (absent && !item.absent) return missingField(key);
  const value = absent ? item.absent?.() : item.read(found);
  return value === FAILED ? failUnder(key) : value;
}

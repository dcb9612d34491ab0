import { compileRead, isHot } from "./compile.ts";
import { FAILED, failUnder, failWith, missingField, wrongType } from "./error.ts";
import { emptyKeyed, getKey, hasKey, isObject, setKey, type Keyed } from "./keys.ts";
import { slotsOf } from "./members.ts";
import { emitObject } from "./object-source.ts";
import { assemble, compileWrite } from "./object-write.ts";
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

export type Shape<M> = Flat<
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
  return objectNode(slotsOf(members), false, options);
}

/** Like `object`, with an array as its value. */
export function fields<M extends readonly Member<AnyCodec>[] | []>(
  members: M,
  options?: ObjectOptions,
): Like<CodecOf<M[number]>, { -readonly [I in keyof M]: Infer<CodecOf<M[I]>> }>;
export function fields(members: readonly unknown[], options?: ObjectOptions): unknown {
  return objectNode(slotsOf(Object.fromEntries(members.entries())), true, options);
}

/** What to read the keys from when the input is not an object. Gives undefined on failure. */
export function standIn(
  json: unknown,
  options: ObjectOptions & LooseOptions = {},
): Keyed | undefined {
  if (options.unchecked ? json != null : options.arrays && Array.isArray(json)) return Object(json);
  if (options.anyInput) return {};
  if (options.unchecked) {
    const thrown = new TypeError(`Cannot read properties of ${json}`);
    failWith({ kind: "custom", path: [], message: thrown.message, thrown });
  } else wrongType("object", json);
  return undefined;
}

export function objectNode(
  slots: readonly Slot[],
  positional: boolean,
  options?: ObjectOptions & LooseOptions,
): Node {
  const otherwise = (json: unknown) => standIn(json, options);
  let reads = 0;
  let writes = 0;
  const node: Node = new Node({
    read(json) {
      if (isHot(reads++) && compileRead(node)) return node.read(json);
      const keyed = isObject(json) ? json : otherwise(json);
      if (!keyed) return FAILED;
      const result = emptyKeyed(positional);
      // Deep input needs few and small stack frames, so this uses neither an iterator nor `readKey`.
      for (let index = 0, slot; index < slots.length && (slot = slots[index]); index++) {
        const { key, node: item } = slot;
        let value = key === undefined ? json : keyed[key];
        if (typeof value !== item.passes) {
          if (key !== undefined && isAbsent(keyed, key, value, item)) {
            if ((value = readAbsent(key, item)) === FAILED) return value;
          } else value = item.read(value);
          // A test of the type is far cheaper than a comparison with a value of any type.
          if (typeof value === "symbol") {
            if (value === FAILED) return key === undefined ? value : failUnder(key);
            if (value === ABSENT) {
              if (!positional) continue;
              value = undefined;
            }
          }
        }
        setKey(result, slot.name, value);
      }
      return result;
    },
    write(value: Keyed) {
      if (isHot(writes++)) {
        writes = -Infinity;
        node.write = compileWrite(slots) || node.write;
      }
      const parts: unknown[] = [];
      for (let slot; (slot = slots[parts.length]);)
        parts.push(slot.node.write(getKey(value, slot.name)));
      return assemble(slots, parts);
    },
    fits: (value: Keyed) =>
      (positional ? Array.isArray(value) : isObject(value)) &&
      slots.every(({ name, node: item }) => item.fits(getKey(value, name))),
    emit: (source, v, site) => emitObject(source, v, site, { slots, positional, otherwise }),
    traits: { slots },
  });
  return node;
}

/** The JSON at `key`, or ABSENT. */
export function lookUp(json: Keyed, key: string, item: Node): unknown {
  const found = json[key];
  return isAbsent(json, key, found, item) ? ABSENT : found;
}

function isAbsent(json: Keyed, key: string, found: unknown, item: Node): boolean {
  if (found === undefined) return item.traits.definedOnly || !hasKey(json, key);
  // All that an object inherits is a function or its prototype, so most values need no second look.
  return (typeof found === "function" || key === "__proto__") && !hasKey(json, key);
}

/** What an absent key gives: a value, ABSENT or FAILED. */
export function readAbsent(key: string, item: Node): unknown {
  if (!item.absent) return missingField(key);
  const value = item.absent();
  return value === FAILED ? failUnder(key) : value;
}

/** Gives the value at `key`, ABSENT or FAILED. */
export function readKey(json: Keyed, key: string, item: Node): unknown {
  const found = lookUp(json, key, item);
  if (found === ABSENT) return readAbsent(key, item);
  const value = item.read(found);
  return value === FAILED ? failUnder(key) : value;
}

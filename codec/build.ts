import { itemsOf, objectOf, valueOf } from "./arrange.ts";
import { at } from "./at.ts";
import { isObject, isPlain } from "./keys.ts";
import { field, inline, isPlacement } from "./members.ts";
import { definedOnce, moveTo, type Cursor } from "./nested.ts";
import { isNode, type Node } from "./node.ts";
import { shapeOf, type Hole, type Pattern, type Shape } from "./pattern.ts";
import { replayed } from "./replay.ts";
import { rehearsed, type Step } from "./runs.ts";
import type { AnyCodec, Codec, Member } from "./types.ts";

/** Gives the parts of a value. They can be put in place and compared, and nothing else. */
export interface Builder {
  field<T>(key: string, codec: Codec<T>): T;
  at<T>(path: readonly string[], codec: Codec<T>): T;
  read<T>(codec: Codec<T>): T;
  /** A member made by `rest`, or an argument of a variant's case. */
  part<T>(member: Codec<T> | Member<Codec<T>>): T;
  /** A part that is not in the JSON. */
  fixed<T>(value: T): T;
}

export interface BuildOptions {
  /**
   * An object (the default), anything as with `anyInput`, an array with one item for each `part`,
   * an array of any length whose first `items` those are, or the value that the only `part` reads.
   */
  readonly from?: "object" | "anything" | "array" | "items" | "value";
}

/**
 * A codec from a function that lays the value out. It is how ReScript, whose
 * types cannot map over a record, says `object`. The function runs on stand-ins first, and then for
 * each value.
 */
export function build<T>(layOut: (members: Builder) => T, options?: BuildOptions): Codec<T>;
export function build(layOut: Function, options?: BuildOptions): unknown {
  const define = () => replayed(builtPattern(layOut, false), (it) => nodeFor(it, options));
  return definedOnce(() => options?.from ?? "object", define)(layOut);
}

function nodeFor(pattern: Pattern, options: BuildOptions | undefined): Node {
  if (options?.from === "array" || options?.from === "items")
    return itemsOf(pattern, [], options.from === "items");
  if (options?.from === "value") return valueOf(pattern);
  const members = pattern.holes.map(({ member }) => (isNode(member) ? inline(member) : member));
  return objectOf(pattern, members, { anyInput: options?.from === "anything" });
}

const ADVICE = "This function only lays a value out. To compute, use map, transform or reader.";

export function builtPattern(layOut: Function, isCase: boolean): Pattern {
  const members: Hole["member"][] = [];
  const standIns = new Map<unknown, Shape>();
  const steps: Step[] = [];
  const cursor: Cursor = { made: [], step: 0, count: 0 };
  const standIn = (label: string, shape: Shape, key?: string) => {
    cursor.step = steps.push({ key, shape });
    cursor.count = 0;
    const token = untouchable(label);
    standIns.set(token, shape);
    return token;
  };
  const part = (member: unknown, key?: string) => {
    if (!isNode(member) && !isPlacement(member)) throw new TypeError("Expected a codec");
    return standIn(labelOf(member), { kind: "hole", index: members.push(member) - 1 }, key);
  };
  const builder = {
    field: (key: string, codec: AnyCodec) => part(field(key, codec), key),
    at: (path: string[], codec: AnyCodec) => part(inline(at(path, codec)), String(path)),
    read: (codec: AnyCodec) => part(inline(codec)),
    part: (member: unknown) => part(member),
    fixed: (value: unknown) => standIn("a fixed value", { kind: "fixed", value }),
    get json() {
      throw new TypeError(`There is no JSON here. ${ADVICE}`);
    },
  };
  let template: unknown;
  const outer = moveTo(cursor);
  try {
    template = layOut(builder);
  } finally {
    moveTo(outer);
  }

  // A constructor under `@tag("kind")` starts with that key.
  const tagKey =
    isCase && !standIns.has(template) && isObject(template) ? Object.keys(template)[0] : undefined;
  const paths = new Map<number, readonly string[]>();
  const shape = shapeOf(template, (value, path) => {
    const known = standIns.get(value);
    if (known?.kind === "hole" && !paths.has(known.index)) paths.set(known.index, path);
    // A comparison leaves no other trace than a value that nothing stands in for.
    if (!known && members.length > 0 && !isStructure(value, path, tagKey)) {
      throw new TypeError(
        `"${path.join(".")}" is not read from JSON. If it is a constant, wrap it in fixed. ${ADVICE}`,
      );
    }
    return known;
  });
  const holes = members.map((member, index) => {
    const path = paths.get(index);
    if (path) return { path, member };
    throw new TypeError(`The value does not hold ${labelOf(member)} as it is. ${ADVICE}`);
  });
  if (holes.length === 0) return { shape, holes };
  return { shape, holes, script: rehearsed({ layOut, steps, made: cursor.made }) };
}

/** Whether this part of the template is a container, or something that the compiler puts in one. */
function isStructure(value: unknown, path: readonly string[], tagKey: string | undefined): boolean {
  const key = path[path.length - 1];
  if (isPlain(value) || key === undefined || key === "TAG" || key === "NAME") return true;
  return key === "tl" ? value === 0 : path.length === 1 && key === tagKey;
}

function labelOf(member: Hole["member"]): string {
  return isPlacement(member) && member.key !== undefined ? `field "${member.key}"` : "a member";
}

function untouchable(label: string): object {
  const refuse = () => {
    throw new TypeError(`Cannot compute with ${label}. ${ADVICE}`);
  };
  // ReScript's `Some(x)` looks at this key, and then gives x itself.
  const get = (_: object, key: unknown) =>
    key === "BS_PRIVATE_NESTED_SOME_NONE" ? undefined : refuse();
  return new Proxy({}, { get, set: refuse, has: refuse, ownKeys: refuse });
}

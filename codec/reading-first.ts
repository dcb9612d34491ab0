import { FAILED } from "./error.ts";
import { hasKey, isObject, setKey, type Keyed } from "./keys.ts";
import { slotsOf } from "./members.ts";
import { Node } from "./node.ts";
import { objectNode, type LooseOptions, type ObjectOptions, type Shape } from "./object.ts";
import type { AnyCodec, CodecOf, Like, Member } from "./types.ts";

/** `object`, with the members of these names read before the others. That decides which failure is met first. */
export function readingFirst<M extends Record<string, AnyCodec | Member<AnyCodec>>>(
  names: readonly (keyof M & string)[],
  members: M,
  options?: ObjectOptions & LooseOptions,
): Like<CodecOf<M[keyof M]>, Shape<M>>;
export function readingFirst(
  names: readonly string[],
  members: Keyed,
  options?: ObjectOptions & LooseOptions,
): unknown {
  const slots = slotsOf(members);
  const inOrder = objectNode(slots, false, options);
  const first = names.flatMap((name) => slots.filter((it) => it.name === name));
  const reordered = objectNode([...new Set([...first, ...slots])], false, options);
  return new Node({
    read(json) {
      const found = reordered.read(json);
      if (!isObject(found)) return FAILED;
      const value = {};
      for (const { name } of slots) if (hasKey(found, name)) setKey(value, name, found[name]);
      return value;
    },
    write: (value) => inOrder.write(value),
    fits: inOrder.fits,
    traits: inOrder.traits,
  });
}

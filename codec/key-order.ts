import { Node, nodeOf, type Slot } from "./node.ts";
import { objectNode } from "./object.ts";
import type { AnyCodec, Infer, Like } from "./types.ts";

/** An `object` that reads its members in their own order, and writes these keys first, in this one. */
export function keyOrder<C extends AnyCodec>(codec: C, keys: readonly string[]): Like<C, Infer<C>>;
export function keyOrder(codec: AnyCodec, keys: readonly string[]): unknown {
  const item = nodeOf(codec);
  const rank = ({ key }: Slot) =>
    key !== undefined && keys.includes(key) ? keys.indexOf(key) : keys.length;
  const sorted = (all: readonly Slot[]) => {
    const copy = [...all];
    copy.sort((a, b) => rank(a) - rank(b));
    return copy;
  };
  const { slots, withSlots } = item.traits;
  const writer = slots ? objectNode(sorted(slots), false) : withSlots?.(sorted);
  if (!writer) throw new TypeError("keyOrder takes an object");
  return new Node({
    read: (json) => item.read(json),
    emit: (source, v, site) => source.read(item, v, site),
    write: (value) => writer.write(value),
    fits: item.fits,
    traits: writer.traits,
  });
}

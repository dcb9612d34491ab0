import type { Keyed } from "./keys.ts";
import { isNode, nodeOf, type Node, type Slot } from "./node.ts";
import { merge } from "./object-write.ts";
import type { AnyCodec, Member } from "./types.ts";

/** A Member at run time. */
export interface Placement extends Member<Node> {
  readonly key: string | undefined;
  readonly merge?: Slot["merge"];
  /** Makes the member's codec from its siblings, and the keys that belong to no member. */
  readonly among?: ((slots: readonly Slot[], taken: readonly string[]) => Node) | undefined;
}

/** A member of an object that is read from `key` and written to it. */
export function field<C extends AnyCodec>(key: string, codec: C): Member<C>;
export function field(key: string, codec: AnyCodec): Placement {
  return { "~member": nodeOf(codec), key: String(key) };
}

/** A member that is read from the whole object. What it writes is merged into the object. */
export function inline<C extends AnyCodec>(codec: C): Member<C>;
export function inline(codec: AnyCodec): Placement {
  return { "~member": nodeOf(codec), key: undefined, merge };
}

export function isPlacement(value: unknown): value is Placement {
  return typeof value === "object" && value !== null && "~member" in value;
}

/** A bare codec is read from the key of its own name. `taken` keys belong to no member. */
export function slotsOf(members: Keyed, taken: readonly string[] = []): Slot[] {
  const slots = Object.keys(members).map((name): Slot & Partial<Placement> => {
    const member = members[name];
    if (isNode(member)) return { name, key: name, node: member };
    if (!isPlacement(member)) throw new TypeError(`Expected a codec for "${name}"`);
    return { ...member, name, node: member["~member"] };
  });
  return slots.map((slot) => (slot.among ? { ...slot, node: slot.among(slots, taken) } : slot));
}

/** The JSON keys that these members are known to read. */
export function keysOf(slots: readonly Slot[]): string[] {
  return slots.flatMap(({ key, node }) => key ?? keysReadBy(node));
}

export function keysReadBy({ traits }: Node): string[] {
  return traits.keys?.() ?? keysOf(traits.slots ?? []);
}

import { itemsOf, objectOf, valueOf } from "./arrange.ts";
import { field, inline, isPlacement, keysReadBy } from "./members.ts";
import { isNode, Node } from "./node.ts";
import { nameOf, type Pattern } from "./pattern.ts";
import { replayed } from "./replay.ts";
import { besideTag } from "./tagged-payload.ts";

export type Form = "array" | "tagged" | "adjacent" | "string";

export interface Wire {
  /** The tag that is written. */
  readonly tag: unknown;
  readonly tagKey: string;
  readonly contentKey: string;
  readonly anyLength: boolean;
}

/**
 * The codec of one case in one form, or undefined if the form cannot hold the case. It writes the
 * tag, but trusts its caller to have read it.
 */
export function caseNode(form: Form, pattern: Pattern, wire: Wire): Node | undefined {
  return replayed(pattern, (it) => formNode(form, it, wire))();
}

function formNode(form: Form, pattern: Pattern, wire: Wire): Node | undefined {
  const tag = new Node({ read: (input) => input, write: () => wire.tag, emit: () => "" });
  switch (form) {
    case "array":
      return pattern.holes.some(({ member }) => isPlacement(member))
        ? wrapped(payloadObject(pattern), (whole) => itemsOf(whole, [tag], wire.anyLength))
        : itemsOf(pattern, [tag], wire.anyLength);
    case "tagged":
      return asTagged(pattern, tag, wire);
    case "adjacent": {
      if (wire.contentKey === wire.tagKey) return undefined;
      const lead = { name: "", key: wire.tagKey, node: tag };
      if (pattern.holes.length === 0) return objectOf(pattern, [], { lead });
      return wrapped(content(pattern), (whole, node) =>
        objectOf(whole, [field(wire.contentKey, node)], { lead }),
      );
    }
    case "string": {
      if (pattern.holes.length > 0) return undefined;
      const value = objectOf(pattern, [], { anyInput: true });
      return new Node({ read: (input) => value.read(input), emit: value.emit, write: tag.write });
    }
    default:
      throw new TypeError(`Unknown variant form ${JSON.stringify(form)}`);
  }
}

/** Hands `wrap` a pattern that is one hole, which `payload` fills. */
function wrapped(
  payload: Node | undefined,
  wrap: (whole: Pattern, payload: Node) => Node,
): Node | undefined {
  const shape = { kind: "hole", index: 0 } as const;
  return payload && wrap({ shape, holes: [{ path: [], member: payload }] }, payload);
}

/** Each hole as a member of an object. One without a name is merged in, so it has to be an object. */
function membersOf({ holes }: Pattern): unknown[] | undefined {
  const nameless = holes.filter((hole) => isNode(hole.member) && nameOf(hole) === undefined);
  const scalar = nameless.some(({ member }) => isNode(member) && member.traits.scalar);
  if (nameless.length > 1 || scalar) return undefined;
  return holes.map((hole) => {
    const [name, { member }] = [nameOf(hole), hole];
    if (!isNode(member)) return member;
    return name === undefined ? inline(member) : field(name, member);
  });
}

function payloadObject(pattern: Pattern): Node | undefined {
  const members = membersOf(pattern);
  return members && objectOf(pattern, members);
}

/** An object where the holes have keys, the one argument where there is one, or else an array. */
function content(pattern: Pattern): Node | undefined {
  const { holes } = pattern;
  if (holes.some((hole) => isPlacement(hole.member) || nameOf(hole) !== undefined)) {
    return payloadObject(pattern);
  }
  if (holes.length > 1) return itemsOf(pattern, [], false);
  // An argument that writes nothing is null, as in an array: without its key it could not be read.
  const node = valueOf(pattern);
  const write = node.write;
  node.write = (value) => write(value) ?? null;
  return node;
}

function asTagged(pattern: Pattern, tag: Node, wire: Wire): Node | undefined {
  const members = membersOf(pattern)?.map((member, index) => {
    if (!isPlacement(member) || member.key !== undefined || member.among) return member;
    const isWhole = pattern.shape.kind === "hole" || isPlacement(pattern.holes[index]?.member);
    return inline(besideTag(member["~member"], wire.tagKey, isWhole));
  });
  const node =
    members && objectOf(pattern, members, { lead: { name: "", key: wire.tagKey, node: tag } });
  if (node && keysReadBy(node).includes(wire.tagKey)) {
    // A case that is one object codec may read and write the tag itself. Any other use collides.
    const whole = pattern.shape.kind === "hole" ? pattern.holes[0]?.member : undefined;
    return isNode(whole) ? whole : undefined;
  }
  return node;
}

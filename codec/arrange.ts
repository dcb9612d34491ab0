import { compileRead, isHot, quote, type Source } from "./compile.ts";
import { FAILED } from "./error.ts";
import { emptyKeyed, hasKey, isKeyed, setKey, type Keyed } from "./keys.ts";
import { keysReadBy, slotsOf } from "./members.ts";
import { isNode, Node, nodeOf, type Slot } from "./node.ts";
import { emitSet, objectLiteral } from "./object-source.ts";
import { objectNode } from "./object.ts";
import { present } from "./omission.ts";
import { constantsTest, partAt, type Pattern, type Shape } from "./pattern.ts";
import { constant } from "./primitives.ts";
import { tupleNode } from "./sequences.ts";

/** Reads the holes of `pattern` as the members of one JSON object. */
export function objectOf(
  pattern: Pattern,
  members: readonly unknown[],
  options: { readonly anyInput?: boolean; readonly lead?: Slot } = {},
): Node {
  const { lead } = options;
  const named = Object.fromEntries(members.map((member, index) => [`_${index}`, member]));
  const slots = slotsOf(named, lead?.key === undefined ? [] : [lead.key]);
  const flat = flatSlots(pattern.shape, slots);
  const over = (first: readonly Slot[]) =>
    flat
      ? objectNode([...first, ...flat], false, options)
      : arrange(objectNode([...first, ...slots], false, options), pattern, (index) => `_${index}`);
  const node = over([]);
  if (lead) {
    // The leading slot is a tag: it is written, and its reader has already seen it.
    const tagged = over([lead]);
    node.write = (value) => tagged.write(value);
  }
  return node;
}

/** Reads the holes of `pattern` as the items of one JSON array, after those that `first` reads. */
export function itemsOf(pattern: Pattern, first: readonly Node[], anyLength: boolean): Node {
  const items = pattern.holes.map(({ member }) => {
    if (isNode(member)) return member;
    throw new TypeError("An array has no fields");
  });
  const inner = tupleNode([...first, ...items], anyLength);
  return arrange(inner, pattern, (index) => `${index + first.length}`);
}

/** Reads the one hole of `pattern` as the whole input. */
export function valueOf(pattern: Pattern): Node {
  const only = pattern.holes[0]?.member;
  if (pattern.holes.length !== 1 || !isNode(only)) throw new TypeError("Expected one argument");
  const alone = new Node({
    read(json) {
      const value = only.read(json);
      return value === FAILED ? value : [value];
    },
    write: (values: readonly unknown[]) => present(only.write(values[0]), only, values[0]),
    fits: (values: readonly unknown[]) => only.fits(values[0]),
    emit: (source, v, site) => `${source.read(only, v, site)}${v}=[${v}];`,
    traits: { keys: () => keysReadBy(only), within: () => [only] },
  });
  return arrange(alone, pattern, String);
}

/** Most values are one object whose holes are in order, and need no second step. */
function flatSlots(shape: Shape, slots: readonly Slot[]): Slot[] | undefined {
  if (shape.kind !== "object") return undefined;
  const flat: Slot[] = [];
  let next = 0;
  for (const [name, part] of shape.entries) {
    const slot = part.kind === "hole" && part.index === next ? slots[next++] : undefined;
    if (slot) flat.push({ ...slot, name });
    else if ("value" in part)
      flat.push({ name, key: undefined, node: nodeOf(constant(part.value)) });
    else return undefined;
  }
  return flat;
}

/** Moves the parts that `inner` reads into the holes of `pattern`, and back. */
function arrange(inner: Node, pattern: Pattern, keyOf: (index: number) => string): Node {
  const { shape } = pattern;
  const holes = pattern.holes.map(({ path }, index) => ({ path, key: keyOf(index) }));
  const keys = holes.map(({ key }) => key);
  const { slots } = inner.traits;
  const hasConstants = constantsTest(shape);
  const takeApart = (value: unknown) => {
    const parts = emptyKeyed(slots === undefined);
    // A tag has its place in the array, even where no item follows it.
    if (holes.length === 0 && Array.isArray(parts)) parts.length = Number(keyOf(0));
    for (const { path, key } of holes) parts[key] = partAt(value, path);
    return parts;
  };
  let uses = 0;
  const node: Node = new Node({
    read(json) {
      if (isHot(uses++) && compileRead(node)) return node.read(json);
      const parts = inner.read(json);
      return isKeyed(parts) ? fill(shape, parts, keys) : parts;
    },
    write: (value) => inner.write(takeApart(value)),
    fits: (value) => (hasConstants?.(value) ?? true) && inner.fits(takeApart(value)),
    emit: (source, v, site) =>
      source.read(inner, v, site) +
      (slots?.some((slot) => slot.node.traits.optional)
        ? `${v}=${source.value(fill)}(${source.value(shape)},${v},${source.value(keys)});`
        : emitFill(source, v, shape, keys)),
    traits: {
      keys: () => keysReadBy(inner),
      within: () => [inner],
      withSlots: slots && ((change) => arrange(objectNode(change(slots), false), pattern, keyOf)),
    },
  });
  return node;
}

/** The value of this shape, without the keys whose parts are absent. */
export function fill(shape: Shape, parts: Keyed, keys: readonly string[]): unknown {
  if (shape.kind === "hole") return parts[keys[shape.index] ?? ""];
  if ("value" in shape) return shape.value;
  const value = emptyKeyed(shape.kind === "array");
  for (const [key, part] of shape.entries) {
    const staysAbsent =
      shape.kind === "object" && part.kind === "hole" && !hasKey(parts, keys[part.index] ?? "");
    if (!staysAbsent) setKey(value, key, fill(part, parts, keys));
  }
  return value;
}

function emitFill(source: Source, v: string, root: Shape, keys: readonly string[]): string {
  let before = "";
  const expression = (shape: Shape): string => {
    if (shape.kind === "hole") return `${v}[${quote(keys[shape.index] ?? "")}]`;
    if ("value" in shape) return source.value(shape.value);
    const entries = shape.entries.map(([key, part]) => ({ key, code: expression(part) }));
    if (shape.kind === "object") {
      return objectLiteral(entries.map(({ key, code }) => ({ name: key, variable: code })));
    }
    const name = source.name();
    const items = entries.filter(({ key }, index) => key === `${index}`);
    before += `const ${name}=[${items.map(({ code }) => code).join()}];`;
    for (const { key, code } of entries.slice(items.length))
      before += emitSet(source, name, key, code);
    return name;
  };
  const result = expression(root);
  return `${before}${v}=${result};`;
}

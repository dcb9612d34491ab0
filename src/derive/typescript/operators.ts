import {
  alternativesOf,
  expanded,
  opaque,
  union,
  type ObjectShape,
  type Property,
  type Shape,
} from "./shape.ts";

type Operator = (first: Shape, second: Shape) => Shape | undefined;

/** The standard library's generic types. One gives undefined where its operands cannot be seen into. */
export const standardTypes: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ["Array", (item) => ({ kind: "array", item })],
  ["ReadonlyArray", (item) => ({ kind: "array", item })],
  ["Readonly", (shape) => shape],
  ["Date", () => ({ kind: "Date" })],
  ["Record", record],
  ["Partial", (shape) => mapped(shape, (it) => ({ ...it, optional: true }))],
  ["Required", (shape) => mapped(shape, (it) => ({ ...it, optional: false }))],
  ["Pick", (shape, keys) => picked(shape, keys, true)],
  ["Omit", (shape, keys) => picked(shape, keys, false)],
  [
    "NonNullable",
    (shape) =>
      filtered(
        shape,
        (it) => it.kind !== "undefined" && !(it.kind === "literal" && it.value === null),
      ),
  ],
  ["Exclude", (shape, others) => among(shape, others, false)],
  ["Extract", (shape, others) => among(shape, others, true)],
]);

/** The standard library's classes. A name that is in neither list stays unchecked. */
export const standardClasses =
  /^((Readonly|Weak)?(Map|Set)|Promise|RegExp|Function|\w*Error|URL(SearchParams)?|Blob|File|(Array)?Buffer|\w+\d+\w*Array)$/;

function record(keys: Shape, shape: Shape): Shape | undefined {
  if (alternativesOf(keys).some((it) => it.kind === "string" || it.kind === "number")) {
    return { kind: "object", properties: [], index: shape };
  }
  const properties = namesIn(keys)?.map((name) => ({ name, optional: false, shape }));
  return properties && { kind: "object", properties, index: undefined };
}

function namesIn(keys: Shape): string[] | undefined {
  const all = alternativesOf(keys);
  const names = all.flatMap((it) => (it.kind === "literal" ? [String(it.value)] : []));
  return names.length === all.length ? names : undefined;
}

function objectIn(shape: Shape): ObjectShape | undefined {
  const it = expanded(shape);
  return it.kind === "object" ? it : undefined;
}

function mapped(shape: Shape, change: (property: Property) => Property): Shape | undefined {
  const object = objectIn(shape);
  return object && { ...object, properties: object.properties.map(change) };
}

function picked(shape: Shape, keys: Shape, wanted: boolean): Shape | undefined {
  const [object, names] = [objectIn(shape), namesIn(keys)];
  if (!object || object.index || !names) return undefined;
  return {
    ...object,
    properties: object.properties.filter((it) => names.includes(it.name) === wanted),
  };
}

function filtered(shape: Shape, keeps: (alternative: Shape) => boolean): Shape {
  return union(alternativesOf(shape).filter(keeps));
}

/** Only among literals: for other types it takes the checker to say what extends what. */
function among(shape: Shape, others: Shape, wanted: boolean): Shape | undefined {
  if (!namesIn(shape) || !namesIn(others)) return undefined;
  const values = alternativesOf(others).map((it) => it.kind === "literal" && it.value);
  return filtered(shape, (it) => it.kind === "literal" && values.includes(it.value) === wanted);
}

export function keysOf(shape: Shape): Shape | undefined {
  const object = objectIn(shape);
  if (!object || object.index || object.properties.some((it) => /^\d/.test(it.name)))
    return undefined;
  return union(object.properties.map(({ name }) => ({ kind: "literal", value: name })));
}

export function indexed(shape: Shape, key: Shape): Shape | undefined {
  const it = expanded(shape);
  if (expanded(key).kind === "number") {
    return it.kind === "array" ? it.item : it.kind === "tuple" ? union(it.items) : undefined;
  }
  const found = namesIn(key)?.map((name) =>
    objectIn(it)?.properties.find((property) => property.name === name),
  );
  if (!found || found.includes(undefined)) return undefined;
  return union(
    found.flatMap((one): Shape[] =>
      !one ? [] : one.optional ? [one.shape, { kind: "undefined" }] : [one.shape],
    ),
  );
}

/** An interface over its base: its own properties take the place of those that it inherits. */
export function extended(base: Shape, own: Shape): Shape {
  return combined(base, own, (_, later) => later);
}

export function intersection(a: Shape, b: Shape): Shape {
  const [left, right] = [alternativesOf(a), alternativesOf(b)];
  if (a === b) return a;
  if (left.length !== 1 || right.length !== 1) {
    if (left.length * right.length > MOST_ALTERNATIVES) return opaque("a very large intersection");
    return union(left.flatMap((x) => right.map((y) => intersection(x, y))));
  }
  const [x = a] = left;
  const [y = b] = right;
  if (isScalar(x) && isScalar(y)) return narrower(x, y) ?? narrower(y, x) ?? union([]);
  const both = combined(x, y, (p, q) => ({
    name: p.name,
    optional: p.optional && q.optional,
    shape:
      [p, q].every((it) => alternativesOf(it.shape).every(isScalar)) || p.shape === q.shape
        ? intersection(p.shape, q.shape)
        : opaque(`\`${p.name}\`, which both sides of an intersection have`),
  }));
  const isNever = (it: Property): boolean =>
    !it.optional && it.shape.kind === "union" && it.shape.items.length === 0;
  return both.kind === "object" && both.properties.some(isNever) ? union([]) : both;
}

const MOST_ALTERNATIVES = 200;

function isScalar({ kind }: Shape): boolean {
  return ["string", "number", "boolean", "undefined", "literal"].includes(kind);
}

function narrower(a: Shape, b: Shape): Shape | undefined {
  if (a.kind !== "literal") return a.kind === b.kind ? a : undefined;
  return (b.kind === "literal" ? a.value === b.value : typeof a.value === b.kind) ? a : undefined;
}

function combined(
  a: Shape,
  b: Shape,
  clash: (first: Property, second: Property) => Property,
): Shape {
  const [first, second] = [objectIn(a), objectIn(b)];
  if (!first || !second) {
    const blocker = [a, b]
      .map(expanded)
      .find((it) => it.kind === "impossible" || it.kind === "opaque");
    return blocker ?? opaque("a branded type");
  }
  const properties = new Map(first.properties.map((it) => [it.name, it]));
  for (const property of second.properties) {
    const earlier = properties.get(property.name);
    properties.set(property.name, earlier ? clash(earlier, property) : property);
  }
  return {
    kind: "object",
    properties: [...properties.values()],
    index: second.index ?? first.index,
  };
}

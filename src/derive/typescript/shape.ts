import type { Literal } from "../../model/model.ts";
import type { Declaration } from "./scope.ts";

/** A TypeScript type, with its names resolved and its operators applied. */
export type Shape =
  | { readonly kind: "string" | "number" | "boolean" | "undefined" | "unknown" | "any" | "Date" }
  | LiteralShape
  | { readonly kind: "array"; readonly item: Shape }
  /** The items from `optionalFrom` on were written with a `?`. */
  | { readonly kind: "tuple"; readonly items: readonly Shape[]; readonly optionalFrom?: number }
  /** A union of nothing is `never`. */
  | { readonly kind: "union"; readonly items: readonly Shape[] }
  | ObjectShape
  | NamedShape
  /** `opaque` may well be JSON, but cannot be seen into. `impossible` is known not to be. */
  | { readonly kind: "opaque" | "impossible"; readonly what: string };

export interface LiteralShape {
  readonly kind: "literal";
  readonly value: Literal;
  /** The enum's member that it is. */
  readonly member?: { readonly of: Declaration; readonly name: string };
}

export interface ObjectShape {
  readonly kind: "object";
  readonly properties: readonly Property[];
  /** The type of every other key. */
  readonly index: Shape | undefined;
}

export interface Property {
  readonly name: string;
  readonly optional: boolean;
  readonly shape: Shape;
}

/** There is one for each declaration and list of arguments. Following bodies can lead in a circle. */
export interface NamedShape {
  readonly kind: "named";
  readonly declaration: Declaration;
  readonly args: readonly Shape[];
  body(): Shape;
}

export function opaque(what: string): Shape {
  return { kind: "opaque", what };
}

export function union(items: readonly Shape[]): Shape {
  const flat = items.flatMap((it) => (it.kind === "union" ? it.items : [it]));
  const [only] = flat;
  return only && flat.length === 1 ? only : { kind: "union", items: flat };
}

/** What a shape is, behind any number of names. */
export function expanded(shape: Shape): Shape {
  const seen = new Set<Shape>();
  let it = shape;
  for (; it.kind === "named" && !seen.has(it); it = it.body()) seen.add(it);
  return it.kind === "named" ? opaque("a type that is defined as itself") : it;
}

/** The members of a union, through names. Anything else is its own one member. */
export function alternativesOf(shape: Shape, seen = new Set<Shape>()): Shape[] {
  const it = expanded(shape);
  if (it.kind !== "union") return [it];
  return seen.has(it) ? [] : (seen.add(it), it.items.flatMap((item) => alternativesOf(item, seen)));
}

function partsOf(shape: Shape): readonly Shape[] {
  switch (shape.kind) {
    case "named":
      return [shape.body()];
    case "array":
      return [shape.item];
    case "tuple":
    case "union":
      return shape.items;
    case "object":
      return [...shape.properties.map((it) => it.shape), ...(shape.index ? [shape.index] : [])];
    default:
      return [];
  }
}

/** Every shape that a value of this one may hold. The shape itself is among them only if it recurs. */
export function below(shape: Shape): Set<Shape> {
  const found = new Set(partsOf(shape));
  for (const it of found) for (const part of partsOf(it)) found.add(part);
  return found;
}

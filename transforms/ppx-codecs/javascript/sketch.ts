import type * as t from "@babel/types";
import type { Stage } from "../../../src/languages/javascript/standard-library.ts";
import type { Direction, Literal } from "../../../src/model/model.ts";
import type { Builtin } from "../functions.ts";

/** What a decoder, an encoder or a pair of them was seen to do, in the terms of the libraries. */
export type Sketch =
  | { readonly kind: "builtin"; readonly name: Builtin; readonly args: readonly Sketch[] }
  | { readonly kind: "parameter"; readonly index: number }
  | { readonly kind: "tuple"; readonly items: readonly Sketch[] }
  /** Two coders that are not known to be one. */
  | { readonly kind: "pair"; readonly decode: Sketch; readonly encode: Sketch }
  | InlinedSketch
  | CallSketch
  | RecordSketch
  | VariantSketch;

/** A function that is not looked into: another type's, or one of the user's. */
export interface CallSketch {
  readonly kind: "call";
  readonly direction: Direction;
  readonly callee: t.Node;
  /** The calls in `f(a)(b, json)`, without the last argument. None where `f` was only passed on. */
  readonly stages: readonly Stage<Sketch>[];
}

/** The encoder of an enum that is small enough for the compiler to write it out where it is called. */
export interface InlinedSketch {
  readonly kind: "inlined";
  write(value: Literal): Literal | readonly [Literal];
}

export interface RecordSketch {
  readonly kind: "record";
  /** The records whose fields come before its own. */
  readonly spreads: readonly Sketch[];
  readonly fields: readonly Field[];
  /** It goes on reading fields after one has failed. */
  readonly readsAll: boolean;
}

export interface Field {
  /** Empty where an encoder writes a constant, and does not look at the value. */
  readonly name: string;
  readonly key: string;
  readonly sketch: Sketch;
  /** Undefined where nothing is read. */
  readonly absence: Absence | undefined;
  /** The key is left out where its value is written as null. */
  readonly dropsNull: boolean;
}

export interface Absence {
  /** What an absent key gives: what null does, an error, or the value of an expression. */
  readonly gives: "null" | "error" | t.Node;
  /** A key whose value is undefined counts as absent. */
  readonly skipsUndefined: boolean;
}

export interface VariantSketch {
  readonly kind: "variant";
  readonly form: "array" | "string";
  readonly cases: readonly CaseSketch[];
}

export interface CaseSketch {
  readonly tag: Literal;
  readonly layout: Layout;
  readonly parts: readonly Sketch[];
}

/** The value that the compiler made of a constructor. A `label` is the name of a numbered one. */
export type Layout =
  | { readonly kind: "part"; readonly index: number }
  | { readonly kind: "constant"; readonly value: Literal; readonly label?: string | undefined }
  | { readonly kind: "array"; readonly items: readonly Layout[] }
  | { readonly kind: "object"; readonly entries: readonly (readonly [string, Layout])[] };

export const json: Sketch = { kind: "builtin", name: "json", args: [] };

export function argumentsOf({ stages }: CallSketch): Sketch[] {
  return stages.flatMap((stage) => stage.args);
}

/** The sketches directly inside one. */
export function partsOf(sketch: Sketch): readonly Sketch[] {
  switch (sketch.kind) {
    case "builtin":
      return sketch.args;
    case "parameter":
    case "inlined":
      return [];
    case "tuple":
      return sketch.items;
    case "pair":
      return [sketch.decode, sketch.encode];
    case "call":
      return argumentsOf(sketch);
    case "record":
      return [...sketch.spreads, ...sketch.fields.map((field) => field.sketch)];
    case "variant":
      return sketch.cases.flatMap((it) => it.parts);
  }
}

export function holds(sketch: Sketch, test: (part: Sketch) => boolean): boolean {
  return test(sketch) || partsOf(sketch).some((part) => holds(part, test));
}

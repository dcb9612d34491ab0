import type * as t from "@babel/types";
import type { Binding } from "../../../../src/languages/javascript/script.ts";
import type { Stage } from "../../../../src/languages/javascript/standard-library.ts";
import type { PlainFunction } from "../../../../src/languages/javascript/syntax.ts";
import type { Literal } from "../../../../src/model/model.ts";
import type { Sketch } from "../sketch.ts";
import type { Place } from "./trace.ts";

/** A value of a ladder that is run on an input which is not known. */
export type Term =
  | { readonly kind: "constant"; readonly value: Literal | undefined; readonly node?: t.Node }
  | { readonly kind: "array"; readonly items: readonly Term[] }
  | ObjectTerm
  | FunctionTerm
  /** The input, or a part of it. */
  | { readonly kind: "place"; readonly place: Place }
  /** Of an array in the input: its length, and the array with each item classified. */
  | { readonly kind: "length" | "classified"; readonly place: Place }
  /** The option of what is at a key, and that option with a decoder mapped over it. */
  | { readonly kind: "lookup"; readonly place: Place; readonly skipsUndefined: boolean }
  | { readonly kind: "mapped"; readonly lookup: Term & { kind: "lookup" }; readonly sketch: Sketch }
  /** Of a decoder: its result, and the error in it. Of a decoder or an encoder: what it gave. */
  | { readonly kind: "result" | "error" | "outcome"; readonly step: Step }
  | { readonly kind: "errorField"; readonly step: Step; readonly name: string }
  /** One of two constants, as a test of a part of the value comes out. */
  | { readonly kind: "choice"; readonly place: Place; pick(value: Literal): Term }
  /** A string that is made from an error's path. */
  | { readonly kind: "path" }
  /** A value whose key is left out if it is null. */
  | { readonly kind: "unlessNull"; readonly term: Term };

export interface ObjectTerm {
  readonly kind: "object";
  /** The objects that were merged in before the entries. */
  readonly spreads: readonly Term[];
  readonly entries: ReadonlyMap<string, Term>;
}

export type FunctionTerm =
  | { readonly kind: "closure"; readonly node: PlainFunction; readonly variables: Variables }
  | { readonly kind: "parameter"; readonly index: number }
  /** Something that is declared outside the ladder, and the calls of it so far. */
  | { readonly kind: "outer"; readonly node: t.Node; readonly stages: readonly Stage<Term>[] };

export type Variables = Map<Binding, Term>;

/** One call of another decoder or encoder. */
export interface Step {
  readonly site: t.Node;
  readonly sketch: Sketch;
  readonly place: Place;
  /** Undefined until the ladder has looked. */
  succeeded?: boolean;
}

export function constant(value: Literal | undefined): Term {
  return { kind: "constant", value };
}

export function object(entries: Readonly<Record<string, Term>>): ObjectTerm {
  return { kind: "object", spreads: [], entries: new Map(Object.entries(entries)) };
}

export function isFunctionTerm(term: Term): term is FunctionTerm {
  return term.kind === "closure" || term.kind === "parameter" || term.kind === "outer";
}

export function textOf(term: Term | undefined): string | undefined {
  return term?.kind === "constant" && typeof term.value === "string" ? term.value : undefined;
}

/** The parts of the input that a value is made from. */
export function placesIn(term: Term): Place[] {
  switch (term.kind) {
    case "place":
    case "choice":
      return [term.place];
    case "outcome":
      return [term.step.place];
    case "unlessNull":
      return placesIn(term.term);
    case "array":
      return term.items.flatMap(placesIn);
    case "object":
      return [...term.spreads, ...term.entries.values()].flatMap(placesIn);
    default:
      return [];
  }
}

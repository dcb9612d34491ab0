import { Unsupported } from "../../../../src/findings/unsupported.ts";
import type { Literal } from "../../../../src/model/model.ts";
import { labelOf } from "../labels.ts";
import {
  json,
  type CaseSketch,
  type Field,
  type Layout,
  type Sketch,
  type VariantSketch,
} from "../sketch.ts";
import type { Ladder } from "./run.ts";
import { placesIn, type ObjectTerm, type Step, type Term } from "./terms.ts";
import { Place, type Trace } from "./trace.ts";

/**
 * Makes a sketch of what one trace gave. It has to account for all that the trace asked of the input,
 * and for each of its steps, in their order.
 */
export class Shapes {
  readonly #ladder: Ladder;
  readonly #trace: Trace;
  readonly #steps: Step[] = [];
  readonly #places = new Set<Place>();

  constructor(ladder: Ladder, trace: Trace) {
    this.#ladder = ladder;
    this.#trace = trace;
  }

  /** Of a value that is made from a place, and from nothing else. */
  of(term: Term, place: Place): Sketch {
    const decodes = this.#ladder.direction === "decode";
    this.#expect(!this.#places.has(place));
    this.#places.add(place);
    if (!decodes && (term.kind === "choice" ? term.place === place : tagIn(term) !== undefined)) {
      const write = (value: Literal) =>
        tagIn(term.kind === "choice" ? term.pick(value) : term) ?? null;
      return { kind: "inlined", write };
    }
    if (term.kind === "object") {
      this.#expect(!decodes || place.kind === "object");
      return this.#record(term, place);
    }
    if (term.kind === "array") {
      this.#expect(decodes ? place.length.is === term.items.length : term.items.length > 1);
      const child = (index: number): Place => place.child(decodes ? index : String(index));
      return { kind: "tuple", items: term.items.map((it, index) => this.of(it, child(index))) };
    }
    this.#expect(place.kind === undefined);
    return this.#leaf(term, place);
  }

  /** Of a decoded value that a tag in the input chose. Undefined if none did. */
  variant(term: Term): VariantSketch | undefined {
    const { input } = this.#trace;
    const head = input.kind === "array" ? input.children.find(({ key }) => key === 0) : input;
    const tag = head?.value.is;
    if (head === undefined || tag === undefined) return undefined;
    this.#places.add(input).add(head);
    const parts: Sketch[] = [];
    const only: CaseSketch = { tag, layout: this.#layout(term, parts), parts };
    this.#expect(head === input || input.length.is === parts.length + 1);
    return { kind: "variant", form: head === input ? "string" : "array", cases: [only] };
  }

  /** Throws unless the sketches have covered the whole trace. */
  finish(): void {
    const { steps, input } = this.#trace;
    const isCovered = (place: Place): boolean =>
      (this.#places.has(place) || place.kind === undefined) && place.children.every(isCovered);
    this.#expect(isCovered(input) && steps.length === this.#steps.length);
    this.#expect(steps.every((step, index) => step === this.#steps[index]));
  }

  #leaf(term: Term, place: Place): Sketch {
    if (term.kind === "place" && term.place === place) return json;
    if (term.kind !== "outcome" || term.step.place !== place) throw this.#obstacle();
    this.#steps.push(term.step);
    return term.step.sketch;
  }

  #record(term: ObjectTerm, place: Place): Sketch {
    const decodes = this.#ladder.direction === "decode";
    const spreads = term.spreads.map((it) => this.#leaf(it, place));
    const entries = [...term.entries].map(([label, value]) => {
      const [source] = placesIn(value);
      const child = source || decodes ? place.childAround(source) : new Place(undefined, "");
      if (child === undefined) throw this.#obstacle();
      return { label, value, child };
    });
    // decco 2 builds a record from its last field to its first.
    const rank = ({ child }: { child: Place }): number => place.children.indexOf(child);
    if (decodes) entries.sort((a, b) => rank(a) - rank(b));
    const fields = entries.map(({ label, value, child }): Field => {
      const [name, key] = decodes ? [label, String(child.key)] : [String(child.key), label];
      const dropsNull = value.kind === "unlessNull";
      const sketch = this.of(dropsNull ? value.term : value, child);
      return { name, key, sketch, absence: child.absence, dropsNull };
    });
    return { kind: "record", spreads, fields, readsAll: false };
  }

  #layout(term: Term, parts: Sketch[]): Layout {
    const { input } = this.#trace;
    if (term.kind === "constant" && term.value !== undefined) {
      return {
        kind: "constant",
        value: term.value,
        label: term.node && labelOf(this.#ladder.script, term.node),
      };
    }
    if (term.kind === "object" && term.spreads.length === 0) {
      const entries = [...term.entries].map(([key, it]) => [key, this.#layout(it, parts)] as const);
      return { kind: "object", entries };
    }
    const next = input.children.find(({ key }) => key === parts.length + 1);
    const isNext =
      next?.kind === "array" && placesIn(term).every((it) => input.childAround(it) === next);
    if (term.kind === "array" && !isNext) {
      return { kind: "array", items: term.items.map((it) => this.#layout(it, parts)) };
    }
    if (next === undefined) throw this.#obstacle();
    return { kind: "part", index: parts.push(this.of(term, next)) - 1 };
  }

  #expect(holds: boolean): void {
    if (!holds) throw this.#obstacle();
  }

  #obstacle(): Unsupported {
    return new Unsupported("its value is not built part for part from its input");
  }
}

/** A constant case as it is written: `"A"` or `["A"]`. */
function tagIn(term: Term): Literal | readonly [Literal] | undefined {
  const [tag, more] = term.kind === "array" ? term.items : [term];
  if (tag?.kind !== "constant" || tag.value === undefined || more) return undefined;
  return term.kind === "array" ? [tag.value] : tag.value;
}

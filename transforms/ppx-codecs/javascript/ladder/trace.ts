import type * as t from "@babel/types";
import { Unsupported } from "../../../../src/findings/unsupported.ts";
import type { Literal } from "../../../../src/model/model.ts";
import { type Absence } from "../sketch.ts";
import type { Step, Term } from "./terms.ts";

const kinds = [
  "object",
  "array",
  "string",
  "number",
  "true",
  "false",
  "null",
  "undefined",
] as const;

export type Kind = (typeof kinds)[number];

/** Far more than a record of a thousand fields has. */
const MOST_TRACES = 5000;

/** The input or a part of it, with what one trace has learned of it. */
export class Place {
  readonly parent: Place | undefined;
  readonly key: string | number | undefined;
  /** In the order in which they were first looked at. */
  readonly children: Place[] = [];
  readonly value = new Unknown();
  readonly length = new Unknown();
  kind: Kind | undefined;
  absence: Absence | undefined;

  constructor(parent?: Place, key?: string | number) {
    this.parent = parent;
    this.key = key;
    parent?.children.push(this);
  }

  child(key: string | number): Place {
    return this.children.find((it) => it.key === key) ?? new Place(this, key);
  }

  /** The child that a place is, or lies in. */
  childAround(inner: Place | undefined): Place | undefined {
    return inner === undefined || inner.parent === this ? inner : this.childAround(inner.parent);
  }
}

/** A value that is known only by the constants that it was compared with. */
export class Unknown {
  is: Literal | undefined;
  readonly isNot = new Set<Literal>();
}

/** One way through a ladder. Each question about the input takes one answer here, and the others later. */
export class Trace {
  readonly input = new Place();
  readonly steps: Step[] = [];
  /** Calls whose effects would be lost if the ladder made no use of them. */
  readonly unused = new Map<Term, t.Node>();
  readonly #answers: number[];
  readonly #postpone: (answers: number[]) => void;
  #asked = 0;

  constructor(answers: number[], postpone: (answers: number[]) => void) {
    this.#answers = answers;
    this.#postpone = postpone;
  }

  kindOf(place: Place): Kind {
    return (place.kind ??= kinds[this.#choose(kinds.length)] ?? "undefined");
  }

  equals(unknown: Unknown, value: Literal): boolean {
    if (unknown.is === undefined && !unknown.isNot.has(value)) {
      if (this.#choose(2) === 0) unknown.is = value;
      else unknown.isNot.add(value);
    }
    return unknown.is === value;
  }

  succeeded(step: Step): boolean {
    return (step.succeeded ??= this.#choose(2) === 0);
  }

  #choose(count: number): number {
    if (this.#asked === this.#answers.length) {
      for (let other = count - 1; other > 0; other--) this.#postpone([...this.#answers, other]);
      this.#answers.push(0);
    }
    return this.#answers[this.#asked++] ?? 0;
  }
}

/** Runs a ladder once for every way through it. */
export function explore<T>(ladder: t.Node, run: (trace: Trace) => T): T[] {
  const found: T[] = [];
  const pending: number[][] = [[]];
  for (let answers; (answers = pending.pop()) !== undefined;) {
    if (found.length > MOST_TRACES) throw new Unsupported("it has too many branches");
    found.push(run(new Trace(answers, (other) => pending.push(other))));
  }
  return found;
}

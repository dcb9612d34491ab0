import type * as t from "@babel/types";
import type { Literal } from "../../../../src/model/model.ts";
import type { Choose } from "../../../../src/read/javascript/interpreter.ts";
import type { Absence } from "../sketch.ts";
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
  readonly #choose: Choose;

  constructor(choose: Choose) {
    this.#choose = choose;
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
}

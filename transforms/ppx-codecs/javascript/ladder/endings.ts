import { Unsupported } from "../../../../src/findings/unsupported.ts";
import { okTag } from "../era.ts";
import { type Sketch } from "../sketch.ts";
import { isLibraryError, passesOn } from "./failures.ts";
import type { Ladder } from "./run.ts";
import { Shapes } from "./shapes.ts";
import type { Term } from "./terms.ts";
import type { Trace } from "./trace.ts";

/** What one way through a ladder gives. */
export interface Ending {
  readonly trace: Trace;
  readonly term: Term;
}

/** The ways that succeed are all that a decoder accepts. The others must only report an error. */
export function decoderOf(ladder: Ladder, endings: readonly Ending[]): Sketch {
  const successes = endings.flatMap(({ trace, term }) => {
    const value = valueIn(ladder, term);
    return value ? [{ trace, value }] : [];
  });
  const sites = new Set(successes.flatMap(({ trace }) => trace.steps.map(({ site }) => site)));
  let readsAll = false;
  for (const { trace, term } of endings.filter((it) => !valueIn(ladder, it.term))) {
    const { steps } = trace;
    const failed = steps.find((step) => step.succeeded !== true);
    const isFamiliar = isLibraryError(ladder, term) || (failed && passesOn(ladder, term, failed));
    if (!isFamiliar || !steps.every(({ site }) => sites.has(site))) {
      throw new Unsupported("it fails in a way of its own, which would be lost");
    }
    readsAll ||=
      failed !== undefined &&
      steps.slice(steps.indexOf(failed) + 1).some(({ place }) => place.parent === trace.input);
  }
  const sketches = successes.map(({ trace, value }) => {
    if (trace.steps.some((step) => !step.succeeded)) {
      throw new Unsupported("it can succeed although one of its parts has failed");
    }
    const shapes = new Shapes(ladder, trace);
    const sketch = shapes.variant(value) ?? shapes.of(value, trace.input);
    shapes.finish();
    return sketch;
  });
  const [first] = sketches;
  if (first?.kind === "record" && sketches.length === 1) return { ...first, readsAll };
  if (first && sketches.length === 1) return first;
  const cases = sketches.flatMap((it) =>
    it.kind === "variant" && first?.kind === "variant" && it.form === first.form ? it.cases : [],
  );
  if (first?.kind !== "variant" || new Set(cases.map(({ tag }) => tag)).size !== sketches.length) {
    throw new Unsupported("what it accepts is not one record, tuple or variant");
  }
  return { ...first, cases };
}

/** What is in a result, if it is `Ok`. */
function valueIn({ numericTags }: Ladder, term: Term): Term | undefined {
  if (term.kind === "result") return term.step.succeeded ? { ...term, kind: "outcome" } : undefined;
  if (term.kind !== "object" || term.entries.size !== 2) return undefined;
  const tag = term.entries.get("TAG");
  return tag?.kind === "constant" && tag.value === okTag(numericTags)
    ? term.entries.get("_0")
    : undefined;
}

import { Unsupported } from "../../../../src/findings/unsupported.ts";
import { explore } from "../../../../src/read/javascript/interpreter.ts";
import type { Layout, Sketch, VariantSketch } from "../sketch.ts";
import { apply, sketchOfCall } from "./calls.ts";
import { decoderOf, type Ending } from "./endings.ts";
import { Interpreter } from "./interpreter.ts";
import { ReadOfUndefined, unfamiliar, type Ladder, type Run } from "./run.ts";
import { Shapes } from "./shapes.ts";
import { isFunctionTerm, type FunctionTerm, type Term, type Variables } from "./terms.ts";
import { Place, Trace } from "./trace.ts";

/** Calls the function that is being read. */
export type Start = (run: Run, input: Term) => Term;

/** Far more than a record of a thousand fields has. */
const MOST_TRACES = 5000;

/** Deeper than any type that a person writes. A closure can be handed itself. */
const MOST_NESTED_TYPES = 30;

/**
 * Reads a decoder or an encoder by following every way through it. So a sketch holds for what the
 * code does now, however a compiler has arranged it, and whoever has edited it since.
 */
export function read(ladder: Ladder, start: Start, depth = 0): Sketch {
  const endings = follow(
    ladder,
    (run) => start(run, { kind: "place", place: run.trace.input }),
    depth,
  );
  if (ladder.direction === "decode") return decoderOf(ladder, endings);
  const [{ trace, term }] = endings;
  const shapes = new Shapes(ladder, trace);
  const sketch = shapes.of(term, trace.input);
  shapes.finish();
  return sketch;
}

/** Reads a function that is passed as an argument. */
export function readArgument(ladder: Ladder, fn: FunctionTerm): Sketch {
  const [sketch] = explore(MOST_TRACES, (it) => interpreter(ladder, new Trace(it), 0).sketchOf(fn));
  if (sketch === undefined) throw unfamiliar(ladder, ladder.node);
  return sketch;
}

/** An encoder does not show which values it takes, so it is run on those that its decoder gives. */
export function readWriterOf(ladder: Ladder, start: Start, variant: VariantSketch): Sketch {
  const cases = variant.cases.map((it) => {
    const places = it.parts.map(() => new Place());
    const [{ trace, term }] = follow(ladder, (run) => start(run, valueOf(it.layout, places)), 0);
    const [tag, ...items] = term.kind === "array" ? term.items : [term];
    const isSame =
      tag?.kind === "constant" && tag.value === it.tag && items.length === places.length;
    if (!isSame || (term.kind === "array") !== (variant.form === "array")) {
      throw new Unsupported(`it does not write ${JSON.stringify(it.tag)} as it is read`);
    }
    const shapes = new Shapes(ladder, trace);
    const parts = items.map((item, index) => shapes.of(item, places[index] ?? new Place()));
    shapes.finish();
    return { ...it, parts };
  });
  return { ...variant, cases };
}

function valueOf(layout: Layout, places: readonly Place[]): Term {
  switch (layout.kind) {
    case "part":
      return { kind: "place", place: places[layout.index] ?? new Place() };
    case "constant":
      return { kind: "constant", value: layout.value };
    case "array":
      return { kind: "array", items: layout.items.map((it) => valueOf(it, places)) };
    case "object": {
      const entries = layout.entries.map(([key, it]) => [key, valueOf(it, places)] as const);
      return { kind: "object", spreads: [], entries: new Map(entries) };
    }
  }
}

function follow(ladder: Ladder, begin: (run: Run) => Term, depth: number): [Ending, ...Ending[]] {
  const [first, ...others] = explore(MOST_TRACES, (choose): Ending[] => {
    const trace = new Trace(choose);
    try {
      const term = begin(interpreter(ladder, trace, depth));
      if (term.kind === "result") trace.succeeded(term.step);
      for (const site of trace.unused.values()) throw unfamiliar(ladder, site);
      return [{ trace, term }];
    } catch (thrown) {
      if (thrown instanceof ReadOfUndefined) return [];
      throw thrown;
    }
  }).flat();
  if (first === undefined) throw unfamiliar(ladder, ladder.node);
  return [first, ...others];
}

function interpreter(ladder: Ladder, trace: Trace, depth: number): Run {
  if (depth > MOST_NESTED_TYPES) throw unfamiliar(ladder, ladder.node);
  const run: Run = new Interpreter(ladder, trace, (fn) => {
    if (fn.kind !== "closure") return sketchOfCall(run, fn, undefined, ladder.node);
    const closure = withoutInput(run, fn);
    return read(ladder, (inner, input) => apply(inner, closure, [input], fn.node), depth + 1);
  });
  return run;
}

/** A function that is read apart may use the functions around it, but nothing of the input there. */
function withoutInput({ ladder, trace }: Run, fn: FunctionTerm & { kind: "closure" }): Term {
  const { script } = ladder;
  for (const [binding, term] of trace.unused.size > 0 ? fn.variables : []) {
    const isUsed = script.references(binding).some((it) => script.ancestors(it).includes(fn.node));
    if (isUsed && term.kind === "outer") trace.unused.delete(term);
  }
  const copies = new Map<Variables, Variables>();
  const functionsIn = (variables: Variables): Variables => {
    const known = copies.get(variables);
    if (known) return known;
    const copy: Variables = new Map();
    copies.set(variables, copy);
    for (const [binding, term] of variables)
      if (isFunctionTerm(term)) copy.set(binding, apart(term));
    return copy;
  };
  const apart = (term: Term): Term => {
    if (term.kind === "closure") return { ...term, variables: functionsIn(term.variables) };
    if (term.kind !== "outer") return term;
    return {
      ...term,
      stages: term.stages.map(({ curry, args }) => ({ curry, args: args.map(apart) })),
    };
  };
  return apart(fn);
}

import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { isPlainFunction, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Direction } from "../../../src/model/model.ts";
import type { Definition as Planned } from "../../../src/plan/javascript/definition.ts";
import { arePartners, signatureOf, type Coder, type Signature } from "./coders.ts";
import { apply } from "./ladder/calls.ts";
import { wording } from "./ladder/failures.ts";
import { read, readWriterOf, type Start } from "./ladder/read.ts";
import type { FunctionTerm, Term } from "./ladder/terms.ts";
import type { Migrator } from "./migrator.ts";
import { mirror } from "./mirror.ts";
import { holds, type Sketch } from "./sketch.ts";

/** The functions of one annotated type, which become one codec. */
export interface Definition {
  readonly script: Script;
  /** In the order of the file. */
  readonly coders: readonly [Coder, ...Coder[]];
  /** That of the first coder. The codec takes its place. */
  readonly statement: t.Node;
  readonly signature: Signature;
  readonly sketch: Sketch;
  /** What the planner is told of it. Undefined for one that has to stay. */
  codec?: Planned | undefined;
}

/** A generated function that stays as it is. */
export interface Refusal {
  readonly coders: readonly [Coder, ...Coder[]];
  readonly obstacle: Unsupported;
}

export interface Readings {
  readonly definitions: Definition[];
  readonly refusals: Refusal[];
  /** Encoders that do not mirror their decoders. They are treated as the user's own. */
  readonly strays: { readonly coder: Coder; readonly reason: string }[];
}

/** Reads the coders of one file. One that is neither readable nor a ladder was written by hand. */
export function readDefinitions(migrator: Migrator, coders: readonly Coder[]): Readings {
  const found: Readings = { definitions: [], refusals: [], strays: [] };
  const encoders = new Set(coders.filter((it) => it.direction === "encode"));
  for (const decoder of coders.filter((it) => it.direction === "decode")) {
    const encoder = [...encoders].find((it) => arePartners(it, decoder));
    if (encoder) encoders.delete(encoder);
    const reading = attempt(() => readCoder(migrator, decoder));
    if (reading instanceof Unsupported) {
      if (isLadder(migrator, decoder))
        found.refusals.push({ coders: inOrder(decoder, encoder), obstacle: reading });
      continue;
    }
    const both = encoder && attempt(() => withEncoder(migrator, reading, encoder));
    if (encoder && both instanceof Unsupported)
      found.strays.push({ coder: encoder, reason: both.message });
    found.definitions.push(both && !(both instanceof Unsupported) ? both : reading);
  }
  for (const encoder of encoders) {
    const reading = attempt(() => readCoder(migrator, encoder));
    // Without a decoder, nothing shows which values an inlined encoder is given.
    if (reading instanceof Unsupported || holds(reading.sketch, (it) => it.kind === "inlined"))
      continue;
    found.definitions.push(reading);
  }
  found.definitions.sort((a, b) => rangeOf(a.statement).start - rangeOf(b.statement).start);
  return found;
}

export function directionsOf({ coders }: Pick<Definition, "coders">): Direction[] {
  return coders.map((coder) => coder.direction);
}

function inOrder(coder: Coder, other: Coder | undefined): [Coder, ...Coder[]] {
  if (other === undefined) return [coder];
  return rangeOf(coder.statement).start < rangeOf(other.statement).start
    ? [coder, other]
    : [other, coder];
}

function isLadder({ users }: Migrator, { script, value }: Coder): boolean {
  const raises = new RegExp(`\\berror\\([^,]*,\\s*["'](?:${wording.source})["']`);
  return users.users.includes(script) && raises.test(script.slice(value));
}

function readCoder(migrator: Migrator, coder: Coder): Definition {
  const { script, statement, value, direction } = coder;
  const { signature, start } = entryOf(migrator, coder);
  const sketch = read(migrator.ladder(script, value, direction), start);
  const callee = sketch.kind === "call" && migrator.coderAt(script, sketch.callee);
  if (!callee && (sketch.kind === "call" || !migrator.users.users.includes(script))) {
    throw new Unsupported("it is made of nothing of the library's");
  }
  return { script, coders: [coder], statement, signature, sketch };
}

function withEncoder(migrator: Migrator, decoder: Definition, encoder: Coder): Definition {
  const { signature, start } = entryOf(migrator, encoder);
  const ladder = migrator.ladder(encoder.script, encoder.value, "encode");
  const written =
    decoder.sketch.kind === "variant"
      ? readWriterOf(ladder, start, decoder.sketch)
      : read(ladder, start);
  const sketch = mirror(decoder.sketch, written);
  const isAlike =
    signature.parameters.length === decoder.signature.parameters.length &&
    signature.staged === decoder.signature.staged;
  const isAlias = decoder.sketch.kind === "call" && ["call", "inlined"].includes(written.kind);
  if (!isAlike || (sketch.kind === "pair" && !isAlias)) {
    throw new Unsupported("it writes another shape, other keys, or keys in another order");
  }
  const coders = inOrder(decoder.coders[0], encoder);
  return { ...decoder, coders, statement: coders[0].statement, sketch };
}

function entryOf(migrator: Migrator, coder: Coder): { signature: Signature; start: Start } {
  const { value } = coder;
  const signature = signatureOf(migrator.users, coder);
  if (!signature) throw new Unsupported("its parameters are not those that a PPX gives it");
  const fn: FunctionTerm = isPlainFunction(value)
    ? { kind: "closure", node: value, variables: new Map() }
    : { kind: "outer", node: value, stages: [] };
  const parameters = signature.parameters.map((_, index): Term => ({ kind: "parameter", index }));
  const start: Start = (run, input) =>
    signature.staged
      ? apply(run, apply(run, fn, parameters, value), [input], value)
      : apply(run, fn, [...parameters, input], value);
  return { signature, start };
}

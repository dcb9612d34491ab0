import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import type { Contender } from "./contender.ts";
import { floor } from "./floor.ts";
import { brokenUsers, completeUsers, COUNT, shapes, users } from "./inputs.ts";
import { sury, valibot, zod } from "./peers.ts";
import { declarative, reader } from "./recodec.ts";

export interface Measurement {
  /** Nanoseconds for each record, by workload. */
  readonly times: Partial<Record<Workload, number>>;
  readonly sharesArrays: boolean;
}
export type Workload = "decode" | "complete" | "long" | "variants" | "encode" | "failure" | "first";

const WARM_UP_MS = 100;
const MEASURE_MS = 150;
const LONG = 10 * COUNT;
const FIRST_USES = 20;

const builtIn = new Map<string, () => Contender>([
  ["recodec", () => declarative("hot")],
  ["interpreter", () => declarative("never")],
  ["reader", reader],
  ["floor", floor],
  ["zod", zod],
  ["valibot", valibot],
  ["sury", () => sury("shares")],
  ["sury-copying", () => sury("copies")],
]);

/** The fastest run, as other processes can only add to a time. `run` must give `count` results. */
function fastest(count: number, run: () => unknown): number {
  const once = () => {
    const start = performance.now();
    const results = run();
    const elapsed = performance.now() - start;
    if (!Array.isArray(results) || results.length !== count) throw new Error("A wrong result");
    return elapsed;
  };
  for (let spent = 0; spent < WARM_UP_MS;) spent += once();
  let best = Infinity;
  for (let spent = 0, runs = 0; spent < MEASURE_MS || runs < 3; runs++) {
    const elapsed = once();
    spent += elapsed;
    best = Math.min(best, elapsed);
  }
  return (best * 1e6) / count;
}

/** Fails unless the contender gives new records with just the declared fields. */
function sharesArrays(contender: Contender): boolean {
  const [user] = completeUsers();
  const input: Record<string, unknown> = Object.assign({ unknown: true }, user);
  const [output] = Object(contender.users([input]));
  assert.deepEqual({ ...output }, user);
  assert.equal(input.unknown, true);
  return output.tags === input.tags;
}

function measure(contender: Contender): Measurement["times"] {
  const [some, complete, long, broken] = [users(), completeUsers(), users(LONG), brokenUsers()];
  const variants = shapes(contender.shapeForm ?? "tagged");
  const few = users(FIRST_USES);
  const { firstUse, encoder, shapes: readShapes } = contender;
  return {
    decode: fastest(COUNT, () => contender.users(some)),
    complete: fastest(COUNT, () => contender.users(complete)),
    long: fastest(LONG, () => contender.users(long)),
    variants: readShapes && fastest(COUNT, () => readShapes(variants)),
    encode: encoder && fastest(COUNT, encoder(some)),
    failure: fastest(COUNT, () => broken.filter((json) => contender.rejects(json))),
    first: firstUse && fastest(FIRST_USES, () => few.map((json) => firstUse(json))),
  };
}

// The name of a contender above, or the path of a module that is one.
const target = process.argv[2] ?? "";
const contender: Contender = builtIn.get(target)?.() ?? (await import(pathToFileURL(target).href));
const times = measure(contender);
// Last, as an input of another shape would slow the engine down.
console.log(JSON.stringify({ times, sharesArrays: sharesArrays(contender) }));

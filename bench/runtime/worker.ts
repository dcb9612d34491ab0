import { createRequire } from "node:module";
import type { Contender } from "./contender.ts";
import { brokenUsers, completeUsers, COUNT, shapes, users } from "./inputs.ts";
import { sury, valibot, zod } from "./peers.ts";
import { declarative, reader } from "./recodec.ts";

/** Nanoseconds for each record, by workload. */
export type Timings = Partial<Record<Workload, number>>;
export type Workload = "decode" | "complete" | "long" | "variants" | "encode" | "failure" | "first";

const WARM_UP_MS = 100;
const MEASURE_MS = 150;
const LONG = 10 * COUNT;
const FIRST_USES = 20;

const builtIn = new Map<string, () => Contender>([
  ["recodec", () => declarative("hot")],
  ["interpreter", () => declarative("never")],
  ["reader", reader],
  ["zod", zod],
  ["valibot", valibot],
  ["sury", sury],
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

function measure(contender: Contender): Timings {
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

// The name of a contender above, or the path of a compiled ReScript module that is one.
const target = process.argv[2] ?? "";
const contender: Contender = builtIn.get(target)?.() ?? createRequire(import.meta.url)(target);
console.log(JSON.stringify(measure(contender)));

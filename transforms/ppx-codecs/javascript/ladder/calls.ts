import type * as t from "@babel/types";
import type { Stage } from "../../../../src/languages/javascript/standard-library.ts";
import { arities } from "../../functions.ts";
import { functionAt } from "../library.ts";
import type { Sketch } from "../sketch.ts";
import { intrinsics, nameOf } from "./intrinsics.ts";
import { unfamiliar, type Run } from "./run.ts";
import { isFunctionTerm, type FunctionTerm, type Term } from "./terms.ts";

/** Calls a function, or an intrinsic by its name. */
export function apply(
  run: Run,
  fn: Term | string,
  args: readonly Term[],
  site: t.Node,
  curry?: t.Node,
): Term {
  const name = typeof fn === "string" ? fn : nameOf(run, fn);
  const intrinsic = intrinsics.get(name ?? "");
  const earlier = typeof fn !== "string" && fn.kind === "outer" ? fn.stages : [];
  const all = [...earlier.flatMap((stage) => stage.args), ...args];
  const isCurried = name === "unsafeMergeObjectsCurried" && all.length === 1;
  if (typeof fn !== "string") run.trace.unused.delete(fn);
  if (intrinsic && !isCurried) {
    const [arity, implementation] = intrinsic;
    const term = all.length === arity ? implementation(run, all, site) : undefined;
    if (term) return term;
    throw unfamiliar(run.ladder, site);
  }
  if (typeof fn === "string" || !isFunctionTerm(fn)) throw unfamiliar(run.ladder, site);
  if (fn.kind === "closure") return run.enter(fn, args);
  const [first, ...rest] = args;
  if (fn.kind === "outer" && first && /^curry\._\d$/.test(name ?? "")) {
    return apply(run, first, rest, site, fn.node);
  }

  const last = args.at(-1);
  if (last?.kind === "place") {
    const sketch = sketchOfCall(run, fn, { curry, args: args.slice(0, -1) }, site);
    const step = { site, sketch, place: last.place };
    run.trace.steps.push(step);
    return { kind: run.ladder.direction === "decode" ? "result" : "outcome", step };
  }
  if (fn.kind !== "outer" || args.length === 0) throw unfamiliar(run.ladder, site);
  const partial: Term = { ...fn, stages: [...earlier, { curry, args }] };
  run.trace.unused.set(partial, site);
  return partial;
}

/** What a function does with the value, given the last call before it. Without one, it was only named. */
export function sketchOfCall(
  run: Run,
  fn: Exclude<FunctionTerm, { kind: "closure" }>,
  last: Stage<Term> | undefined,
  site: t.Node,
): Sketch {
  const { ladder } = run;
  const { users, script, direction } = ladder;
  run.trace.unused.delete(fn);
  if (fn.kind === "parameter") {
    if (last?.args.length) throw unfamiliar(ladder, site);
    return fn;
  }
  const calls =
    last || fn.stages.length > 0 ? [...fn.stages, last ?? { curry: undefined, args: [] }] : [];
  const stages = calls.map(({ curry, args }) => ({
    curry,
    args: args.map((arg) => {
      if (!isFunctionTerm(arg)) throw unfamiliar(ladder, site);
      return run.sketchOf(arg);
    }),
  }));
  const member = ladder.namesCoder(fn.node) ? undefined : users.member(script, fn.node);
  if (member === undefined) return { kind: "call", direction, callee: fn.node, stages };
  const known = functionAt(member);
  const args = stages.flatMap((stage) => stage.args);
  const isWhole = known?.direction === direction && args.length === arities[known.builtin];
  if (!isWhole || stages.slice(0, -1).some(({ curry }) => !curry)) throw unfamiliar(ladder, site);
  return { kind: "builtin", name: known.builtin, args };
}

import { capturedName } from "../../../src/languages/rescript/capture.ts";
import { standsAlone } from "../../../src/languages/rescript/disambiguation.ts";
import { tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import type { Expression, Node } from "../../../src/languages/rescript/syntax.ts";
import { findAll } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Member, Model } from "../../../src/model/model.ts";
import { GIVEN_KEY } from "../../../src/read/rescript/evaluation/path-run.ts";
import { giveUp, variablesIn, type Place } from "../../../src/read/rescript/evaluation/values.ts";
import { shapeEnding, shapeModel, type LeafReader } from "../../../src/read/rescript/shapes.ts";
import { isSamePath, within, type Step } from "../../../src/simplify/construction.ts";
import { onlyRaises, type OwnError } from "./checks.ts";
import { sourcePathOf, type Reading, type Success } from "./reading.ts";

/**
 * Code that reads keys of a dictionary, and only lays the values out. `guards` have tested some keys
 * before it. Where each read tests for the dictionary itself, `error` is what they all raise for none.
 */
export function objectOf(
  reading: Reading,
  path: readonly Step[],
  { run, guards }: Success,
  place: Place,
): { model: Model; error: OwnError | undefined } {
  const { w } = reading;
  const refusals: (OwnError | undefined)[] = [];
  const leaves: Node[] = [];
  const untested = new Set(guards);
  const modelOf = (node: Expression): Model => {
    const leaf = reading.explore(
      (it) => it.evaluate({ ...place, node }),
      [...run.known, ...run.facts],
    );
    const member = sourcePathOf(leaf).slice(0, path.length + 1);
    const [key] = within(path, { path: member })?.path ?? [];
    const earlier = guards.filter((it) => within(member, it.fact));
    for (const it of earlier) untested.delete(it);
    leaves.push(node);
    const [test] = leaf.guards.filter((it) => isSamePath(it.fact.path, path));
    const own = leaf.guards.filter((it) => it !== test);
    refusals.push(test && (test.error ?? giveUp()));
    if (typeof key !== "string" || key === GIVEN_KEY) return giveUp();
    return {
      kind: "at",
      path: [key],
      item: reading.model(member, { ...leaf, guards: [...earlier, ...own] }),
    };
  };
  const liftedAmong: LeafReader["liftedAmong"] = (placed, isOrdered) => {
    const models = placed.map((it) => it.model);
    // The compiler lifts a part that needs statements, as a `switch` does, out in front of the others.
    const mayMove =
      placed.length > 1 &&
      placed.some((it) => findAll(it.code, "switch", "block", "if").length > 0);
    return (mayMove || (!isOrdered && guards.length > 0)) && !onlyRaises(models) ? undefined : [];
  };
  const readsInput = (node: Expression): boolean =>
    variablesIn(w.names, { ...place, node }).length > 0;
  const model = shapeModel(
    { w, type: resultTypeOf(reading, place.node), readsInput, modelOf, liftedAmong },
    place.node,
    run.from,
  );
  if (model?.kind !== "object" || untested.size > 0) return giveUp();
  // The tests before it raised one error before any member's own code ran, which must therefore come last.
  const errors = new Set(guards.map((it) => it.error?.text ?? giveUp()));
  const [error] = errors;
  const isTest = (it: Member): boolean => onlyRaises([it.model], error);
  if (errors.size > 1 || (error !== undefined && !model.members.slice(0, -1).every(isTest)))
    return giveUp();
  const isSettled = (use: Node): boolean =>
    use.start < (run.from?.start ?? 0) || leaves.some((it) => contains(it, use));
  const isOpened = findAll(place.node, "identifier", "construct", "recordField").some((it) => {
    const open = w.names.openedBy(w.file, it);
    return open && contains(place.node, open) && !isSettled(it);
  });
  const captured = capturedName(w.names, place, { file: w.file, node: run.root }, isSettled);
  if (captured || isOpened || new Set(refusals.map((it) => it?.text)).size > 1) return giveUp();
  return { model: { ...model, anyInput: false }, error: refusals[0] };
}

/** The type that was written for the decoder's result, which that code has to be. */
function resultTypeOf(reading: Reading, code: Expression): Node | undefined {
  const { w } = reading;
  const { lambda, binding } = reading.decoder;
  const shape = shapeEnding(w, code) ?? code;
  const type =
    lambda.returnType ?? (binding.type?.kind === "functionType" ? binding.type.result : undefined);
  if (tailsOf(lambda.body).includes(shape)) return type;
  return standsAlone(w.names, w.file, shape) ? undefined : giveUp();
}

import { applicationOf, core } from "../../../languages/rescript/application.ts";
import type { Expression } from "../../../languages/rescript/syntax.ts";
import { is } from "../../../languages/rescript/tree.ts";
import type { Interpreter } from "./interpreter.ts";
import { getterOf } from "./standard.ts";
import { readsInput, type Place } from "./values.ts";

/**
 * The compiler keeps plain calls in order, unless it inlines the function that they are given to.
 * `isSorted` is for the fields of a record, in the order of its type.
 */
export function runInOrder(
  run: Interpreter,
  place: Place,
  operands: readonly Expression[],
  isSorted = false,
): boolean {
  const whole = core(place.node);
  const callee = whole.kind === "call" && run.names.resolve(place.file, core(whole.callee));
  const isGiven =
    callee && callee.kind === "definition" && callee.node.parent?.kind === "parameter";
  const isPlainCall = (it: Expression): boolean => {
    const { args } = applicationOf(it);
    const isFlat = ({ value }: { value: Expression }): boolean =>
      is(core(value), "identifier", "function") ||
      /^(un)?checked$/.test(getterOf(run, { ...place, node: applicationOf(value).callee }) ?? "") ||
      !readsInput(run.names, { ...place, node: value });
    return args.length > 0 && args.every(isFlat);
  };
  const keepsOrder = isSorted || isGiven || is(whole, "tuple", "construct", "polyVariant");
  return keepsOrder && operands.every(isPlainCall);
}

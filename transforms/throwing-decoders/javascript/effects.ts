// The effects of a model, and of the user's code where it may run decoders.
import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { EffectsAnalysis, worstOf } from "../../../src/languages/javascript/effects.ts";
import { descendants } from "../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../src/model/acceptance.ts";
import type { Effects, Model } from "../../../src/model/model.ts";
import { partsOf, reaches } from "../../../src/model/properties.ts";
import { valueTypeOf } from "../../../src/model/values.ts";
import type { Translator } from "./translator.ts";

function effectsAt(model: Model): Effects {
  if (model.kind === "reference" || model.kind === "withError" || !("code" in model)) return "pure";
  return model.effects ?? "impure";
}

export function hasEffects(model: Model): boolean {
  return reaches(model, (node) => effectsAt(node) === "impure", true);
}

/** Whether an exception may come out of `decode`. With `own`, or out of `decodeOrThrow` unconverted. */
export function mayThrow(model: Model, own: boolean, seen = new Set<Model>()): boolean {
  if (seen.has(model)) return false;
  seen.add(model);
  const inner = (item: Model): boolean => mayThrow(item, own, seen);
  if (model.kind === "reference")
    return model.target.model === undefined || inner(model.target.model);
  if (model.kind === "fromGuard" || (model.kind === "reader" && model.catches)) return own;
  if (isWrapper(model, "catching")) return false;
  const carriesError =
    model.kind === "withError" || ("loose" in model && model.loose === "unchecked");
  return effectsAt(model) !== "pure" || (own && carriesError) || partsOf(model).some(inner);
}

/** What calling the function that an expression gives, with the value of `item`, may do. */
export function effectsOfCallback(from: Translator, callback: t.Node, item?: Model): Effects {
  const seesAnyJson = !item || givesAnyJson(item);
  return analysisOf(from, callback, new Map(), seesAnyJson).ofCall(from.script, callback, [
    item ? valueTypeOf(item) : "data",
  ]);
}

/** What running a piece of code may do. `values` are the parts of it that a model now gives. */
export function effectsOfCode(
  from: Translator,
  root: t.Node,
  values: ReadonlyMap<t.Node, Model> = new Map(),
): Effects {
  const seesAnyJson = [...values.values()].some(givesAnyJson);
  return analysisOf(from, root, values, seesAnyJson).ofCode(from.script, root);
}

/** Whether some part of a model's value was not checked. */
function givesAnyJson(model: Model): boolean {
  const passesOn = (node: Model): boolean =>
    isWrapper(node, "keepUnknown") ||
    (node.kind === "primitive" && (node.name === "json" || node.name === "unchecked"));
  return reaches(model, passesOn, true);
}

function analysisOf(
  from: Translator,
  root: t.Node,
  values: ReadonlyMap<t.Node, Model>,
  seesAnyJson: boolean,
): EffectsAnalysis {
  const { catalogue, decisions, errors } = from.round;
  const applied = new Map<t.Node, Model>();
  for (const node of descendants(root, (it) => !values.has(it))) {
    const application = values.has(node) ? undefined : catalogue.applicationOf(from.script, node);
    const model = application && attempt(() => from.applied(application));
    if (model && !(model instanceof Unsupported)) applied.set(node, model);
  }
  const analysis: EffectsAnalysis = new EffectsAnalysis(catalogue.symbols.everywhere, {
    types: new Map([...applied, ...values].map(([node, model]) => [node, valueTypeOf(model)])),
    seesAnyJson: seesAnyJson || [...applied.values()].some(givesAnyJson),
    effectsAt(script, node) {
      if (values.has(node)) return "pure";
      const application = catalogue.applicationOf(script, node);
      if (application) {
        const model = applied.get(node);
        if (!model || hasEffects(model)) return "impure";
        const throws =
          mayThrow(model, true) ||
          !!application.formatter ||
          errors.isExactFor(script, application);
        return worstOf([throws ? "throws" : "pure", analysis.ofCode(script, application.input)]);
      }
      const thrown = node.type === "ThrowStatement" ? node.argument : undefined;
      const becomesFailure =
        thrown?.type === "NewExpression" &&
        errors.replacesClass(script, thrown.callee) &&
        !decisions.stays(script, node);
      return becomesFailure ? "pure" : undefined;
    },
  });
  return analysis;
}

import type * as t from "@babel/types";
import { EffectsAnalysis } from "../../../../src/languages/javascript/effects.ts";
import { areEvaluatedFirst } from "../../../../src/languages/javascript/evaluation.ts";
import { asBody } from "../../../../src/languages/javascript/holes.ts";
import { descendants, keyOf } from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import {
  pipe,
  primitive,
  wrap,
  type ComputedModel,
  type Model,
} from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { valueTypeOf } from "../../../../src/model/values.ts";
import { keepsType } from "../../../../src/read/javascript/facts.ts";
import { changesObject } from "../../../../src/read/javascript/functions.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import { mapped, parameterName, returnsSomething } from "../callbacks.ts";
import { effectsOfCode } from "../effects.ts";
import type { Translator } from "../translator.ts";
import { mayStandAt } from "./expected-types.ts";
import type { Flow } from "./flow.ts";
import { giveUp } from "./input.ts";
import { dependsOnContext, hasDeclaredResult, leavesOf } from "./literals.ts";
import { mappingOf, readingOf } from "./reading.ts";
import type { Step } from "./steps.ts";
import { decodingOf, keyedValueOf } from "./values.ts";

/** The user's computation on one decoded value, or on one part of the input. */
export function computed(
  flow: Flow,
  node: t.Node,
): { path: Path; computes: boolean; apply: (before: Model | undefined) => Model } {
  const { names } = flow;
  const { from } = names;
  const isDecoding = (it: t.Node): boolean => {
    const application = from.catalogue.applicationOf(from.script, mappingOf(from, it)?.items ?? it);
    return !!application && !!names.pathOf(application.input) && !!readingOf(from, it);
  };
  const [call, other] = descendants(node, (it) => !isDecoding(it)).filter(isDecoding);
  if (other || (call && !areEvaluatedFirst(from.script, node, [call]))) giveUp();
  const decoding = call && stepOfCall(flow, call);
  // A decoder that is run in a callback would have to throw.
  const runs = (it: t.Node): boolean => !!from.catalogue.applicationOf(from.script, it);
  if (
    names.subject.definition &&
    !names.subject.definition.library &&
    descendants(node, (it) => it !== call).some((it) => it !== call && runs(it))
  )
    giveUp();
  // Code that changes the input stays in plain sight, outside the codec.
  if (!call && descendants(node).some((it) => changesObject(from.script, it))) giveUp();
  const mentions = call ? [] : names.mentionsIn(node);
  const path = decoding?.path ?? mentions[0]?.path ?? giveUp();
  if (!mentions.every((it) => samePath(it.path, path))) giveUp();
  const replaced = call ? [call] : mentions.map((it) => it.node);
  const [first = node] = replaced;
  const name = call
    ? parameterName(path.at(-1), [node], replaced)
    : names.nameFor(path, [node], replaced);
  flow.shared.imprecise ||=
    hasDeclaredResult(from, names.subject.fn) && leavesOf(node).some(dependsOnContext);
  const body = names.carry(node, new Map(replaced.map((it) => [it, name])));
  const apply = (before: Model | undefined): Model => {
    const item = decoding
      ? decoding.apply(before)
      : (before ?? wrap("evenIfAbsent", primitive("json")));
    const changesType =
      !call && from.script.typescript && (names.loose || (before && !keepsType(item)));
    if (changesType && !replaced.every((it) => mayStandAt(from, it, item))) giveUp();
    // What was computed from `any` had that type too.
    flow.shared.imprecise ||= !!changesType && node.type !== "NewExpression";
    const values = new Map(replaced.map((it) => [it, item]));
    const projected = projection(item, node, first);
    if (projected) return projected;
    if (!call && !before && node.type === "CallExpression") {
      // Nothing has checked the value, so the call is what does, and what it throws is the failure.
      return {
        kind: "fromGuard",
        code: Code.fn([name], body),
        effects: effectsOfCode(from, node, values),
      };
    }
    const isCall =
      node.type === "CallExpression" && node.arguments.length === 1 && node.arguments[0] === first;
    const callee =
      isCall && node.callee.type === "Identifier" && !node.typeParameters ? node.callee : undefined;
    const isNamed = callee && !from.isDecoder(callee) && !from.catalogue.use(from.script, callee);
    if (isNamed && from.canHoist(callee, names.subject.fn)) return mapped(from, item, callee);
    return {
      kind: "map",
      item,
      code: Code.fn([name], asBody(from.script, node, body)),
      gives: scalarOf(from, node, values),
      neverNone: returnsSomething(from, node, values),
      effects: effectsOfCode(from, node, values),
    };
  };
  return { path, computes: !call, apply };
}

/** What a call of a decoder does, which the flow does not hold yet. */
function stepOfCall(flow: Flow, call: t.Node): Pick<Step, "path" | "apply"> | undefined {
  const keyed = flow.firstOf(
    () => {
      const value = keyedValueOf(flow, call) ?? giveUp();
      if (value.kind === "input")
        return { path: value.path, apply: (before?: Model) => before ?? giveUp() };
      return value.kind === "result" && flow.steps.pop() === value.step ? value.step : giveUp();
    },
    () => undefined,
  );
  const decoding = keyed ? undefined : decodingOf(flow, call);
  return keyed ?? (decoding && { path: decoding.path, apply: (it) => pipe(it, decoding.model) });
}

function scalarOf(
  from: Translator,
  node: t.Node,
  values: ReadonlyMap<t.Node, Model>,
): ComputedModel["gives"] {
  const types = new Map([...values].map(([it, model]) => [it, valueTypeOf(model)]));
  const type = new EffectsAnalysis(from.origins, { types }).typeOf(from.script, node);
  return type === "string" || type === "number" || type === "boolean" ? type : undefined;
}

/** `record({ a: record({ b: string }) })(json).a.b` only reads a nested key. */
function projection(model: Model, node: t.Node, whole: t.Node): Model | undefined {
  if (node === whole) return model;
  if (node.type !== "MemberExpression") return undefined;
  const owner = projection(model, node.object, whole);
  const isPath = owner && owner.kind === "at" && !owner.loose;
  const object = isPath ? owner.item : owner;
  if (!object || object.kind !== "object" || object.anyInput || object.loose) return undefined;
  const [only, second] = object.members;
  if (
    !only?.key ||
    second ||
    only.name !== keyOf(node) ||
    isWrapper(resolved(only.model), "ifDefined")
  )
    return undefined;
  return {
    kind: "at",
    path: [...(isPath ? owner.path : []), only.key],
    item: only.model,
  };
}

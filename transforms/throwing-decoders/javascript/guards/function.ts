import type * as t from "@babel/types";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import { Script } from "../../../../src/languages/javascript/script.ts";
import {
  branchesOf,
  entriesOf,
  isConstAssertion,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import type { Model } from "../../../../src/model/model.ts";
import { keepsType } from "../../../../src/read/javascript/facts.ts";
import { bodyOf, givesNothing, resultTypeOf } from "../../../../src/read/javascript/functions.ts";
import { cast } from "../callbacks.ts";
import { unmarked } from "../libraries/json-decoder.ts";
import type { Translator } from "../translator.ts";
import { decodedType } from "../types.ts";
import { Flow, furthestRead, type Shared } from "./flow.ts";
import { giveUp, InputNames, NotDeclarative, patternOf, type Subject } from "./input.ts";
import { keptWhole, readerOf } from "./reader.ts";
import { mappedTail, readerTail } from "./tail.ts";
import { alias } from "./variables.ts";

/** The model of a function that decodes: combinators as far as they are exact, and then its own statements. */
export function readFunction(from: Translator, subject: Subject): Model {
  // A codec would add the keys that the function itself reads to the path of a failure.
  if (from.round.errors.needsPaths(from.script, subject.fn) && !from.forwards(subject.fn))
    return keptWhole(from, subject);
  const model = declarative(from, subject, mappedTail);
  if (model) return model;
  const reader = readerOf(from, subject);
  const readsKeys = reader.kind === "reader" && reader.reads?.some((it) => it.kind === "at");
  return (readsKeys ? undefined : declarative(from, subject, readerTail)) ?? reader;
}

/**
 * Undefined where not even the first statement can be said in combinators. `givesResult` tells
 * afterwards whether the model gives what the function does.
 */
export function declarative(
  from: Translator,
  subject: Subject,
  finish: Shared["finish"],
  allows?: Shared["allows"],
  givesResult = (): boolean => true,
): Model | undefined {
  const { fn, definition } = subject;
  const host = definition?.host?.stays ? definition.host : undefined;
  const shared = { imprecise: false, finish, allows };
  const flow = new Flow(new InputNames(from, subject), [], shared);
  const checksOnly = !host && givesNothing(fn);
  try {
    // Only a definition's callers are known not to look at the undefined that it gave.
    if (checksOnly && !definition) giveUp();
    const pattern = patternOf(subject);
    if (pattern) alias(flow, pattern, []);
    const model = unmarked(flow.run(host?.statements ?? bodyOf(fn), checksOnly));
    return from.script.typescript && givesResult() ? typed(flow, model, checksOnly) : model;
  } catch (error) {
    if (error instanceof NotDeclarative) return undefined;
    throw error;
  }
}

/** The model with the function's result type, where TypeScript would not infer one that fits. */
function typed({ names, shared }: Flow, read: Model, checksOnly: boolean): Model {
  const { from, subject } = names;
  const { fn, definition } = subject;
  const type = resultTypeOf(fn) ?? decodedType(definition?.id.typeAnnotation);
  const isInferred = !type && !definition?.host?.stays;
  const isUnequal = isInferred && haveUnequalKeys(returnedBy(fn).flatMap((it) => it ?? []));
  const model: Model = isUnequal ? { kind: "cast", item: read, type: "", by: "normalized" } : read;
  if (
    (!shared.imprecise && (definition || !type)) ||
    ("isTyped" in model && model.isTyped && model.kind !== "refine")
  )
    return model;
  if (!type) return checksOnly || (names.loose && isFullyChecked(read)) ? model : giveUp();
  const types = from.types;
  return definition && types.fits(model, { script: from.script, node: type })
    ? model
    : cast(from, model, type);
}

/** Whether the object literals among some values, or those inside them, differ in their keys. TypeScript then gives each those of the others. */
function haveUnequalKeys(values: readonly t.Node[]): boolean {
  const objects = values
    .flatMap(branchesOf)
    .map((it) => (isConstAssertion(it) ? withoutTypes(it) : it))
    .filter((it) => it.type === "ObjectExpression")
    .map((it) => entriesOf(it) ?? []);
  const entries = objects.flat();
  return entries.some(({ name }) => {
    const inner = entries.filter((it) => it.name === name).map((it) => it.value);
    return inner.length < objects.length || haveUnequalKeys(inner);
  });
}

/** Whether no part of its value is `unknown`, where the input's type made it `any`. */
function isFullyChecked(model: Model): boolean {
  if (model.kind === "object") return model.members.every((it) => isFullyChecked(it.model));
  if (model.kind === "pipe") return isFullyChecked(model.items[1]);
  if (
    model.kind === "withError" ||
    model.kind === "at" ||
    model.kind === "when" ||
    isWrapper(model, "array", "dict", "entries", "ifDefined", "orUndefined", "nullable")
  )
    return isFullyChecked(model.item);
  return model.kind === "map" || model.kind === "constant" || keepsType(model);
}

/** Why a function stays of which a codec can say too little. */
export function onlyWrapped(script: Script, fn: t.Node): string {
  const statement = furthestRead.get(fn);
  const cause = statement && `, as no codec does what line ${script.lineOf(statement)} does`;
  return `a codec could do no more than wrap its body${cause ?? ""}`;
}

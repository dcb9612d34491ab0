import type * as t from "@babel/types";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import {
  descendants,
  isPlainFunction,
  keyOf,
  usesReceiver,
  type PlainFunction,
} from "../../../../src/languages/javascript/syntax.ts";
import { hasTypeKeyword } from "../../../../src/languages/javascript/type-annotations.ts";
import { acceptsOnly, isWrapper } from "../../../../src/model/acceptance.ts";
import { pipe, wrap, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import type { Application } from "../definition.ts";
import type { Translator } from "../translator.ts";
import { readFunction } from "./function.ts";
import { hasDeclaredResult, leavesOf } from "./literals.ts";

/** A decoder that is run on a value, together with a `.map` over the items that it gives. */
export interface Reading {
  readonly application: Application;
  readonly model: Model;
  /** The code that the model takes in. */
  readonly operands: readonly t.Node[];
}

export function readingOf(from: Translator, node: t.Node): Reading | undefined {
  const { catalogue } = from.round;
  const application = catalogue.applicationOf(from.script, node);
  if (application)
    return { application, model: from.applied(application), operands: application.operands };
  const mapping = mappingOf(from, node);
  const inner = mapping && catalogue.applicationOf(from.script, mapping.items);
  const array = inner && from.applied(inner);
  if (!array || !acceptsOnly(array, true, "array") || !givesArray(array)) return undefined;
  const result = catalogue.use(from.script, inner.callee)?.definition;
  const loose = !result || !hasTypeKeyword(result.script, result.fn?.returnType, "unknown");
  const model = pipe(array, itemsOf(from, mapping.callback, loose));
  return { application: inner, model, operands: [...inner.operands, mapping.callback] };
}

function givesArray(model: Model): boolean {
  const node = resolved(model);
  if (node?.kind === "withError" || node?.kind === "refine") return givesArray(node.item);
  return isWrapper(node, "array", "unchanged") && (node.name === "array" || givesArray(node.item));
}

/** `items.map(callback)`, where the callback decodes one item and knows nothing of its index. */
export function mappingOf(
  from: Translator,
  node: t.Node,
): { items: t.Node; callback: t.Node } | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const [callback, extra] = node.arguments;
  if (keyOf(node.callee) !== "map" || !callback || extra || node.typeParameters) return undefined;
  const { catalogue } = from.round;
  const decodes = isPlainFunction(callback)
    ? isItemDecoder(callback) &&
      descendants(callback).some(
        (it) => it.type === "ThrowStatement" || catalogue.applicationOf(from.script, it),
      )
    : from.isDecoder(callback) && catalogue.isCallable(from.script, callback);
  // Only the declared type around it makes an array a tuple.
  const needsContext =
    from.script.typescript &&
    isPlainFunction(callback) &&
    !callback.returnType &&
    hasDeclaredResult(from, callback) &&
    returnedBy(callback).some(
      (it) =>
        it &&
        leavesOf(it).some((leaf) => leaf.type === "ArrayExpression" && leaf.elements.length > 0),
    );
  return decodes && !needsContext ? { items: node.callee.object, callback } : undefined;
}

function isItemDecoder(fn: PlainFunction): boolean {
  const plain = !fn.async && !fn.generator && !usesReceiver(fn) && !("id" in fn && fn.id);
  return plain && fn.params.length === 1 && fn.params[0]?.type === "Identifier";
}

/** `loose` says that the items had the type `any`. */
export function itemsOf(from: Translator, callback: t.Node, loose: boolean): Model {
  const [input] = isPlainFunction(callback) ? callback.params : [];
  if (!isPlainFunction(callback) || input?.type !== "Identifier")
    return wrap("array", from.decoder(callback));
  const declared = input.typeAnnotation;
  return wrap(
    "array",
    readFunction(from, {
      fn: callback,
      input,
      loose: declared ? !hasTypeKeyword(from.script, declared, "unknown") : loose,
    }),
  );
}

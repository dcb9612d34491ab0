import type * as t from "@babel/types";
import { globalFunctions } from "../../../src/languages/javascript/built-ins.ts";
import { EffectsAnalysis, globalName } from "../../../src/languages/javascript/effects.ts";
import { isDefined, returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import { asBody } from "../../../src/languages/javascript/holes.ts";
import type { SourceContext } from "../../../src/languages/javascript/modules/origins.ts";
import {
  alwaysExits,
  descendants,
  isConstAssertion,
  isFunction,
  isUndefined,
  isVariableName,
  keyOf,
  literalOf,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { ComputedModel, Model } from "../../../src/model/model.ts";
import { neverGives, valueTypeOf } from "../../../src/model/values.ts";
import { numbered } from "../../../src/model/naming.ts";
import { declaredTypes } from "../../../src/read/javascript/declared-types.ts";
import { effectsOfCallback } from "./effects.ts";
import type { Translator } from "./translator.ts";

/** `item`, passed through a function of the user's. */
export function mapped(from: Translator, item: Model, callback: t.Node): ComputedModel {
  const { script } = from;
  const found = from.origins.functionOf(script, callback);
  const gives = globalFunctions.get(globalName(script, callback) ?? "")?.gives;
  const [input] = found?.fn.params ?? [];
  const neverNone = found
    ? returnsSomething(found, found.fn, new Map(input && [[input, item]]))
    : gives !== undefined && gives !== "data";
  return {
    kind: "map",
    item,
    code: from.callback(callback),
    neverNone,
    mayGiveUndefined: !!found && descendants(found.fn).some(suggestsUndefined),
    effects: effectsOfCallback(from, callback, item),
  };
}

/** A guess, which decides only whether a key is optional in a type. */
function suggestsUndefined(node: t.Node): boolean {
  if (node.type === "ReturnStatement") return !node.argument;
  if (node.type === "MemberExpression")
    return ["find", "get", "at", "pop"].includes(keyOf(node) ?? "");
  return (
    isUndefined(node) ||
    node.type === "TSUndefinedKeyword" ||
    node.type === "OptionalMemberExpression"
  );
}

/**
 * Whether a function, or an expression, plainly gives neither undefined nor null. `values` are the
 * parameters and expressions whose value a model gives.
 */
export function returnsSomething(
  { script, origins }: SourceContext,
  code: t.Node,
  values: ReadonlyMap<t.Node, Model> = new Map(),
): boolean {
  const types = new Map([...values].map(([node, model]) => [node, valueTypeOf(model)]));
  const analysis = new EffectsAnalysis(origins, { types });
  const isTyped = (node: t.Node): boolean => (analysis.typeOf(script, node) ?? "data") !== "data";
  const isSomething = (expression: t.Node): boolean => {
    const node = withoutTypes(expression);
    const binding = script.binding(node);
    const given = binding?.constant && values.get(binding.identifier);
    if (given && neverGives(given, "undefined") && neverGives(given, "null")) return true;
    if (node.type === "ConditionalExpression")
      return isSomething(node.consequent) && isSomething(node.alternate);
    if (node.type === "LogicalExpression") return node.operator !== "&&" && isSomething(node.right);
    if (node.type === "MemberExpression" && keyOf(node) === "length") return isTyped(node.object);
    return (isDefined(node) && literalOf(node) !== null) || isTyped(node);
  };
  if (!isFunction(code)) return isSomething(code);
  const exits = code.body.type !== "BlockStatement" || alwaysExits(code.body.body);
  return exits && returnedBy(code).every((it) => it && isSomething(it));
}

/** `item`, passed through a function that the migration writes and that cannot fail. */
export function converted(item: Model, name: string, body: Code): ComputedModel {
  return { kind: "map", item, code: Code.fn([name], body), neverNone: true, effects: "pure" };
}

/** A literal that stands for itself. Unless the user wrote `as const`, its type is the wide one. */
export function constantOf(
  from: Translator,
  expression: t.Node,
  widens: boolean,
): Model | undefined {
  const isConst = isConstAssertion(expression);
  const value = literalOf(isConst ? withoutTypes(expression) : expression);
  if (value === undefined) return undefined;
  const model: Model = { kind: "constant", value: Code.literal(value), literal: value };
  return isConst || !widens || value === null ? model : cast(from, model, typeof value);
}

/** The model with the type that the user gave its value. */
export function cast(
  from: Translator,
  item: Model,
  annotation: t.Node | string | readonly Code[],
): Model {
  if (!from.script.typescript) return item;
  if (typeof annotation === "string" || !("type" in annotation))
    return { kind: "cast", item, type: annotation };
  const type = annotation.type === "TSTypeAnnotation" ? annotation.typeAnnotation : annotation;
  const isScalar = /^(string|number)$/.test(valueTypeOf(item) ?? "");
  const viaUnknown = isScalar && from.types.mayBeBrand({ script: from.script, node: type });
  const model: Model = { kind: "cast", item, type: from.code(type), viaUnknown };
  declaredTypes.set(model, { script: from.script, node: type });
  return model;
}

/** A name for a new parameter that captures nothing in `code`, apart from the parts that it replaces. */
export function parameterName(
  wanted: string | undefined,
  code: readonly t.Node[],
  replaced: readonly t.Node[] = [],
): string {
  const kept = code.flatMap((it) => descendants(it, (node) => !replaced.includes(node)));
  const keys = new Set(
    kept.flatMap((it) =>
      "computed" in it && !it.computed ? ["key" in it ? it.key : it.property] : [],
    ),
  );
  const taken = kept.flatMap((it) =>
    it.type === "Identifier" && !replaced.includes(it) && !keys.has(it) ? [it.name] : [],
  );
  const usable = wanted && isVariableName(wanted);
  const base = usable && !/^(C|Codec)$|(Decoder|Codec)$/.test(wanted) ? wanted : "value";
  return numbered(base, (name) => !taken.includes(name));
}

/** An arrow function in place of `fn`, with its result type, one parameter and a new version of its body. */
export function arrowFor(from: Translator, parameter: string, fn: t.Function, body: Code): Code {
  const result = asBody(from.script, fn.body, body);
  return fn.returnType
    ? [`(${parameter})`, from.code(fn.returnType), " => ", result]
    : Code.fn([parameter], result);
}

// What the libraries that check a value in place have in common.
import type * as t from "@babel/types";
import { EffectsAnalysis } from "../../../../src/languages/javascript/effects.ts";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { alwaysExits, keyOf, literalOf } from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import { primitive, type Member, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { valueTypeOf } from "../../../../src/model/values.ts";
import { effectsOfCallback } from "../effects.ts";
import type { Operands } from "./operands.ts";

/** Any value that passes a test of `value`, which null and undefined do not. In TypeScript it then has this type. */
export function narrowed(o: Operands, type: Code, test: Code, value = "value"): Model {
  const fn = o.from.script.typescript
    ? [`(${value}): ${value} is `, type, " => ", test]
    : Code.fn([value], test);
  return { kind: "refine", item: primitive("json"), code: fn, effects: "pure", neverNone: true };
}

export function typeOf(name: string, type = name): (o: Operands) => Model {
  return (o) => narrowed(o, type, ["typeof value === ", Code.literal(name)]);
}

export function instanceOf(o: Operands): Model {
  const constructor = o.upTo(1).node(0);
  if (constructor.type !== "Identifier" || o.from.script.binding(constructor)?.constant === false)
    o.refuse();
  const [name, value] = [o.from.code(constructor), o.parameter("value", constructor)];
  return narrowed(o, ["InstanceType<typeof ", name, ">"], [`${value} instanceof `, name], value);
}

/** What a function may give, where each of its results is plainly a boolean or a string. */
export function verdictsOf(
  o: Operands,
  test: t.Node,
  item: Model,
): "booleans" | "messages" | undefined {
  const { symbols } = o.from.catalogue;
  const found = symbols.everywhere.functionOf(o.from.script, test);
  if (!found || found.fn.async || found.fn.generator) return undefined;
  const { script, fn } = found;
  const declared = fn.returnType?.type === "TSTypeAnnotation" && fn.returnType.typeAnnotation.type;
  if (declared === "TSBooleanKeyword" || declared === "TSTypePredicate") return "booleans";
  if (fn.body.type === "BlockStatement" && !alwaysExits(fn.body.body)) return undefined;
  const types = new Map(fn.params.slice(0, 1).map((it) => [it, valueTypeOf(item)]));
  const analysis = new EffectsAnalysis(symbols.everywhere, { types });
  const results = returnedBy(fn).flatMap((it) => typesOf(analysis, script, it));
  if (results.every((it) => it === "boolean")) return "booleans";
  return results.every((it) => it === "boolean" || it === "string") ? "messages" : undefined;
}

function typesOf(
  analysis: EffectsAnalysis,
  script: Script,
  node: t.Node | undefined,
): (string | undefined)[] {
  const of = (...parts: t.Node[]) => parts.flatMap((it) => typesOf(analysis, script, it));
  if (node === undefined) return [undefined];
  if (node.type === "ConditionalExpression") return of(node.consequent, node.alternate);
  if (node.type === "LogicalExpression") return of(node.left, node.right);
  const isTest =
    typeof literalOf(node) === "boolean" ||
    ("operator" in node && /^([=!]==?|[<>]=?|!|in|instanceof)$/.test(node.operator)) ||
    (node.type === "CallExpression" &&
      node.callee.type === "MemberExpression" &&
      /^(test|includes|(starts|ends)With|every|some|has)$/.test(keyOf(node.callee) ?? ""));
  return [isTest ? "boolean" : analysis.typeOf(script, node)];
}

/** `item`, tested by a function of the user's that may say no with a message. */
export function constrained(o: Operands, item: Model, test: t.Node): Model {
  return {
    kind: "refine",
    item,
    code: o.from.callback(test),
    effects: effectsOfCallback(o.from, test, item),
    givesMessage: verdictsOf(o, test, item) !== "booleans",
  };
}

export function picked(
  members: readonly Member[],
  keys: readonly unknown[],
  o: Operands,
): Member[] {
  return keys.map((key) => members.find((it) => it.key === key) ?? o.refuse());
}

/** A repeated key keeps its first place and its last model. */
export function merged(...lists: readonly (readonly Member[])[]): Member[] {
  return [...new Map(lists.flat().map((it) => [it.name, it])).values()];
}

/** Whether the model is, behind its names, one of these wrappers. */
export function isNamed(model: Model, ...names: Parameters<typeof isWrapper>[1][]): boolean {
  return isWrapper(resolved(model), ...names);
}

export function isAnyString(model: Model): boolean {
  const node = resolved(model);
  return node?.kind === "primitive" && node.name === "string";
}

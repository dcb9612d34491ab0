// What the libraries that check a value in place have in common.
import type * as t from "@babel/types";
import { Unsupported } from "../../../../src/findings/unsupported.ts";
import { EffectsAnalysis } from "../../../../src/languages/javascript/effects.ts";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import {
  alwaysExits,
  isIdentifierName,
  keyOf,
  literalOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { Code, isKind } from "../../../../src/model/code.ts";
import {
  primitive,
  reference,
  type Member,
  type Model,
  type ObjectModel,
} from "../../../../src/model/model.ts";
import { partsOf, resolved } from "../../../../src/model/properties.ts";
import { valueTypeOf } from "../../../../src/model/values.ts";
import { describe } from "../definition.ts";
import { effectsOfCallback } from "../effects.ts";
import { targetFor } from "../instances.ts";
import type { Operands } from "./operands.ts";

/** Any value that passes a test of `value`, which null and undefined do not. In TypeScript it then has this type. */
export function narrowed(o: Operands, type: Code, test: Code): Model {
  const fn = o.from.script.typescript
    ? ["(value): value is ", type, " => ", test]
    : Code.fn(["value"], test);
  return { kind: "refine", item: primitive("json"), code: fn, effects: "pure", neverNone: true };
}

export function typeOf(name: string, type = name): (o: Operands) => Model {
  return (o) => narrowed(o, type, ["typeof value === ", Code.literal(name)]);
}

export function instanceOf(o: Operands): Model {
  const constructor = o.upTo(1).node(0);
  if (constructor.type !== "Identifier" || o.from.script.binding(constructor)?.constant === false)
    o.refuse();
  const name = o.from.code(constructor);
  return narrowed(o, ["InstanceType<typeof ", name, ">"], ["value instanceof ", name]);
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

/** The object that an operand makes, to make another from. `layers` are the wrappers around it. */
export function objectIn(o: Operands, index: number): ObjectModel & { layers: string[] } {
  const { script, round } = o.from;
  const given = o.decoder(index);
  const layers: string[] = [];
  let model = given.kind === "reference" ? given.target.model : given;
  for (
    ;
    isWrapper(model, "asIs", "exhaustive", "rejectUnknown", "keepUnknown") ||
    (model?.kind === "cast" && model.isReadonly);
    model = model.item
  )
    layers.push(model.kind === "cast" ? "readonly" : model.name);
  const name = describe(o.node(index), script.text);
  if (model?.kind !== "object") o.doubt("is not known to be an object", o.node(index));
  if (given.kind !== "reference") return { ...model, layers };

  // Their comments stay where they are.
  const members = model.members.map(({ name: own, key, model: it }) => ({
    name: own,
    key,
    model: it,
  }));
  const definition = round.catalogue.use(script, o.node(index))?.definition;
  const isNear =
    definition?.script === script &&
    !round.catalogue.actsWhenBuilt(script, definition.value) &&
    !script.enclosingFunction(o.site) &&
    !o.from.place.call;
  const bound = isNear ? undefined : members.find((it) => namesCode(it.model));
  if (!bound) return { ...model, members, layers };
  if (layers.includes("asIs"))
    throw new Unsupported(
      `the member \`${bound.name}\` of ${name} names code that is not in scope here. Write the members out, or move this beside ${name}`,
    );
  const memberOf = { code: Code.runtime("membersOf", [given.code]), count: members.length };
  const taken = members.map((it) => {
    const key = isIdentifierName(it.name) ? `.${it.name}` : ["[", Code.literal(it.name), "]"];
    return { ...it, model: { ...reference([memberOf.code, key], targetFor(it.model)), memberOf } };
  });
  return { ...model, members: taken, layers };
}

/** Whether a model names something, and so may mean nothing in another place. */
function namesCode(it: Model): boolean {
  return (
    ("code" in it && !(it.kind === "reference" && isKind(it.code, "runtime"))) ||
    "spellings" in it ||
    "value" in it ||
    "fallback" in it ||
    it.kind === "cast" ||
    partsOf(it).some(namesCode)
  );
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

import type * as t from "@babel/types";
import type { Binding } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  elementsOf,
  isPlainFunction,
  keyOf,
  soleExpression,
  stringOf,
} from "../../../src/languages/javascript/syntax.ts";
import { primitive, type Member, type Model, type ObjectModel } from "../../../src/model/model.ts";
import { itemsOf, spineOf } from "./calls.ts";
import { inputOf } from "./candidates.ts";
import { unaryFunctionAt } from "./operands.ts";
import { knownAt } from "./read-decoder.ts";
import { declaratively, ifDeclarative, type Reading } from "./reading.ts";
import { valueOf } from "./references.ts";

/** Any expression that stands where the library takes an encoder. */
export function readEncoder(operand: t.Node, reading: Reading): Model {
  const { script } = reading;
  const node = reading.temporaries.follow(operand);
  const known = knownAt(node, "encode", reading);
  if (known && !known.argument) return known.read(reading);
  const input = isPlainFunction(node) && node.params.length === 1 && inputOf(script, node);
  const result = input && soleExpression(node);
  if (result) {
    // `string`, `int` and the like are externals: all that is left of them is the identity.
    if (script.binding(result) === input) return primitive("json");
    const inner = knownAt(result, "encode", reading);
    const moved = declaratively(reading, input);
    const model =
      script.binding(inner?.argument) === input && ifDeclarative(() => inner?.read(moved));
    if (model) return model;
  }
  const fn = unaryFunctionAt(node, "an encoder", reading);
  return { kind: "writer", code: valueOf(node, reading), neverNone: fn && readsMember(fn) };
}

/** A function that looks into its argument, and never tests it for None, does not take an option. */
function readsMember({ params: [parameter], body }: t.Function): boolean {
  const nodes = descendants(body);
  const isParameter = (it: t.Node): boolean =>
    it.type === "Identifier" && parameter?.type === "Identifier" && it.name === parameter.name;
  return (
    nodes.some((it) => it.type === "MemberExpression" && isParameter(it.object)) &&
    !nodes.some((it) => it.type === "BinaryExpression" && isParameter(it.left))
  );
}

interface Entry {
  readonly node: t.Node;
  readonly key: t.Node;
  readonly value: t.Node;
}

/** The list that `object_` gets, if the node is such a call. */
export function propertiesAt(node: t.Node, { users, script }: Reading): t.Node | undefined {
  const { head, args } = spineOf(users, script, node);
  const member = users.member(script, head);
  return member?.module === "Encode" && member.name === "object_" && args.length === 1
    ? args[0]
    : undefined;
}

/** The pairs of such a list, if it is written out. */
export function pairsOf(list: t.Node, reading: Reading): Entry[] | undefined {
  const items = itemsOf(reading.users, reading.script, list, reading.temporaries.follow);
  const pairs = items?.flatMap((node) => {
    const [key, value, extra] = elementsOf(node) ?? [];
    return key && value && !extra ? [{ node, key, value }] : [];
  });
  return pairs?.length === items?.length ? pairs : undefined;
}

/** An `object_` whose every value is one property of `input`, encoded. */
export function readEncodedRecord(
  node: t.Node,
  input: Binding,
  reading: Reading,
): ObjectModel | undefined {
  const list = propertiesAt(node, reading);
  const pairs = list && pairsOf(list, reading);
  const declarative = declaratively(reading, input);
  const members = pairs?.map(({ key, value }): Member | undefined => {
    const encoding = knownAt(value, "encode", reading);
    const source = encoding?.argument ?? value;
    if (source.type !== "MemberExpression" || reading.script.binding(source.object) !== input)
      return undefined;
    const [name, text] = [keyOf(source), stringOf(key)];
    const model = encoding?.argument
      ? ifDeclarative(() => encoding.read(declarative))
      : primitive("json");
    return name !== undefined && text !== undefined && model
      ? { name, key: text, model }
      : undefined;
  });
  if (!members?.every((it) => it !== undefined)) return undefined;
  const positional = members.every((it) => /^\d+$/.test(it.name));
  return { kind: "object", layout: positional ? "positional" : "named", members, anyInput: false };
}

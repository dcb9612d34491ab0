import type * as t from "@babel/types";
import type { Binding } from "../../../src/languages/javascript/script.ts";
import {
  arityOf,
  descendants,
  isPlainFunction,
  keyOf,
  soleExpression,
  stringOf,
} from "../../../src/languages/javascript/syntax.ts";
import { primitive, type Member, type Model, type ObjectModel } from "../../../src/model/model.ts";
import { elementsOf, itemsOf, libraryCall, spineOf } from "./calls.ts";
import { inputOf } from "./candidates.ts";
import { functionAt, readCombinator } from "./operands.ts";
import type { Application } from "./read-decoder.ts";
import { declaratively, ifDeclarative, refuse, type Reading } from "./reading.ts";
import { canRefer, referenceTo, valueOf } from "./references.ts";

/** Recognises an encoding combinator, or an encoder that merges into a codec. */
export function encodingAt(node: t.Node, reading: Reading): Application | undefined {
  const { users, script, candidates } = reading;
  const call = libraryCall(users, script, node);
  if (call?.member.module === "Encode") {
    return { ...call, fromLibrary: true, read: (it) => readCombinator(node, call, it) };
  }
  const use = candidates.callAt(script, node);
  if (use?.definition.direction !== "encode" || !canRefer(use, reading)) return undefined;
  return { ...use, head: use.node, fromLibrary: false, read: (it) => referenceTo(use, it) };
}

/** Any expression that stands where the library takes an encoder. */
export function readEncoder(operand: t.Node, reading: Reading): Model {
  const { script } = reading;
  const node = reading.temporaries.follow(operand);
  const known = encodingAt(node, reading);
  if (known && !known.argument) return known.read(reading);
  const input = isPlainFunction(node) && node.params.length === 1 && inputOf(script, node);
  const result = input && soleExpression(node);
  if (result) {
    // `string`, `int` and the like are externals: all that is left of them is the identity.
    if (script.binding(result) === input) return primitive("json");
    const inner = encodingAt(result, reading);
    const moved = declaratively(reading, input);
    const model =
      script.binding(inner?.argument) === input && ifDeclarative(() => inner?.read(moved));
    if (model) return model;
  }
  const fn = functionAt(node, reading);
  if (fn && arityOf(fn) > 1)
    refuse(
      node,
      "unknown-use",
      "an encoder takes more than one argument, so bs-json only applies it in part",
    );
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
    const encoding = encodingAt(value, reading);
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

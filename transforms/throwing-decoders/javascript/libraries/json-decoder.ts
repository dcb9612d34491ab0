import type * as t from "@babel/types";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { alwaysExits, isPlainFunction } from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper, rejects } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import {
  primitive,
  wrap,
  type Member,
  type Model,
  type ObjectModel,
} from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { neverGives, objectOf } from "../../../../src/model/values.ts";
import { converted, mapped } from "../callbacks.ts";
import { libraryOfType } from "../carriers.ts";
import type { Catalogue } from "../catalogue.ts";
import { hasEffects } from "../effects.ts";
import type { Symbols } from "../symbols.ts";
import { kindOf, type Library } from "./library.ts";
import type { Operands } from "./operands.ts";
import { nothing, unionOf } from "./union.ts";

/** Whether it is what `field` or `fields` makes. In a record, those read the record itself and not one key. */
export function readsWholeRecord(model: Model, depth = 0): boolean {
  const node = depth > 50 ? undefined : resolved(model);
  if (isWrapper(node, "lazy")) return readsWholeRecord(node.item, depth + 1);
  return !!node && "readsParent" in node && node.readsParent === true;
}

/** The model of a function around a decoder, which a record hands one key like any other. */
export function unmarked(model: Model): Model {
  return readsWholeRecord(model) ? wrap("evenIfAbsent", model) : model;
}

/** Its containers and unions catch every exception, and arrays count as objects. */
export const jsonDecoder: Library = {
  name: "typescript-json-decoder",
  versions: "^1.0.6",
  inCodec: "fromGuard",
  fromCodec: "function",
  // It throws strings.
  error: { usual: Code.runtime("explain") },
  // What it does not make itself may be a literal form, which is no function.
  unadaptable: ["field", "fields", "decode", "optional", ""],
  literalForms: (o) => literalForm(o, o.site),
  members: (o) => membersIn(o, o.node(0)),
  decoderTypes: ["DecoderFunction"],
  inferTypes: ["decodeType"],
  decoders: {
    string: () => primitive("string"),
    number: () => primitive("number"),
    boolean: () => primitive("boolean"),
    date: () => primitive("date"),
    nil: () => ({ kind: "literal", values: [null] }),
    undef: () => nothing,
  },
  combinators: {
    decode: (o) => o.decoder(0),
    literal: (o) => o.values([o.node(0)]),
    tuple: (o) => ({ kind: "tuple", items: [o.decoder(0), o.decoder(1)] }),
    record: (o) => recordOf(o, o.node(0)),
    array: (o) => wrap("array", o.caught(0)),
    optional: (o) => wrap("maybe", o.caught(0)),
    nullable: (o) => wrap("nullable", o.caught(0)),
    union(o) {
      const comments = o.nodes.map((it) => o.from.commentsAround(it));
      return unmarked(
        unionOf(
          o,
          o.nodes.map((it) => o.caught(it)),
          comments,
        ),
      );
    },
    set: (o) => converted(wrap("array", o.caught(0)), "items", "new Set(items)"),
    dict(o) {
      const item = o.upTo(1).caught(0);
      const either: Model = { kind: "oneOf", items: [wrap("dict", item), wrap("array", item)] };
      return converted(either, "entries", "new Map(Object.entries(entries))");
    },
    field(o) {
      const key = o.key(String(o.literal(0)));
      const inner = o.decoder(1);
      // Such a decoder is handed the whole record here too, and the key plays no part.
      if (readsWholeRecord(inner)) {
        const record = recordFrom([{ name: "value", key: undefined, model: inner }]);
        return {
          ...converted(record, "record", "record.value"),
          neverNone: neverGives(inner, "undefined") && neverGives(inner, "null"),
          readsParent: true,
        };
      }
      const item = o.member(o.caught(1));
      const whole = recordFrom([{ name: "value", key, model: item }]);
      return { kind: "at", path: [key], item, loose: whole.loose, readsParent: true };
    },
    fields: (o) => ({ ...mapped(o.from, recordOf(o, o.node(0)), o.node(1)), readsParent: true }),
    map: (o) => o.refuse("warns of repeated keys, which no codec does"),
    intersection(o) {
      const items = o.nodes.map((it) => o.decoder(it));
      // The library merges what two parts give for one key, and runs every part.
      const names = items.flatMap(
        (it, index) => namesIn(it) ?? o.doubt("is not known to be a record", o.node(index)),
      );
      const shared = names.find((it, index) => names.indexOf(it) < index);
      if (shared !== undefined) o.refuse(`merges two values of \`${shared}\`, which no codec does`);
      if (items.length < 2) o.refuse();
      const all: Model = { kind: "allOf", items };
      return o.catching(items.slice(1).some(hasEffects) ? wrap("exhaustive", all) : all);
    },
  },
  spreading: {
    union(o) {
      const list = o.namedList(o.node(0));
      // No other literal stands for a decoder.
      return list.values.every((it) => typeof it === "string") ? list : o.refuse();
    },
  },
};

/** The keys that a record, or an intersection of records, gives. */
function namesIn(model: Model): string[] | undefined {
  const node = resolved(model);
  if (node?.kind === "object") return node.members.map((it) => it.name);
  if (isWrapper(node, "catching", "exhaustive")) return namesIn(node.item);
  return node?.kind === "allOf" ? node.items.flatMap((it) => namesIn(it) ?? []) : undefined;
}

/** A string, a pair or an object that stands for a decoder of itself. */
function literalForm(o: Operands, node: t.Node): Model | undefined {
  if (node.type === "StringLiteral") return { kind: "literal", values: [node.value] };
  if (node.type === "ObjectExpression") return recordOf(o, node);
  if (node.type !== "ArrayExpression" || node.elements.length !== 2) return undefined;
  return { kind: "tuple", items: o.elements(node).map((it) => o.decoder(it)) };
}

function recordOf(o: Operands, node: t.Node): Model {
  return recordFrom(membersIn(o, node));
}

function membersIn(o: Operands, node: t.Node): Member[] {
  return o.entries(node, true).map(({ key, value, comments, member }): Member => {
    if (member) return member;
    const model = o.decoder(value);
    if (!readsWholeRecord(model))
      return { name: key, comments, key, model: o.member(o.catching(model)) };
    if (model.kind === "at") return { name: key, comments, key: model.path[0], model: model.item };
    return { name: key, comments, key: undefined, model };
  });
}

/** An array need not be let in where it would fail at a key that it lacks, with no effect before. */
function recordFrom(members: readonly Member[]): ObjectModel {
  const lacked = ({ key, model }: Member): boolean =>
    typeof key === "string" && !(key in []) && !/^\d+$/.test(key) && rejects(model, "undefined");
  const decisive = members.find((it) => lacked(it) || hasEffects(it.model));
  return objectOf(members, decisive && lacked(decisive) ? undefined : "arrays");
}

/** How many calls deep a value is followed to the function that it is. */
const DEEPEST_CALL = 8;

/**
 * Whether an expression surely gives a plain function, as a call of the user's own combinator
 * does. Unlike a literal form or what `field` makes, the library just calls such a value.
 */
export function givesFunction(symbols: Symbols, script: Script, node: t.Node, depth = 0): boolean {
  const origin = depth < DEEPEST_CALL ? symbols.everywhere.of(script, node) : undefined;
  if (origin?.kind !== "value") return false;
  if (isPlainFunction(origin.node)) return true;
  if (origin.node.type !== "CallExpression") return false;
  const made = symbols.member(origin.script, origin.node.callee);
  if (made) return kindOf(made) === "combinator" && !made.library.unadaptable?.includes(made.name);
  const called = symbols.everywhere.functionOf(origin.script, origin.node.callee);
  if (!called || called.fn.async || called.fn.generator) return false;
  const { body } = called.fn;
  return (
    (body.type !== "BlockStatement" || alwaysExits(body.body)) &&
    returnedBy(called.fn).every((it) => it && givesFunction(symbols, called.script, it, depth + 1))
  );
}

/**
 * Whether a value has the type of a function, and goes to a combinator that calls even what `field`
 * makes like any other. It may get there through a parameter of the project's own.
 */
export function isOnlyCalled(
  catalogue: Catalogue,
  script: Script,
  node: t.Node,
  depth = 0,
): boolean {
  const call = script.parent(node);
  if (call?.type !== "CallExpression" || depth > DEEPEST_CALL) return false;
  const made = catalogue.member(script, call.callee);
  const type = script.binding(node)?.identifier.typeAnnotation;
  if (made)
    return (
      !made.library.unadaptable?.includes(made.name) &&
      libraryOfType(catalogue, script, type) === made.library
    );
  const { script: home, parameters } = catalogue.use(script, call.callee)?.definition ?? {};
  const binding = home?.binding(parameters?.find((it) => call.arguments[it.index] === node)?.id);
  return (
    !!home &&
    !!binding &&
    home.references(binding).every((it) => isOnlyCalled(catalogue, home, it, depth + 1))
  );
}

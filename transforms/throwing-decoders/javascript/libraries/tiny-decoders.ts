import type * as t from "@babel/types";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import {
  isPlainFunction,
  isUndefined,
  keyOf,
  literalOf,
  soleExpression,
} from "../../../../src/languages/javascript/syntax.ts";
import { acceptsOnly, isWrapper, type JsonType } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import { pipe, primitive, wrap, type Member, type Model } from "../../../../src/model/model.ts";
import { reaches, resolved } from "../../../../src/model/properties.ts";
import { objectOf, oneOf } from "../../../../src/model/values.ts";
import { cast, mapped } from "../callbacks.ts";
import { hasDeclaredResult } from "../guards/literals.ts";
import type { Library } from "./library.ts";
import type { Operands } from "./operands.ts";
import { readFields } from "./tiny-fields.ts";

/** Every combinator but `chain`, `multi` and `fieldsUnion` turns any exception into a DecoderError. */
export const tinyDecoders: Library = {
  name: "tiny-decoders",
  versions: "^7.0.0",
  inCodec: "fromGuard",
  fromCodec: "function",
  error: {
    // Its messages show no value.
    usual: Code.runtime("redacted"),
    differs: {
      name: "TypeError",
      className: "DecoderError",
      classes: ["TypeError"],
      fields: ["path", "variant", "nullable", "optional", "format", "error"],
    },
    exact: (errorClass) =>
      errorClass ? Code.runtime("decoderErrorOf", [errorClass]) : Code.runtime("decoderError"),
    details: {
      fields: ["variant", "nullable", "optional"],
      wording: /\bAt root(?! [a-z])/,
    },
  },
  decoderTypes: ["Decoder"],
  counterparts: {
    repr: "repr",
    ReprOptions: "ReprOptions",
    DecoderErrorVariant: "DecoderErrorVariant",
  },
  typedByArgument: ["fields", "fieldsAuto"],
  members: membersOf,
  decoders: {
    boolean: () => primitive("boolean"),
    number: () => primitive("number"),
    string: () => primitive("string"),
  },
  combinators: {
    array: (o) => wrap("array", o.upTo(1).caught(0)),
    tuple: (o) => ({ kind: "tuple", items: o.elements(0).map((it) => o.caught(it)) }),
    record: (o) => ({
      kind: "wrapper",
      name: "dict",
      item: o.upTo(1).caught(0),
      except: ["__proto__"],
    }),
    stringUnion(o) {
      const entries = o.entries(0);
      if (entries.some(({ value }) => literalOf(value) === undefined)) o.refuse();
      return o.literals(
        entries.map((it) => it.key),
        entries.map((it) => it.comments),
      );
    },
    fieldsAuto(o) {
      const members = membersOf(o);
      const model = o.detailed(
        isExact(o) ? wrap("rejectUnknown", objectOf(members)) : objectOf(members),
      );
      return members.length > 0 ? model : cast(o.from, model, "Record<string, unknown>");
    },
    fields: (o) => readFields(o, isExact(o)),
    fieldsUnion(o) {
      const cases = o
        .entries(1)
        .map((it) => ({ ...it, model: apartFromTag(o, o.decoder(it.value)) }));
      return o.detailed(o.variant(o.key(String(o.literal(0))), cases), Code.literal("tagged"));
    },
    multi(o) {
      const entries = o.entries(0);
      const items = entries.map(({ key, value }) => caseOf(o, key, value));
      if (o.fidelity !== "details") return oneOf(items);
      return o.detailed(
        { kind: "oneOf", items },
        Code.array(entries.map((it) => Code.literal(it.key))),
      );
    },
    optional(o) {
      const [item, fallback] = [o.detailed(o.caught(0), Code.literal("optional")), o.nodes[1]];
      if (!fallback || isUndefined(fallback)) return wrap("maybe", item);
      return {
        kind: "wrapper",
        name: "orUndefined",
        item,
        fallback: fallbackOf(o, item, fallback),
      };
    },
    nullable(o) {
      const [item, fallback] = [o.detailed(o.caught(0), Code.literal("nullable")), o.nodes[1]];
      if (!fallback) return wrap("nullable", item);
      if (isUndefined(fallback)) return wrap("option", item);
      return oneOf([{ kind: "nullAs", value: fallbackOf(o, item, fallback) }, item]);
    },
    chain: (o) => followedBy(o, o.decoder(0), o.node(1)),
  },
};

export const tinyDecodersSix: Library = {
  ...tinyDecoders,
  versions: "^6.0.0",
  spoils: collectsErrors,
};

/** A case of a union, whose refusal of a literal is not to be taken for that of the tag. */
function apartFromTag(o: Operands, model: Model): Model {
  const isApart =
    isWrapper(resolved(model), "detailed") || !reaches(model, (it) => it.kind === "literal", true);
  return isApart ? model : o.detailed(model);
}

function membersOf(o: Operands): Member[] {
  return o.members(0, (it) => o.member(o.caught(it)));
}

function isExact(o: Operands): boolean {
  const options = o.nodes.length > 1 ? o.entries(1) : [];
  const settings = options.map(({ key, value }) => `${key} ${o.literal(value)}`);
  if (settings.some((it) => !/^(exact (throw|allow extra)|allow object)$/.test(it))) o.refuse();
  return settings.includes("exact throw");
}

/**
 * Version 6 hands every decoder and callback a list to collect errors in, which no codec passes on.
 * Only an option that recovers from an error, or a function that takes the list, can tell.
 */
function collectsErrors(script: Script, node: t.Node): string | undefined {
  const recovers =
    node.type === "ObjectProperty" &&
    script.ancestors(node)[1]?.type === "CallExpression" &&
    /^(mode ["']skip|mode \{\s*default\b|exact ["']push)/.test(
      `${keyOf(node)} ${script.slice(node.value)}`,
    );
  const takesList =
    isPlainFunction(node) && node.params.slice(1).some((it) => /^errors\b/.test(script.slice(it)));
  return recovers || takesList ? "collects errors and goes on, which no codec does" : undefined;
}

/** The library widens the type of a literal default, unless a declared type says otherwise. */
function fallbackOf({ from, site }: Operands, item: Model, fallback: t.Node): Code {
  const code = from.code(fallback);
  const type = typeof (literalOf(fallback) ?? undefined);
  const whole = resolved(item);
  const isWideAlready = whole?.kind === "primitive" && whole.name === type;
  const widens = from.script.typescript && type !== "undefined" && !hasDeclaredResult(from, site);
  return widens && !isWideAlready ? [code, ` as ${type}`] : code;
}

function followedBy(o: Operands, first: Model, next: Operands["site"]): Model {
  return o.from.isDecoder(next) ? pipe(first, o.decoder(next)) : mapped(o.from, first, next);
}

const anyValueOf: Readonly<Record<JsonType, Model>> = {
  undefined: wrap("orUndefined", { kind: "oneOf", items: [] }),
  null: { kind: "literal", values: [null] },
  boolean: primitive("boolean"),
  number: primitive("number"),
  string: primitive("string"),
  array: wrap("array", primitive("json")),
  object: wrap("unchanged", objectOf([])),
};

/** The types are disjoint, so a union of decoders that each take one chooses as `multi` does. */
function caseOf(o: Operands, key: string, decoder: Operands["site"]): Model {
  const [type, any] = Object.entries(anyValueOf).find(([name]) => name === key) ?? o.refuse();
  if (!isJsonType(type)) o.refuse();
  const direct = o.from.isDecoder(decoder) || o.from.forwards(decoder);
  const model = direct ? o.decoder(decoder) : undefined;
  if (model && acceptsOnly(model, false, type)) return model;
  const first = type === "object" ? cast(o.from, any, "Record<string, unknown>") : any;
  if (isIdentity(o.from.script, decoder)) return first;
  return model ? pipe(first, model) : mapped(o.from, first, decoder);
}

function isIdentity(script: Script, fn: t.Node): boolean {
  if (!isPlainFunction(fn) || fn.async || fn.returnType) return false;
  const result = script.binding(soleExpression(fn));
  return !!result && result.identifier === fn.params[0] && !result.identifier.typeAnnotation;
}

function isJsonType(name: string): name is JsonType {
  return name in anyValueOf;
}

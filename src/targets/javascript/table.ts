// recodec's own runtime, as a library to read.
import type * as t from "@babel/types";
import { Unsupported } from "../../findings/unsupported.ts";
import {
  isFunction,
  isUndefined,
  literalOf,
  soleExpression,
  stringOf,
} from "../../languages/javascript/syntax.ts";
import { Code } from "../../model/code.ts";
import {
  primitive,
  wrap,
  type ComputedModel,
  type Model,
  type ObjectModel,
  type WrapperName,
} from "../../model/model.ts";
import { isText } from "./callbacks.ts";
import { sourceOf, type Operands } from "./operands.ts";
import { readVariant } from "./variant.ts";

type Row = (operands: Operands) => Model;

const wrapperNames: readonly WrapperName[] = [
  "array",
  "list",
  "pairList",
  "nullable",
  "option",
  "optional",
  "lenient",
  "required",
  "some",
  "maybe",
  "ifDefined",
  "ifPresent",
  "evenIfAbsent",
  "asIs",
  "detailed",
  "rejectBuiltIns",
  "exhaustive",
  "withoutUndefined",
  "orAbsent",
  "nullish",
  "falseable",
  "optionOrAbsent",
  "optionalOrNull",
  "optionalOrNullish",
];

export const combinators: Readonly<Record<string, Row>> = {
  ...Object.fromEntries(
    wrapperNames.map((name): [string, Row] => [name, (o) => wrap(name, o.codec(0))]),
  ),
  literal,
  constant: (o) => o.typed({ kind: "constant", value: o.constant(o.node(0)) }),
  nullAs: (o) => ({ kind: "nullAs", value: o.constant(o.node(0)) }),
  tuple: (o) => ({ kind: "tuple", items: o.codecs() }),
  oneOf: (o) => ({ kind: "oneOf", items: o.codecs() }),
  allOf: (o) => ({ kind: "allOf", items: o.codecs() }),
  pipe: (o) => ({ kind: "pipe", items: [o.codec(0), o.codec(1)] }),
  codec: (o) => ({ kind: "codec", items: [o.codec(0), o.codec(1)] }),
  unchanged: (o) => o.typed(wrap("unchanged", o.codec(0))),
  readonly: (o) => ({ kind: "cast", item: o.codec(0), type: "", by: "readonly" }),
  normalized: (o) => ({ kind: "cast", item: o.codec(0), type: "", by: "normalized" }),
  variant: readVariant,

  object: (o) => object(o, 0),
  readingFirst: (o) => ({ ...object(o, 1), first: o.strings(o.node(0)) }),
  fields(o) {
    const list = o.node(0);
    const nodes =
      list.type === "ArrayExpression"
        ? list.elements
        : o.refuse("a list that is not written in place");
    const members = nodes.map((it, index) => o.member(`${index}`, it ?? list));
    return {
      kind: "object",
      layout: "positional",
      members,
      anyInput: o.options(1, "anyInput").size > 0,
    };
  },
  keyOrder(o) {
    const item = o.codec(0);
    return item.kind === "object"
      ? { ...item, keyOrder: o.strings(o.node(1)) ?? [] }
      : o.refuse("no object");
  },
  at: (o) => ({
    kind: "at",
    path: o.path(0),
    item: o.codec(1),
    loose: looseness(o.options(2, "arrays", "unchecked")),
  }),
  keepUnknown: (o) =>
    o.has(1)
      ? { kind: "keepUnknown", items: [o.codec(0), o.codec(1)] }
      : wrap("keepUnknown", o.codec(0)),
  rejectUnknown(o) {
    const options = o.options(1, "first", "inputOrder");
    return {
      kind: "wrapper",
      name: "rejectUnknown",
      item: o.codec(0),
      first: options.has("first"),
      inputOrder: options.has("inputOrder"),
    };
  },
  dict(o) {
    const options = o.options(1, "except", "arrays");
    const except = o.strings(options.get("except"));
    return {
      kind: "wrapper",
      name: "dict",
      item: o.codec(0),
      arrays: options.has("arrays"),
      ...(except && { except }),
    };
  },
  entries: (o) =>
    !isFunction(o.node(0)) && o.reader.isCodec(o.script, o.node(0))
      ? wrap("entries", o.codec(0))
      : chosenByKey(o, "entries"),
  indexed: (o) => chosenByKey(o, "array"),

  orUndefined: (o) => ({
    kind: "wrapper",
    name: "orUndefined",
    item: o.codec(0),
    ...(o.has(1) && { fallback: o.constant(o.node(1)) }),
  }),
  withDefault: (o) =>
    o.has(2) ? o.refuse("an option, which has no counterpart") : o.fallback("withDefault"),
  withFallback: (o) => o.fallback("withFallback"),
  lazy(o) {
    const fn = o.node(0);
    const body = isFunction(fn) ? soleExpression(fn) : undefined;
    if (body) return wrap("lazy", o.reader.operand(o.script, body));
    const call = o.reader.refer(o.script, fn);
    return wrap("lazy", { ...call, code: [call.code, "()"] });
  },

  map: (o) => computed(o, "map"),
  refine(o) {
    const model = computed(o, "refine");
    if (!o.has(2)) return model;
    const node = o.node(2);
    const text = stringOf(node);
    if (!isText(node) && !isFunction(node)) o.refuse("a message that may be a text or a function");
    return {
      ...model,
      message: text === undefined ? sourceOf(node) : Code.literal(text),
      isMessageFunction: !isText(node),
    };
  },
  constrain: (o) => ({ ...computed(o, "refine"), givesMessage: true }),
  check: (o) => o.ownError(2, computed(o, "refine")),
  withError: (o) => o.ownError(1, o.codec(0)),
  andThen(o) {
    const model = computed(o, "andThen");
    return {
      ...model,
      mayFail: true,
      reads: [...(model.reads ?? []), o.reader.refer(o.script, o.node(1))],
    };
  },
  when: (o) => ({
    ...o.callback(0),
    kind: "when",
    item: o.codec(1),
    ...(o.has(2) && { fallback: o.constant(o.node(2)) }),
  }),
  transform(o) {
    const [item, halves] = [o.codec(0), o.options(1, "decode", "encode")];
    const half = (name: string): t.Node => halves.get(name) ?? o.refuse(`no \`${name}\``);
    const { code, ...seen } = o.callback(half("decode"), item);
    return { kind: "transform", item, decode: code, encode: sourceOf(half("encode")), seen };
  },

  reader(o) {
    if (!isFunction(o.node(0))) o.refuse("a function that is not written in place");
    return { ...o.callback(0), kind: "reader", catches: o.options(1, "catches").size > 0 };
  },
  fromThrowing(o) {
    if (o.reader.origins.of(o.script, o.node(0))?.kind === "external")
      o.refuse("a decoder of another package, whose exception zod would not take for a failure");
    return { ...o.callback(0), kind: "fromThrowing" };
  },
  fromDecoder(o) {
    const name = o.script.slice(o.node(0)).split(/[\s(]/)[0];
    if (!o.reader.decodesToResult(o.script))
      throw new Unsupported(`\`${name}\` in it stays on the old library`);
    return {
      kind: "fromDecoder",
      code: o.reader.once(o.script, o.node(0)),
      mayFail: true,
      hasMessages: true,
    };
  },
  fromGuard: (o) => ({ ...o.callback(0), kind: "fromGuard" }),
  catching: (o) =>
    wrap(
      "catching",
      o.reader.isCodec(o.script, o.node(0)) ? o.codec(0) : { ...o.callback(0), kind: "fromGuard" },
    ),
  writer: (o) => ({ kind: "writer", code: sourceOf(o.node(0)), effects: "pure" }),
};

/** A collection whose item is a function of the key or the index. */
function chosenByKey(o: Operands, name: "entries" | "array"): Model {
  const fn = o.node(0);
  if (!isFunction(fn)) return o.refuse("a function that is not written in place");
  const [body, [key]] = [soleExpression(fn), fn.params];
  if (!body || key?.type !== "Identifier")
    return o.refuse("a function of the key that has statements");
  return { kind: "wrapper", name, item: o.reader.operand(o.script, body), keyName: key.name };
}

function literal(o: Operands): Model {
  const nodes = o.call.arguments;
  const [first] = nodes;
  if (first && nodes.length === 1 && isUndefined(first)) return primitive("undefined");
  if (nodes.some(isUndefined)) o.refuse("`undefined` among other values");
  const values = nodes.flatMap((it) =>
    literalOf(it) === undefined ? [] : [literalOf(it) ?? null],
  );
  const comments = nodes.map((it) => o.comments(it));
  const none = { above: [], before: [], after: [] };
  return {
    kind: "literal",
    values,
    ...(values.length < nodes.length && { spellings: nodes.map(sourceOf) }),
    ...(comments.some(Boolean) && { comments: comments.map((it) => it ?? none) }),
  };
}

function looseness(options: ReadonlyMap<string, t.Node>): ObjectModel["loose"] {
  return (["unchecked", "arrays"] as const).find((it) => options.has(it));
}

function object(o: Operands, index: number): ObjectModel {
  const options = o.options(index + 1, "anyInput", "arrays", "unchecked");
  if (options.has("anyInput") && options.size > 1)
    o.refuse("two ways to read what is not an object");
  return {
    kind: "object",
    layout: "named",
    members: o.members(index),
    anyInput: options.has("anyInput"),
    loose: looseness(options),
  };
}

function computed(o: Operands, kind: "map" | "refine" | "andThen"): ComputedModel {
  const item = o.codec(0);
  const fn = o.callback(1, item);
  return { ...fn, kind, item, mayGiveLiteral: kind === "map" && fn.mayGiveLiteral === true };
}

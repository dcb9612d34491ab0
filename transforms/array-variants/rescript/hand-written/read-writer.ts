import { applicationOf, core } from "../../../../src/languages/rescript/application.ts";
import { tailsOf } from "../../../../src/languages/rescript/evaluation.ts";
import { presumed } from "../../../../src/languages/rescript/names.ts";
import type { JsonType } from "../../../../src/languages/rescript/standard-calls.ts";
import type { Expression, NodeOf } from "../../../../src/languages/rescript/syntax.ts";
import { stringValue } from "../../../../src/languages/rescript/tree.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { inexact } from "../../findings.ts";
import { layoutOf } from "./layouts.ts";
import {
  arrayPart,
  codecPart,
  copier,
  intPart,
  isSelf,
  mapping,
  plainPart,
  selfPart,
  type Part,
  type ReadContext,
} from "./parts.ts";
import type { TaggedCase } from "./read-cases.ts";

/** An item as it is written: a value, and the codec or JSON type that writes it if that is known. */
interface Written {
  readonly value: Expression;
  readonly codec?: Expression | JsonType | undefined;
}

/** A call or a constructor that makes JSON of one value. */
function maker(context: ReadContext, code: Expression): Written | undefined {
  const { standard, sketches, source, names } = context;
  const node = core(code);
  const call = sketches.readCall(source.file, node);
  const [first, second] = call?.args ?? [];
  if (call?.name === "encode" && first && second) return { codec: first, value: core(second) };
  if (call?.name === "jsonArray" && first) return { codec: "array", value: core(first) };
  const isForeign = presumed(names.resolve(source.file, node))?.kind !== "definition";
  const { callee, args } = applicationOf(node);
  const word = /^(?:Js\.Json|JSON\.Encode)\.([a-z]+)$/.exec(standard.nameOf(callee))?.[1];
  const name = node.kind === "construct" && isForeign ? node.path.name.text : word;
  const [value, extra] = node.kind === "construct" ? node.args : args.map((it) => it.value);
  const codec = name && standard.caseOf(name.charAt(0).toUpperCase() + name.slice(1));
  return codec && value && !extra ? { codec, value: core(value) } : undefined;
}

function itemsOf(context: ReadContext, code: Expression): Written[] {
  const { standard, sketches, source } = context;
  const [strings] = standard.call(code, /^(Js\.Json|JSON\.Encode)\.stringArray$/, 1) ?? [];
  if (strings?.kind === "array") return strings.items.map((value) => ({ value, codec: "string" }));
  const { value, codec } = maker(context, code) ?? {};
  if (!codec || (value?.kind !== "array" && value?.kind !== "tuple")) return [];
  if (codec === "array") return value.items.map((it) => maker(context, it) ?? { value: core(it) });
  const call = typeof codec === "string" ? undefined : sketches.readCall(source.file, codec);
  if (!call || !/^(array|tuple\d)$/.test(call.name)) return [];
  return value.items.map((it, n) => ({
    value: core(it),
    codec: call.args[call.name === "array" ? 0 : n],
  }));
}

function tagOf({ sketches, source }: ReadContext, first: Written | undefined): string | undefined {
  const codec = first?.codec;
  const name = typeof codec === "object" ? sketches.readCall(source.file, codec)?.name : codec;
  return name === "string" ? stringValue(first?.value) : undefined;
}

/** The tags that a function writes in front of JSON arrays. */
export function writtenTags(context: ReadContext, fn: NodeOf<"function">): Set<string> {
  const tails = tailsOf(fn.body);
  // Bare constructors may be those of any library's JSON.
  const { standard } = context;
  const isJson =
    (fn.returnType && standard.isOfJson(fn.returnType)) ||
    tails.some((it) => it.kind !== "construct" || standard.isOfJson(it));
  return new Set(
    isJson ? tails.flatMap((it) => tagOf(context, itemsOf(context, it)[0]) ?? []) : [],
  );
}

export function readWriter(context: ReadContext, fn: NodeOf<"function">): TaggedCase[] {
  const { names, source } = context;
  const body = core(fn.body);
  const declarerOf = (node: Expression) => {
    const meaning = presumed(names.resolve(source.file, core(node)));
    return core(node).kind === "identifier" && meaning?.kind === "definition"
      ? meaning.node
      : undefined;
  };
  const [parameter] = fn.parameters;
  const subject = body.kind === "switch" ? declarerOf(body.subject) : undefined;
  const isOnValue =
    subject && parameter && (subject === parameter.pattern || subject.parent === parameter.pattern);
  if (body.kind !== "switch" || !isOnValue) inexact("it does more than switch on its value");
  const cases = body.cases.map(({ pattern, guard, body: arm }): TaggedCase => {
    const [first, ...items] = itemsOf(context, arm);
    const tag = tagOf(context, first);
    if (!first || tag === undefined || guard)
      inexact(`it writes no plain tagged array for ${quoted(source.slice(pattern))}`);
    const layout = layoutOf(context, pattern);
    const written = items.map((it) => partOf(context, it));
    const { holes } = layout;
    if (holes.length !== items.length || written.some((it, n) => declarerOf(it.value) !== holes[n]))
      inexact(`it does not write each part of \`${tag}\` once, in the order of the type`);
    return { tag, spelling: first.value, layout, parts: written.map((it) => it.part) };
  });
  const isDistinct = (keys: readonly string[]): boolean => new Set(keys).size === keys.length;
  if (!isDistinct(cases.map((it) => it.tag)) || !isDistinct(cases.map((it) => it.layout.key)))
    inexact("its tags and its cases are not one to one");
  return cases;
}

function partOf(
  context: ReadContext,
  { value, codec }: Written,
): { value: Expression; part: Part } {
  const refuse = (): never => inexact(`no codec writes ${quoted(context.source.slice(value))}`);
  if (typeof codec === "object") return { value, part: codecPart(context, codec) };
  const delegate = (fn: Expression): Part => {
    if (isSelf(context, fn)) return selfPart(context);
    if (core(fn).kind !== "identifier") return refuse();
    return {
      key: `writer ${context.source.slice(fn)}`,
      model: { kind: "writer", code: copier(context, fn) },
      runsUserCode: true,
    };
  };
  const { callee, args } = applicationOf(value);
  const [only, second] = args;
  if (value.kind === "identifier" && codec !== "object") {
    const part = codec === "array" ? arrayPart(plainPart("json")) : plainPart(codec ?? "json");
    return { value, part };
  }
  const [items, each] = (codec === "array" && mapping(context, value)) || [];
  if (items && each) return { value: items, part: arrayPart(delegate(each)) };
  if (!only || second || only.label) return refuse();
  const part =
    codec === "number" ? intPart(context, callee, 1) : codec ? undefined : delegate(callee);
  return { value: only.value, part: part ?? refuse() };
}

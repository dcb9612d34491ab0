import { plainComment } from "../../emit/rescript/rearrange.ts";
import { inheritedAttributes } from "../../languages/rescript/attributes.ts";
import type { LetSite } from "../../languages/rescript/site.ts";
import { identifier } from "../../languages/rescript/spelling.ts";
import type { Let, Parameter, Type } from "../../languages/rescript/syntax.ts";
import { is } from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import { Code, type Hole } from "../../model/code.ts";
import type { Model, Target } from "../../model/model.ts";
import { formOf, piecesOf } from "../../model/properties.ts";
import { arrow, blankLine, comment, lambda, tuple } from "../../model/rescript-code.ts";
import { withoutRequired } from "../../simplify/record.ts";
import { becomes } from "../findings.ts";
import { recursionOf } from "./codecs.ts";
import type { LegacyFunction } from "./front-end.ts";
import type { Recogniser } from "./invocation.ts";
import { hole, type Rewriter } from "./rewriter.ts";
import type { Round } from "./round.ts";
import { declaredBy, decodedTypeOf, decoderType, successorType } from "./signatures.ts";
import { wrapper } from "./wrappers.ts";

/** A `let` of functions that codecs replace, in an implementation or in a signature. */
export function rewriteDeclaration(w: Rewriter, group: Let): Hole[] {
  const { round } = w;
  const all = group.bindings.flatMap((binding) => round.byBinding.get(binding) ?? []);
  const encoders = all
    .flatMap((it) => round.encoderOf(it) ?? [])
    .filter((it) => round.followsCodec(it));
  const wrappers = [...all, ...encoders].filter((it) => hasWrapper(round, it));
  return all.map((legacy, index) => {
    const binding = group.bindings[index] ?? legacy.binding;
    const attributes = inheritedAttributes(binding, hasWrapper(round, legacy));
    if (binding !== legacy.binding) {
      const type = binding.type ? successorType(w, legacy, binding.type) : "";
      const old = wrappers.includes(legacy) ? [Code.newline, w.code(binding)] : "";
      return hole(binding, [attributes, `let ${identifier(round.nameOf(legacy))}: `, type, old]);
    }
    if (round.homeOf(legacy) !== legacy) return hole(binding, wrapper(w, legacy));
    const isRecursive = recursionOf(w.names, legacy) === "group";
    const keyword = index > 0 ? "and " : isRecursive ? "let rec " : "let ";
    const encoder = round.encoderOf(legacy);
    const merged = encoder ? inheritedAttributes(encoder.binding, true) : "";
    const after = index === all.length - 1 ? wrappers.map((it) => wrapper(w, it)) : [];
    const comments = commentsFor(w, legacy).map((it) => [comment(plainComment(it)), Code.newline]);
    const declaration = [comments, attributes, merged, keyword, successor(w, legacy)];
    return hole(binding, Code.join(blankLine, [declaration, ...after]));
  });
}

/** The comments of what goes into a codec now tell of that, apart from those in code that it copies. */
function commentsFor({ round, source }: Rewriter, legacy: LegacyFunction): string[] {
  const { model } = round.targetOf(legacy);
  const copied = piecesOf(model ? [model] : []).filter((it) => it.kind === "source");
  return mergedInto(round, legacy)
    .filter((it) => round.goes(it.group))
    .flatMap(({ group, binding }) => {
      const whole = source.withDocComments(group);
      const first = round.isDissolved(group) ? source.startWithComments(whole) : whole.start;
      const start = group.bindings[group.bindings.indexOf(binding) - 1]?.end ?? first;
      return source.commentsIn({ start, end: binding.end });
    })
    .filter((it) => !copied.some((range) => contains(range, it)))
    .map((it) => it.text);
}

function mergedInto(round: Round, legacy: LegacyFunction): LetSite[] {
  const encoder = round.encoderOf(legacy);
  return [...(encoder ? [encoder] : []), ...(legacy.absorbs ?? [])];
}

function hasWrapper(round: Round, { old, convention }: LegacyFunction): boolean {
  return round.decisions.kept.has(old) && convention.failure !== "codec";
}

/** The type that was written for what a decoder gives. */
export function decodedType(recogniser: Recogniser, legacy: LegacyFunction): Type | undefined {
  const { binding, input } = legacy;
  const returned = legacy.lambda?.returnType;
  if (legacy.hidesSuccessor) return undefined;
  if (returned) return input ? returned : decodedTypeOf(recogniser, returned);
  return binding.type && declaredBy(recogniser, legacy, binding.type)?.decoded;
}

/** A successor's declaration, from its name on. */
function successor(w: Rewriter, legacy: LegacyFunction): Code {
  const { round, recogniser } = w;
  const { binding, parameters, input, codecParameters } = legacy;
  const { model } = round.targetOf(legacy);
  if (!model) throw new Error(`${legacy.old.name.text} has no model`);
  const after = round.nameOf(legacy);
  const form = legacy.form ?? formOf(model);
  for (const it of [legacy, ...mergedInto(round, legacy)])
    w.report(becomes(w.site(it.binding), { before: it.old.name.text, after, form }, it !== legacy));
  w.noteSwallowed(binding, model);

  const name = identifier(after);
  const recursion = recursionOf(w.names, legacy);
  const encoder = round.encoderOf(legacy);
  const codec =
    recursion === "self"
      ? recursive(name, model, encoder && round.targetOf(encoder))
      : Code.codec(model);
  if (legacy.convention.failure === "codec")
    return [name, binding.type ? [": ", w.code(binding.type)] : "", " = ", codec];
  // A function in the model states the type itself, where it also tells whose labels a record has.
  const decoded = input && statesItsType(model) ? undefined : decodedType(recogniser, legacy);
  const type = decoded && decoderType(w, decoded, encoder !== undefined);
  if (parameters.length === 0 && recursion !== "group")
    return [name, type ? [": ", type] : "", " = ", codec];

  const holes = parameters.flatMap((it) => {
    const item = codecParameters?.has(it) && it.type && decodedTypeOf(recogniser, it.type);
    return item && it.type ? [hole(it.type, decoderType(w, item))] : [];
  });
  const head = parameterList(w, parameters, binding.type ? undefined : type, holes);
  const declared = binding.type ? [": ", successorType(w, legacy, binding.type)] : "";
  return [name, declared, " = ", lambda(head, codec)];
}

/** A codec whose parts know it by a name. */
function recursive(name: Code, model: Model, encoder: Target | undefined): Code {
  const tied = (it: Model): Code => Code.runtime("recursive", [arrow(name, Code.codec(it))]);
  if (model.kind !== "codec" || !encoder) return tied(model);
  // One knot for both halves would fix the codec's type, which could then not stand among decoders.
  const [reads, writes] = model.items;
  const recurs = piecesOf([writes]).some((it) => it.kind === "reference" && it.target === encoder);
  return Code.runtime("codec", [tied(reads), recurs ? tied(writes) : Code.codec(writes)]);
}

/** Some of the user's parameters as the head of a function, with the type of its result. */
export function parameterList(
  w: Rewriter,
  parameters: readonly Parameter[],
  type?: Code,
  holes: readonly Hole[] = [],
): Code {
  const [only, ...others] = parameters;
  const isBare = only && others.length === 0 && !type && !only.label && !only.type;
  if (isBare && is(only.pattern, "variablePattern", "anyPattern")) return w.code(only);
  return [tuple(parameters.map((it) => w.code(it, holes))), type ? [": ", type] : ""];
}

function statesItsType(model: Model): boolean {
  if (model.kind === "object" || model.kind === "unboxed") return model.annotation !== undefined;
  if (model.kind === "at" || model.kind === "withError")
    return statesItsType(withoutRequired(model.item));
  return "isTyped" in model && model.isTyped === true;
}

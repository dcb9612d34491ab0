import { isDeepStrictEqual } from "node:util";
import { bindsTighterThanPipe, enclosed } from "../../languages/rescript/brackets.ts";
import { catchesExceptions, isEffectless } from "../../languages/rescript/evaluation.ts";
import { runtimeNameOf } from "../../languages/rescript/runtime-calls.ts";
import type { Expression, Node } from "../../languages/rescript/syntax.ts";
import { ancestorsOf, is } from "../../languages/rescript/tree.ts";
import { contains, type Range } from "../../layout/edit.ts";
import { Code } from "../../model/code.ts";
import { reference, type Model } from "../../model/model.ts";
import { canFail } from "../../model/properties.ts";
import { huggingCall, pipe } from "../../model/rescript-code.ts";
import { movedUse, stillThrows } from "../findings.ts";
import { inputNames, isRecursiveCall, modelOf, readAt, successorName } from "./codecs.ts";
import type { Callee } from "./front-end.ts";
import { codecOperands, type Invocation } from "./invocation.ts";
import {
  bindingFirst,
  effectfulOperands,
  hasEffectWhenBuilt,
  hasKnownOrder,
  needNames,
} from "./operands.ts";
import { hole, type Rewriter } from "./rewriter.ts";
import { isErrorUnread } from "./unread-errors.ts";

/** A decoder or an encoder outside any codec: applied to a value, or passed on as a function. */
export function rewriteInvocation(w: Rewriter, node: Expression): Code | undefined {
  const inner = w.recogniser.peel(node);
  const direct = w.recogniser.invocationOf(inner);
  const read = direct ? undefined : w.round.frontEnd.readAt?.(w, inner);
  const invocation = direct ?? read?.invocation;
  if (!invocation) return withoutAdapter(w, node);
  const { head, callee, subject } = invocation;
  const { definition } = callee;
  if (definition?.convention.failure === "codec") {
    const isRenamed = node === head && w.round.nameOf(definition) !== definition.old.name.text;
    return isRenamed ? successorName(head) : undefined;
  }
  const runner = runnerOf(w, callee, subject && inner);
  if (runner === undefined || !hasKnownOrder(w, invocation)) return undefined;
  if (!subject) {
    // The wrapper serves as a function, except inside the definition that it follows.
    const hasWrapper = definition && !isRecursiveCall(w, node, definition);
    return node.kind === "parenthesized" || hasWrapper
      ? undefined
      : asFunction(w, node, invocation, runner);
  }

  const effectful = effectfulOperands(w, invocation);
  const mustBind = needNames(effectful) || effectful.some((it) => it.nested);
  return bindingFirst(w, node, mustBind ? effectful : [], () => {
    const model = (read && readAt(w, inner)?.model) ?? modelOf(w, invocation);
    noteUse(w, node, invocation, model);
    const run = (codec: Model): Code => {
      const special = w.round.frontEnd.rewriteCall?.(w, node, {
        invocation,
        subject,
        model: codec,
      });
      if (special !== undefined) return special;
      if (runner === "decodeOrThrow" && canFail(model) && !isHandled(w, node))
        w.report(stillThrows(w.site(placeOf(node, invocation)), w.source.slice(head)));
      return runCodec(w, node, subject, runner, codec, effectful.length > 0);
    };
    const isLifted = codecOperands(invocation).some((it) => {
      const operand = w.recogniser.decoderIn(it);
      return operand && hasEffectWhenBuilt(w, operand);
    });
    if (!isLifted) return run(model);
    const built = w.localName(node, ["built"]);
    return Code.block([[`let ${built} = `, Code.codec(model)], run(reference(built, { model }))]);
  });
}

/** The runtime's function that does what a call of the callee does. Undefined where none does. */
function runnerOf(w: Rewriter, callee: Callee, call: Expression | undefined): string | undefined {
  if (callee.direction === "encode") return "encode";
  const { adapter, runner } = callee.convention;
  return adapter === "fromResult" && call && isErrorUnread(w.names, w.file, call)
    ? "decode"
    : runner;
}

/** `C.writer(encode)` or `C.fromPair((encode, decode))`, around functions that now have a codec. */
function withoutAdapter(w: Rewriter, node: Expression): Code | undefined {
  const [only, other] = node.kind === "call" ? node.args : [];
  if (node.kind !== "call" || !only || other) return undefined;
  const functions = only.value.kind === "tuple" ? only.value.items : [only.value];
  const invocations = functions.flatMap((it) => w.recogniser.invocationOf(it) ?? []);
  const last = invocations.at(-1);
  const areNames = invocations.every((it, n) => it.head === functions[n] && it.missing === 0);
  if (!last || invocations.length < functions.length || !areNames) return undefined;
  const { direction, convention } = last.callee;
  const adapter =
    functions.length > 1 ? "fromPair" : direction === "encode" ? "writer" : convention.adapter;
  if (runtimeNameOf(w.names, w.file, node.callee) !== adapter || !adapter) return undefined;
  const [model, ...others] = invocations.map((it) => modelOf(w, it));
  if (!model || !others.every((it) => isDeepStrictEqual(it, model))) return undefined;
  for (const it of invocations) w.report(movedUse(w.site(it.head), w.source.slice(it.head)));
  return Code.codec(model);
}

/** `runner(codec, subject)`. At the end of a chain of `->`, it is one more link. */
export function runCodec(
  w: Rewriter,
  node: Expression,
  subject: Expression,
  runner: string,
  model: Model,
  codecHasEffect = false,
): Code {
  const { parent } = subject;
  const codec = Code.codec(model);
  const isPiped = parent?.kind === "pipe" && parent.operator === "->" && parent.left === subject;
  // A library function that follows a `switch` becomes a link of its own, as `->C.parseOrThrow` does.
  const followsSwitch =
    parent?.kind === "pipe" &&
    subject.kind === "pipe" &&
    subject.left.kind === "switch" &&
    w.recogniser.mentions.has(subject.right);
  const isLink =
    (isPiped && (subject.kind === "pipe" || (codecHasEffect && !isEffectless(subject)))) ||
    (followsSwitch && !codecHasEffect);
  const link = Code.runtime(runner, [codec, "_"]);
  // A chain keeps its layout, and only this link changes.
  if (isPiped && parent === node) {
    const isTall = w.source.text.slice(node.start, parent.right.start).includes("\n");
    if (isTall || (isLink && node.parent?.kind === "function"))
      return w.code(node, [hole(parent.right, link)]);
  }
  if (isLink) {
    const chain = pipe(w.code(subject), link);
    return bindsTighterThanPipe(node) ? ["(", chain, ")"] : chain;
  }
  const isGrouped = subject.kind === "parenthesized" && subject.value.kind !== "constraint";
  const value = w.code(isGrouped ? subject.value : subject);
  const opensOnLine =
    is(subject, "record", "object", "array", "list") && w.source.slice(subject).includes("\n");
  return opensOnLine
    ? huggingCall(Code.runtime(runner), [codec, value])
    : Code.runtime(runner, [codec, value]);
}

/** A library's function is reported with its operands, and one of the project's at its name. */
function placeOf(node: Expression, { callee, head }: Invocation): Range {
  return callee.combinator === undefined ? head : node;
}

function noteUse(w: Rewriter, node: Expression, invocation: Invocation, model: Model): void {
  w.report(movedUse(w.site(placeOf(node, invocation)), w.source.slice(invocation.head)));
  w.noteSwallowed(node, model);
}

function asFunction(w: Rewriter, node: Expression, invocation: Invocation, runner: string): Code {
  const { callee, operands, missing } = invocation;
  const names: string[] = [];
  for (const { role } of callee.slots.slice(operands.length, operands.length + missing))
    names.push(w.localName(node, [role === "codec" ? callee.direction : "argument"], names));
  const input = w.localName(node, [inputNames[callee.direction]], names);
  const effectful = effectfulOperands(w, invocation);
  const isEager = hasEffectWhenBuilt(w, invocation);
  const code = bindingFirst(w, node, effectful, () => {
    const model = modelOf(w, invocation, names);
    noteUse(w, node, invocation, model);
    const run = (codec: Code, value: string): Code => Code.runtime(runner, [codec, value]);
    if (!isEager && missing === 0) return run(Code.codec(model), "_");
    if (!isEager) return Code.fn([...names, input], run(Code.codec(model), input));
    const built = w.localName(node, ["built"], [...names, input]);
    const eager = Code.block([[`let ${built} = `, Code.codec(model)], run(built, "_")]);
    return missing === 0 ? eager : Code.fn(names, eager);
  });
  return effectful.length > 0 || missing === 0 ? code : enclosed(node, code);
}

export function isHandled(w: Rewriter, node: Node): boolean {
  if (w.isInReader) return true;
  for (const above of ancestorsOf(node)) {
    if (above.kind === "function") return false;
    const guarded = above.kind === "try" ? above.body : above.kind === "switch" && above.subject;
    if (guarded && catchesExceptions(above) && contains(guarded, node)) return true;
  }
  return false;
}

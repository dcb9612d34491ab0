import { attempt, Unsupported } from "../../findings/unsupported.ts";
import { isStable } from "../../languages/rescript/evaluation.ts";
import type { Names } from "../../languages/rescript/names.ts";
import { identifier } from "../../languages/rescript/spelling.ts";
import type {
  Expression,
  FunctionExpression,
  Identifier,
  Node,
} from "../../languages/rescript/syntax.ts";
import { modulePathOf } from "../../languages/rescript/tree.ts";
import { contains, type Range } from "../../layout/edit.ts";
import { Code, isKind } from "../../model/code.ts";
import { reference, wrap, type Direction, type Model, type Target } from "../../model/model.ts";
import { arrow, lambda } from "../../model/rescript-code.ts";
import type { Callee, LegacyFunction, Read } from "./front-end.ts";
import { codecOperands, type Invocation } from "./invocation.ts";
import {
  bindingFirst,
  canBuildAhead,
  effectfulOperands,
  hasKnownOrder,
  isPartialCall,
  needNames,
} from "./operands.ts";
import type { Rewriter } from "./rewriter.ts";

/** The codec that does what a function does, for any expression that gives a decoder or an encoder. */
export function codecOf(
  w: Rewriter,
  expression: Expression,
  user: Pick<Callee, "direction" | "convention">,
): Model {
  const node = w.recogniser.peel(expression);
  if (w.isReplaced(expression) || w.round.decisions.isLeft(expression))
    return adapted(user, w.code(expression));
  const invocation = w.recogniser.invocationOf(node);
  const isAlike = invocation?.callee.direction === user.direction;
  if (isAlike && !invocation.subject && invocation.missing === 0 && hasKnownOrder(w, invocation)) {
    const effectful = effectfulOperands(w, invocation);
    if (!needNames(effectful)) return modelOf(w, invocation);
    const target: Target = {};
    const build = (): Code => Code.codec((target.model = modelOf(w, invocation)));
    return reference(bindingFirst(w, node, effectful, build), target);
  }
  const model = user.direction === "decode" ? w.round.frontEnd.readDecoder?.(w, node) : undefined;
  if (model) return model;
  const isPartial =
    node.kind === "call" && isPartialCall(w, node) && node.args.every((it) => isStable(it.value));
  if (!isPartial) return adapted(user, w.code(node));
  const input = w.localName(node, [inputNames[user.direction]]);
  const args = [...node.args.map((it) => w.code(it)), input];
  return adapted(user, arrow(input, Code.call(w.code(node.callee), args)));
}

export const inputNames: Readonly<Record<Direction, string>> = { decode: "json", encode: "value" };

/** A function that stays as it is, inside a codec. */
export function adapted(
  { direction, convention }: Pick<Callee, "direction" | "convention">,
  code: Code,
): Model {
  const kind = direction === "encode" ? "writer" : (convention.adapter ?? "fromGuard");
  return { kind, code };
}

/**
 * The codec of an invocation. `spare` names the operands that it lacks. Where there is none, the
 * callee and its operands are left, and the next round takes them for code of the user's.
 */
export function modelOf(w: Rewriter, invocation: Invocation, spare: readonly string[] = []): Model {
  const { head, callee, operands } = invocation;
  const model =
    w.round.frontEnd.evaluate?.(w, invocation) ?? attempt(() => callee.read(w, invocation, spare));
  if (!(model instanceof Unsupported)) return model;
  w.leave(head, model);
  for (const { value } of operands) w.round.decisions.leave(value);
  return adapted(callee, w.code(head));
}

/** A decoder applied to some JSON. */
export function readAt(w: Rewriter, node: Expression): Read | undefined {
  const invocation = w.recogniser.invocationOf(node);
  if (invocation?.callee.direction !== "decode" || !invocation.subject)
    return w.round.frontEnd.readAt?.(w, node);
  return { invocation, subject: invocation.subject, model: modelOf(w, invocation) };
}

/** The successor of a function, with the operands that the function was given. */
export function successorAt(w: Rewriter, invocation: Invocation, legacy: LegacyFunction): Model {
  const { head, operands } = invocation;
  const codecs = codecOperands(invocation);
  const args = operands.map(({ label, value }): Code => {
    const isCodec = codecs.includes(value);
    const code = isCodec ? Code.codec(codecOf(w, value, legacy)) : w.code(value);
    if (label === undefined) return value.start === head.end && operands.length === 1 ? "" : code;
    const callee = w.recogniser.invocationOf(value)?.callee;
    const keepsName = isCodec ? callee && !callee.combinator && !callee.definition : !callee;
    const isPunned = w.source.slice(value) === label && !w.isReplaced(value) && keepsName;
    return isPunned ? `~${identifier(label)}` : [`~${identifier(label)}=`, code];
  });
  // Inside its own definition it is built late and once, which only a pure build allows.
  if (isRecursiveCall(w, head, legacy) && !canBuildAhead(w, invocation))
    w.round.decisions.functions.add(legacy.binding);
  return referenceTo(w, head, legacy, args);
}

/** An operand as code. A parameter of a generic definition is marked, for pairing to know it by its place. */
export function operandCode(w: Rewriter, node: Expression): Code {
  const isParameter = node.kind === "identifier" && w.recogniser.parameters.has(node);
  return isParameter && !w.isReplaced(node)
    ? { kind: "parameter", name: identifier(node.path.name.text) }
    : w.code(node);
}

/** A function's successor, by the path that was written for the function. */
export function referenceTo(
  w: Rewriter,
  head: Identifier,
  legacy: LegacyFunction,
  args: readonly Code[],
): Model {
  const name = successorName(head);
  const code = args.length === 0 ? name : Code.call(name, args);
  const codecs = args.flatMap((it) => (isKind(it, "codec") ? it.model : []));
  const plain: Model = {
    ...reference(code, w.round.targetOf(w.round.homeOf(legacy))),
    args: codecs.length === args.length ? codecs : undefined,
  };
  const recursion = recursionOf(w.names, w.round.homeOf(legacy));
  const isThunk = recursion === "group" && args.length === 0;
  if (!isThunk && !isRecursiveCall(w, head, legacy)) return plain;
  const model = wrap("lazy", plain);
  if (recursion === "self") return reference(name, { model });
  return reference(isThunk ? Code.runtime("lazy", [name]) : Code.codec(model), { model });
}

/** The name of the successor of the function that a node uses or declares. */
export function successorName({ start, end }: Range): Code {
  return { kind: "successor", start, end };
}

/**
 * How a successor ties its recursion. `self` is `C.recursive`. In a `group` each member is a
 * function, since `let rec` takes no other value, and is called only when its turn comes.
 */
export function recursionOf(
  names: Names,
  { file, group, parameters, recurs }: LegacyFunction,
): "none" | "self" | "group" {
  const isNamed = group.bindings.some((binding) => {
    const old = group.recursive && names.definitionAt(file, binding, "value");
    return old && names.usesOf(old).some((use) => use.file === file && contains(group, use.node));
  });
  if (!(recurs ?? isNamed)) return "none";
  return group.bindings.length === 1 && parameters.length === 0 ? "self" : "group";
}

export function isRecursiveCall(w: Rewriter, use: Node, legacy: LegacyFunction): boolean {
  return w.file === legacy.file && contains(legacy.group, use);
}

/**
 * The modules to write before a successor's name at a node, each with its dot. For an encoder that
 * merged, it tries the written path with its end swapped, as `A.Decode.` for `A.Encode.`.
 */
export function qualifierFor(w: Rewriter, at: Node, legacy: LegacyFunction): string | undefined {
  const own = at.kind === "identifier" ? at.path.modules.map((it) => it.text) : [];
  const written = [...(w.round.imports.qualifiers.get(at) ?? []), ...own];
  const home = w.round.homeOf(legacy);
  const dotted = (modules: readonly string[]): string => modules.map((it) => `${it}.`).join("");
  if (home === legacy) return dotted(written);
  if (w.names.isBehindModuleType(home.old)) return undefined;
  const around = modulePathOf(home.binding);
  for (let kept = written.length; kept >= 0; kept--) {
    for (let from = around.length; from >= 0; from--) {
      const path = dotted([...written.slice(0, kept), ...around.slice(from)]);
      if (w.names.lookup(w.file, at, "value", path + home.old.name.text) === home.old) return path;
    }
  }
  return undefined;
}

/** A function of the user's, laid out anew to be the last argument of a call. */
export function callback(w: Rewriter, node: FunctionExpression): Code {
  const gap = w.source.text.slice(node.start, node.body.start);
  const head = /^([^]*?)\s*=>\s*$/.exec(gap)?.[1];
  if (head === undefined || w.isReplaced(node) || /\/[/*]/.test(gap)) return w.code(node);
  return lambda(w.code({ start: node.start, end: node.start + head.length }), w.code(node.body));
}

import { applicationOf, core } from "../../languages/rescript/application.ts";
import { standsAlone } from "../../languages/rescript/disambiguation.ts";
import { isEffectless, isStable, strictParts } from "../../languages/rescript/evaluation.ts";
import type { Expression, Node } from "../../languages/rescript/syntax.ts";
import { contains } from "../../layout/edit.ts";
import { Code } from "../../model/code.ts";
import { primitive, reference, wrap, type Model } from "../../model/model.ts";
import { resolved, runsUserCode } from "../../model/properties.ts";
import { readAt } from "../../plan/rescript/codecs.ts";
import type { Read } from "../../plan/rescript/front-end.ts";
import { canBuildAhead } from "../../plan/rescript/operands.ts";
import { hole, type Rewriter } from "../../plan/rescript/rewriter.ts";
import { atEnd, withoutRequired } from "../../simplify/record.ts";
import { conversion } from "./conversion.ts";
import { evaluateDecoder } from "./evaluation/decoders.ts";
import { hintsIn } from "./functions.ts";
import { mayRaiseOwn } from "./messages.ts";
import { keepsOrder, liftedAmong } from "./order.ts";
import { shapeModel, type LeafReader } from "./shapes.ts";

/** The body of a decoder. */
export interface Body {
  readonly w: Rewriter;
  /** The identifiers that name its JSON. */
  readonly inputs: ReadonlySet<Node>;
  /** The type that was written for its result. */
  readonly type: Node | undefined;
  /** The pattern that declares its JSON. */
  readonly variable?: Node;
  /** Code of which the compiler expected no type, as it expects none of a callback's. */
  readonly unexpected?: Node | undefined;
}

export function countInputs({ inputs }: Body, node: Node): number {
  return [...inputs].filter((input) => contains(node, input)).length;
}

/** The codec that gives what some code gives, where the code is reads, shapes and conversions. */
export function declarative(body: Body, code: Expression): Model | undefined {
  const { w, inputs, type } = body;
  const node = w.recogniser.peel(code);
  if (inputs.has(node)) return primitive("json");
  const { variable } = body;
  const evaluated = variable && evaluateDecoder(w, { code: node, variable }, type);
  if (evaluated) return evaluated;
  const read = readAt(w, node);
  if (read) {
    const isOnInput = inputs.has(w.recogniser.peel(read.subject)) && countInputs(body, node) === 1;
    return isOnInput && canBuildAhead(w, read.invocation) ? read.model : undefined;
  }
  const reader: LeafReader = {
    w,
    type,
    readsInput: (it) => countInputs(body, it) > 0,
    modelOf: (it) => declarative({ ...body, type: undefined }, it),
    liftedAmong: (leaves, isOrdered) =>
      keepsOrder(body, leaves) ? [] : isOrdered ? liftedAmong(body, leaves) : undefined,
  };
  const shape = shapeModel(reader, node);
  if (shape) return shape;

  if (node.kind === "block" && core(node) !== node) {
    const inner = declarative(body, core(node));
    if (!inner) return undefined;
    return reference(w.code(node, [hole(core(node), Code.codec(inner))]), { model: inner });
  }

  const part = holeIn(body, node);
  const { names } = w;
  if (!part || (!type && node !== body.unexpected && !standsAlone(names, w.file, node)))
    return undefined;
  const item = standsAlone(names, w.file, part) && declarative({ ...body, type: undefined }, part);
  if (!item || (runsUserCode(item) && readsStateBeside(node, part))) return undefined;
  const convert = {
    code: conversion(w, node, part, item, type),
    hints: hintsIn(node),
    isTyped: type !== undefined,
  };
  if (inputs.has(w.recogniser.peel(part))) return { kind: "fromThrowing", ...convert };
  if (mayRaiseOwn(w, node, part)) return { kind: "map", item, ...convert, mayFail: true };
  return atEnd(item, (end) => ({ kind: "map", item: end, ...convert }));
}

/** Whether some code reads a field around a hole. A `map` would read it later, when it may differ. */
function readsStateBeside(node: Expression, hole: Expression): boolean {
  if (node === hole) return false;
  const parts = strictParts(core(node)) ?? [];
  return parts.some((it) => (contains(it, hole) ? readsStateBeside(it, hole) : !isStable(it)));
}

/** The innermost part that holds every read, is always evaluated, and has no effect before it. */
export function holeIn(body: Body, node: Expression): Expression | undefined {
  const { w } = body;
  const parts = strictParts(node) ?? [];
  const total = countInputs(body, node);
  const part = parts.find((it) => countInputs(body, it) === total);
  if (!part || !parts.every((it) => it === part || isEffectless(it))) return undefined;
  const inner = w.recogniser.peel(part);
  const isWhole = body.inputs.has(inner) || readAt(w, inner) || total > 1;
  if (body.inputs.has(inner) || readAt(w, inner)) return part;
  return holeIn(body, inner) ?? (isWhole ? part : undefined);
}

/** A `Js.Null.toOption` after a `nullable` is part of the read. */
export function readAsOption(w: Rewriter, node: Expression): Read | undefined {
  const {
    callee,
    args: [only, ...others],
  } = applicationOf(node, w.recogniser.peel);
  const { names } = w;
  if (!only || others.length > 0 || callee.kind !== "identifier") return undefined;
  if (!/^(toOption|nullToOption)$/.test(callee.path.name.text) || names.openedBy(w.file, callee))
    return undefined;
  if (!/^Js\.(Null\.toOption|nullToOption)$/.test(names.foreignPath(w.file, callee) ?? ""))
    return undefined;
  const read = readAt(w, w.recogniser.peel(only.value));
  const model = read?.model;
  const end = model?.kind === "at" ? withoutRequired(model.item) : model;
  if (!read || !model || end?.kind !== "wrapper" || end.name !== "nullable") return undefined;
  return neverGivesNull(end.item)
    ? { ...read, model: atEnd(model, () => wrap("option", end.item)) }
    : undefined;
}

/** `toOption` would turn a null from the inner decoder into None too. */
function neverGivesNull(model: Model): boolean {
  const node = resolved(model);
  if (node?.kind === "wrapper") return ["array", "list", "dict"].includes(node.name);
  return node?.kind === "primitive" || node?.kind === "object" || node?.kind === "tuple";
}

import type { Doc } from "prettier";
import { core, outermost } from "../../languages/rescript/application.ts";
import { call, switchOn } from "../../languages/rescript/compose.ts";
import { printModel } from "../../emit/rescript/model.ts";
import type { Case, Expression, Node } from "../../languages/rescript/syntax.ts";
import { findAll, is, pathText } from "../../languages/rescript/tree.ts";
import type { Derived } from "./codecs.ts";
import type { EditBuffer } from "../../emit/rescript/edit-buffer.ts";

/** The call that gives a Result. `parsed` says that the input is JSON, and not its text. */
export function decoding(
  { emitter }: EditBuffer,
  { model }: Derived,
  input: Doc,
  parsed = false,
): Doc {
  return call(`${emitter.runtime()}.${parsed ? "decode" : "decodeString"}`, [
    printModel(model, emitter),
    input,
  ]);
}

export function encoding(
  buffer: EditBuffer,
  { model, type }: Derived,
  value: Doc,
  at?: Expression,
): Doc {
  const { emitter } = buffer;
  if (type === undefined)
    return orThrow(buffer, call(`${emitter.runtime()}.serialize`, [value]), at);
  return call(`${emitter.runtime()}.encodeString`, [printModel(model, emitter), value]);
}

/** As a pipe, but where the expression at `at` has to bind as tightly as a call. */
export function orThrow({ emitter }: EditBuffer, result: Doc, at?: Expression): Doc {
  const name = `${emitter.runtime()}.getOrThrow`;
  const parent = at?.parent;
  const isTight = is(
    parent,
    "fieldAccess",
    "indexAccess",
    "unary",
    "call",
    "jsx",
    "jsxProp",
    "spread",
  );
  return isTight ? call(name, [result]) : [result, "->", name];
}

/** A handler that takes every failure of the read, and no other, becomes a branch on the Result. */
export function replaceRead(
  buffer: EditBuffer,
  whole: Expression,
  input: Expression,
  derived: Derived,
  parsed: boolean,
): void {
  const result = (): Doc => decoding(buffer, derived, buffer.copy(input), parsed);
  const node = outermost(whole);
  const isSimple = core(input).kind === "identifier";
  const wrapper =
    is(node.parent, "construct") && node.parent.args.length === 1 ? node.parent : undefined;
  const guard = (wrapper ? outermost(wrapper) : node).parent;
  const [handler] = is(guard, "try") && guard.cases.length === 1 ? guard.cases : [];
  const opens = findAll(is(guard, "try") ? guard.body : node, "open").length > 0;
  if (isSimple && !opens && guard && handler && takesAll(handler.pattern) && !handler.guard) {
    buffer.rewriteAround(guard, [input, handler.body], () => {
      const value = buffer.emitter.source.freeName("value", "decoded");
      const body = wrapper ? call(pathText(wrapper.path), [value]) : value;
      return switchOn(result(), [
        { pattern: `Ok(${value})`, body },
        { pattern: "Error(_)", body: buffer.copy(handler.body) },
      ]);
    });
  } else if (isSimple && is(node.parent, "switch") && branches(node.parent.cases)) {
    buffer.rewriteAround(whole, [input], result);
    for (const { pattern } of node.parent.cases) {
      const isHandler = pattern.kind === "exceptionPattern";
      buffer.rewriteAround(pattern, isHandler ? [] : [pattern], () =>
        isHandler ? "Error(_)" : ["Ok(", buffer.copy(pattern), ")"],
      );
    }
  } else {
    buffer.rewriteAround(whole, [input], () => orThrow(buffer, result(), whole));
  }
}

function branches(cases: readonly Case[]): boolean {
  const handlers = cases.filter(({ pattern }) => findAll(pattern, "exceptionPattern").length > 0);
  const [only] = handlers;
  return (
    handlers.length === 1 &&
    is(only?.pattern, "exceptionPattern") &&
    !only.guard &&
    takesAll(only.pattern.pattern)
  );
}

/** `_`, or the pattern for any JavaScript exception. */
function takesAll(pattern: Node): boolean {
  if (pattern.kind !== "constructPattern") return pattern.kind === "anyPattern";
  const isJavaScript = /^((Js\.)?Exn\.Error|JsExn)$/.test(pathText(pattern.path));
  return isJavaScript && pattern.args.every((it) => it.kind === "anyPattern");
}

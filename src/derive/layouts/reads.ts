import type { EditBuffer } from "../../emit/rescript/edit-buffer.ts";
import { core, outermost } from "../../languages/rescript/application.ts";
import type { Case, Expression, Node } from "../../languages/rescript/syntax.ts";
import { findAll, is, pathText } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import { switchOn } from "../../model/rescript-code.ts";
import { decoding, getOrThrow } from "../calls.ts";
import type { Derived } from "../findings.ts";

/** As a pipe, but where the expression at `at` has to bind as tightly as a call. */
export function orThrow(result: Code, at?: Expression): Code {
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
  return isTight ? getOrThrow(result) : [result, "->", Code.runtime("getOrThrow")];
}

/** A handler that takes every failure of the read, and no other, becomes a branch on the Result. */
export function replaceRead(
  buffer: EditBuffer,
  whole: Expression,
  input: Expression,
  derived: Derived,
  parsed: boolean,
): void {
  const result = decoding(derived, Code.source(input), parsed);
  const node = outermost(whole);
  const isSimple = core(input).kind === "identifier";
  const wrapper =
    is(node.parent, "construct") && node.parent.args.length === 1 ? node.parent : undefined;
  const guard = (wrapper ? outermost(wrapper) : node).parent;
  const [handler] = is(guard, "try") && guard.cases.length === 1 ? guard.cases : [];
  const opens = findAll(is(guard, "try") ? guard.body : node, "open").length > 0;
  if (isSimple && !opens && guard && handler && takesAll(handler.pattern) && !handler.guard) {
    const value = buffer.source.freeName("value", "decoded");
    const arms = [
      {
        pattern: `Ok(${value})`,
        body: wrapper ? Code.call(pathText(wrapper.path), [value]) : value,
      },
      { pattern: "Error(_)", body: Code.source(handler.body) },
    ];
    buffer.rewriteAround(guard, [input, handler.body], switchOn(result, arms));
  } else if (isSimple && is(node.parent, "switch") && branches(node.parent.cases)) {
    buffer.rewriteAround(whole, [input], result);
    for (const { pattern } of node.parent.cases) {
      if (pattern.kind === "exceptionPattern") buffer.rewriteAround(pattern, [], "Error(_)");
      else buffer.rewriteAround(pattern, [pattern], ["Ok(", Code.source(pattern), ")"]);
    }
  } else {
    buffer.rewriteAround(whole, [input], orThrow(result, whole));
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

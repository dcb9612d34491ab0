import type * as t from "@babel/types";
import { isDefined, returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import {
  alwaysExits,
  descendants,
  isFunction,
  literalOf,
} from "../../../src/languages/javascript/syntax.ts";
import type { Deferred, Literal, UserFunction } from "../../../src/model/model.ts";
import type { Reading } from "./reading.ts";

export type Facts = Omit<UserFunction, "code">;

export function factsOf(fn: t.Function | undefined): Facts {
  return fn ? factsIn(fn.body.type === "BlockStatement" ? fn.body.body : fn.body) : {};
}

/** What can be seen of a function from its statements, or from the expression that it returns. */
export function factsIn(body: readonly t.Statement[] | t.Node): Facts {
  const roots = "type" in body ? [body] : body;
  const neverNone =
    "type" in body
      ? isDefined(body)
      : alwaysExits(body) &&
        body
          .filter((it) => !isFunction(it))
          .flatMap(returnedBy)
          .every((it) => it && isDefined(it));
  return { neverNone, hints: roots.flatMap((it) => descendants(it)).flatMap(comparedWith) };
}

function comparedWith(node: t.Node): Literal[] {
  const isComparison = node.type === "BinaryExpression" && /^[=!<>]/.test(node.operator);
  const operands = isComparison
    ? [node.left, node.right]
    : node.type === "SwitchCase"
      ? [node.test]
      : [];
  return operands.map(literalOf).filter((it) => it !== undefined);
}

export function readingOfCallback(reading: Reading): Reading {
  return { ...reading, inDecoder: true };
}

/** An expression as the body of an arrow function. */
export function asBody(node: t.Node, code: Deferred, { script }: Reading): Deferred {
  const ambiguous = script.slice(node).startsWith("{") || node.type === "SequenceExpression";
  return ambiguous && node.type !== "BlockStatement" ? () => ["(", code(), ")"] : code;
}

/** A name for a new parameter or variable that nothing in the code uses, and that `taken` lacks. */
export function localName(
  base: string,
  code: t.Node,
  reading: Reading,
  taken: readonly string[] = [],
): string {
  const { script, temporaries, readers, buffer } = reading;
  const used = new Set([
    ...taken,
    ...[...readers.values()].map((it) => it.name),
    ...temporaries.expanded(code).flatMap((it) => (script.isVariable(it) ? [it.name] : [])),
  ]);
  let name = base;
  for (let n = 2; used.has(name) || buffer.hasReserved(name); n++) name = `${base}${n}`;
  return name;
}

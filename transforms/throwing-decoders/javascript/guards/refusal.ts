import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import { onlyThrows, returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import { descendants, statementsOf } from "../../../../src/languages/javascript/syntax.ts";
import type { Symbols } from "../symbols.ts";

const assertModules = /^((node:)?assert(\/strict)?|(tiny-)?invariant)$/;

/** The error of a statement that does nothing but throw: what it throws, or the call that does. */
export function refusalOf(
  symbols: Symbols,
  script: Script,
  statements: readonly t.Statement[],
): t.Node | undefined {
  const [only, second] = statements;
  if (!only || second) return undefined;
  if (only.type === "BlockStatement") return refusalOf(symbols, script, only.body);
  if (only.type === "ThrowStatement") return only.argument;
  const call =
    only.type === "ReturnStatement"
      ? only.argument
      : only.type === "ExpressionStatement"
        ? only.expression
        : undefined;
  return call && neverReturns(symbols, script, call) ? call : undefined;
}

export function neverReturns(symbols: Symbols, script: Script, node: t.Node): boolean {
  if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return false;
  return onlyThrows(symbols.functionOf(script, node.callee)?.fn);
}

/** The condition of a call that throws unless it holds, as `assert(condition, message)` does. */
export function assertedBy(symbols: Symbols, script: Script, node: t.Node): t.Node | undefined {
  if (node.type !== "CallExpression" || node.arguments.length < 2) return undefined;
  const [condition] = node.arguments;
  if (!/^(Binary|Logical|Unary|Call|Member)Expression$|^Identifier$/.test(condition?.type ?? ""))
    return undefined;
  const origin = symbols.originOf(script, node.callee);
  if (origin?.kind === "external") {
    const isPlain = origin.members.every((it) => /^(default|ok|strict)$/.test(it));
    return assertModules.test(origin.specifier) && isPlain ? condition : undefined;
  }
  const found = symbols.functionOf(script, node.callee);
  return found && assertsItsArgument(found.script, found.fn) ? condition : undefined;
}

/** Whether all that a function does is to throw if its first argument is falsy. */
export function assertsItsArgument(script: Script, fn: t.Function): boolean {
  const [only, second] = fn.body.type === "BlockStatement" ? fn.body.body : [];
  if (fn.async || only?.type !== "IfStatement" || second || only.alternate) return false;
  const { test } = only;
  const tested =
    test.type === "UnaryExpression" && test.operator === "!" && script.binding(test.argument);
  if (!tested || tested.identifier !== fn.params[0] || returnedBy(fn).length > 0) return false;
  const uses = descendants(fn.body).filter((it) => script.binding(it) === tested);
  return uses.length === 1 && statementsOf(only.consequent).at(-1)?.type === "ThrowStatement";
}

/** Whether an expression plainly makes an object, which `fail` throws as it is. */
export function makesError(script: Script, node: t.Node): boolean {
  return (
    node.type === "NewExpression" ||
    (node.type === "CallExpression" && (globalName(script, node.callee) ?? "").endsWith("Error"))
  );
}

import type * as t from "@babel/types";
import { globalName } from "../../languages/javascript/effects.ts";
import { isInert, onlyThrows, returnedBy } from "../../languages/javascript/evaluation.ts";
import type { SourceContext } from "../../languages/javascript/modules/origins.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { descendants, statementsOf } from "../../languages/javascript/syntax.ts";

const assertModules = /^((node:)?assert(\/strict)?|(tiny-)?invariant)$/;

/** The error of a statement that does nothing but throw: what it throws, or the call that does. */
export function refusalOf(
  at: SourceContext,
  statements: readonly t.Statement[],
): t.Node | undefined {
  const [only, second] = statements;
  if (!only || second) return undefined;
  if (only.type === "BlockStatement") return refusalOf(at, only.body);
  if (only.type === "ThrowStatement") return only.argument;
  const call =
    only.type === "ReturnStatement"
      ? only.argument
      : only.type === "ExpressionStatement"
        ? only.expression
        : undefined;
  return call && neverReturns(at, call) ? call : undefined;
}

/** Whether it is a call of a function that always throws. */
export function neverReturns({ script, origins }: SourceContext, node: t.Node): boolean {
  return node.type === "CallExpression" && onlyThrows(origins.functionOf(script, node.callee)?.fn);
}

/** The error of a node that throws, or may: what a `throw` is given, or else the whole call. */
export function errorAt(at: SourceContext, node: t.Node): t.Node | undefined {
  if (node.type === "ThrowStatement") return node.argument;
  return neverReturns(at, node) || assertedBy(at, node) ? node : undefined;
}

/** The condition of a call that throws unless it holds, as `assert(condition, message)` does. */
export function assertedBy({ script, origins }: SourceContext, node: t.Node): t.Node | undefined {
  if (node.type !== "CallExpression" || node.arguments.length < 2) return undefined;
  const [condition] = node.arguments;
  if (!/^(Binary|Logical|Unary|Call|Member)Expression$|^Identifier$/.test(condition?.type ?? ""))
    return undefined;
  const origin = origins.of(script, node.callee);
  if (origin?.kind === "external") {
    const isPlain = origin.members.every((it) => /^(default|ok|strict)$/.test(it));
    return assertModules.test(origin.specifier) && isPlain ? condition : undefined;
  }
  const found = origins.functionOf(script, node.callee);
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

/** What a guard throws: an expression, a call that never returns, or a call of `assert`. */
export interface Thrown {
  readonly node: t.Node;
  /** The argument of `assert` that has failed. */
  readonly condition?: t.Node;
}

/** A statement that throws unless its condition holds. Its other arguments are always evaluated, so they must be inert. */
export function assertionIn(at: SourceContext, statement: t.Node): Required<Thrown> | undefined {
  const node = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  const condition = node && assertedBy(at, node);
  const isPlain = node?.type === "CallExpression" && node.arguments.slice(1).every(isInert);
  return condition && isPlain ? { node, condition } : undefined;
}

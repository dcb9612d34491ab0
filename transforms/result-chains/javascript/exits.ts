import type * as t from "@babel/types";
import { returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  alwaysExits,
  descendants,
  encloses,
  isFunction,
} from "../../../src/languages/javascript/syntax.ts";

/** One statement that leaves, and that means the same anywhere in a ladder. */
export interface Exit {
  readonly text: string;
  readonly returns: boolean;
  readonly value: t.Node | undefined;
  /** Whether TypeScript may refuse it behind a statement that, by its type, never ends. */
  readonly mustBeReached: boolean;
}

/** Whether control cannot run past the end of the statements. */
export function alwaysJumps(statements: readonly t.Statement[]): boolean {
  const last = statements.at(-1);
  switch (last?.type) {
    case "BreakStatement":
    case "ContinueStatement":
      return true;
    case "BlockStatement":
      return alwaysJumps(last.body);
    case "IfStatement":
      return !!last.alternate && alwaysJumps([last.consequent]) && alwaysJumps([last.alternate]);
    case "TryStatement":
      return alwaysJumps([last.block]) && (!last.handler || alwaysJumps([last.handler.body]));
    default:
      return alwaysExits(statements);
  }
}

/** What does the same as running off the end of a block: a bare `return`, or a `continue`. */
export function impliedExit(script: Script, block: t.Node): Exit | undefined {
  const owner = script.parent(block);
  if (!owner) return undefined;
  const bare = (keyword: string, mustBeReached: boolean): Exit => ({
    text: keyword + script.style.semicolon,
    returns: keyword === "return",
    value: undefined,
    mustBeReached,
  });
  if (isFunction(owner)) return bare("return", script.typescript && givesValue(script, owner));
  if (/^(For(In|Of)?|(Do)?While)Statement$/.test(owner.type)) return bare("continue", false);
  const endsOwner =
    owner.type === "IfStatement" ||
    owner.type === "CatchClause" ||
    // A jump out of `finally` would swallow the exception on its way.
    (owner.type === "TryStatement" && owner.finalizer !== block) ||
    (owner.type === "BlockStatement" && owner.body.at(-1) === block);
  return endsOwner ? impliedExit(script, owner) : undefined;
}

function givesValue(script: Script, fn: t.Function): boolean {
  if (fn.returnType) return !/^:\s*(void|Promise<void>)$/.test(script.slice(fn.returnType));
  return returnedBy(fn).some((it) => it !== undefined);
}

/** A short `return`, `throw`, `break` or `continue` that can be repeated anywhere in `ladder`. */
export function repeatableExit(script: Script, node: t.Node, ladder: t.Node): Exit | undefined {
  const text = script.slice(node);
  if (!/^(Return|Throw|Break|Continue)Statement$/.test(node.type)) return undefined;
  if (text.includes("\n") || text.length > 80 || !isPositionIndependent(script, node, ladder))
    return undefined;
  const returns = node.type === "ReturnStatement";
  const value = (returns && node.argument) || undefined;
  return { text, returns, value, mustBeReached: false };
}

/** Whether its names have the same meaning, and the same narrowed type, all over the ladder. */
export function isPositionIndependent(script: Script, code: t.Node, ladder: t.Node): boolean {
  const nameOf = (node: t.Node): string[] => {
    if (node.type === "ThisExpression") return ["this"];
    return script.isVariable(node) || node.type === "JSXIdentifier" ? [node.name] : [];
  };
  const inside = descendants(ladder);
  const declared = inside.filter((it) => {
    const binding = script.binding(it);
    return binding && encloses(ladder, binding.identifier);
  });
  const narrowed = inside.flatMap((it) => {
    if (it.type === "AssignmentExpression") return descendants(it.left);
    if (it.type === "SwitchStatement") return descendants(it.discriminant);
    return "test" in it && it.test ? descendants(it.test) : [];
  });
  const varying = new Set([...declared, ...(script.typescript ? narrowed : [])].flatMap(nameOf));
  varying.delete("undefined");
  return descendants(code).every(
    (it) => !isFunction(it) && !nameOf(it).some((name) => varying.has(name)),
  );
}

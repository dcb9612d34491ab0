import type * as t from "@babel/types";
import { linesOf } from "../../../src/languages/javascript/comments.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf, statementsOf } from "../../../src/languages/javascript/syntax.ts";
import { contains, type Range } from "../../../src/layout/edit.ts";
import { interior } from "../spacing.ts";
import { checkOf, type Check } from "./checks.ts";

/** Some statements, with their comments and without their braces. */
export interface Branch {
  readonly statements: readonly t.Statement[];
  readonly range: Range;
  readonly braces: boolean;
}

/** An `if` that holds the way on after a success. A guard holds only the failure, and is none. */
export interface Level {
  readonly statement: t.IfStatement;
  readonly range: Range;
  /** Several where each `if` has no `else`, and holds nothing but the next. */
  readonly checks: readonly Check[];
  readonly success: Branch;
  readonly failure: Branch | undefined;
}

/** A level and those below it, each in the success of the one before. */
export function ladderFrom(script: Script, statement: t.Node): Level[] {
  const level = levelOf(script, statement);
  if (!level) return [];
  const below = level.success.statements.flatMap((it) => levelOf(script, it) ?? []);
  const next = below.find((it) => checksIn(script, it.success).length > 0) ?? below.at(-1);
  return [level, ...(next ? ladderFrom(script, next.statement) : [])];
}

/** The checks that a branch makes itself, as levels or not. */
export function checksIn(script: Script, { statements }: Branch, except?: t.Node): Check[] {
  return statements.flatMap((statement) => {
    const node = statement.type === "ReturnStatement" ? statement.argument : statement;
    const branches = node?.type === "IfStatement" || node?.type === "ConditionalExpression";
    return (branches && node !== except && checkOf(script, node.test)) || [];
  });
}

function levelOf(script: Script, statement: t.Node): Level | undefined {
  if (statement.type !== "IfStatement") return undefined;
  const check = checkOf(script, statement.test);
  if (!check) return undefined;
  const consequent = branchOf(script, statement.consequent);
  const alternate = statement.alternate ? branchOf(script, statement.alternate) : undefined;
  const [success, failure] = check.passes ? [consequent, alternate] : [alternate, consequent];
  if (!success) return undefined;
  const { start, end } = rangeOf(statement);
  const range = { start, end: Math.max(end, (alternate ?? consequent).range.end) };
  const level = { statement, range, checks: [check], success, failure };

  const [only] = success.statements;
  const inner = only && !failure ? levelOf(script, only) : undefined;
  if (!inner || inner.failure || !contains(inner.range, success.range)) return level;
  return { ...level, checks: [check, ...inner.checks], success: inner.success };
}

function branchOf(script: Script, node: t.Statement): Branch {
  const braces = node.type === "BlockStatement";
  const range = braces ? interior(script.text, rangeOf(node)) : linesOf(script, node, node);
  return { statements: statementsOf(node), range, braces };
}

/** The list that a statement stands in. Undefined for the bare body of a loop or an `else`. */
export function listAround(script: Script, statement: t.Node): Branch | undefined {
  const owner = script.parent(statement);
  if (owner?.type === "BlockStatement") return branchOf(script, owner);
  if (owner?.type !== "SwitchCase" && owner?.type !== "Program") return undefined;
  const statements = owner.type === "Program" ? owner.body : owner.consequent;
  const range = linesOf(script, statements[0] ?? statement, statements.at(-1) ?? statement);
  return { statements, range, braces: false };
}

import type * as t from "@babel/types";
import { startWithComments } from "../../../src/languages/javascript/comments.ts";
import { directivesOf } from "../../../src/languages/javascript/directives.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { contains, type Range } from "../../../src/layout/edit.ts";
import { nextLineStart } from "../../../src/layout/lines.ts";
import { trimmed } from "../spacing.ts";
import type { Condition } from "./checks.ts";
import { alwaysJumps, repeatableExit, type Exit } from "./exits.ts";
import { checksIn, type Branch, type Level } from "./levels.ts";

/** A level turned over: a guard that leaves on failure, and then the success with no block around it. */
export interface Step {
  /** The level, and what it takes in of the statements after it. */
  readonly range: Range;
  readonly conditions: readonly Condition[];
  readonly success: Branch;
  /** The guard's body. `exit` follows it, if it does not leave by itself. */
  readonly failure: Branch | undefined;
  readonly exit: Exit | undefined;
  /** Whether the failure is the statements after the level, which so move into a block. */
  readonly takesRest: boolean;
  /** A statement after the level that it took in. It goes back if the success can run into it. */
  readonly resumption: Exit | undefined;
  /** What does the same as running off the end of the success. */
  readonly onward: Exit | undefined;
}

/** Why a level stays. Without a reason, turning it over would be safe but no easier to read. */
export interface Obstacle {
  readonly reason: string | undefined;
}

export interface Place {
  /** The statements that the level is one of, and what does the same as running off their end. */
  readonly list: Branch;
  readonly exit: Exit | undefined;
  readonly ladder: t.Node;
}

/** The most statements that a guard takes in from behind a shorter success. */
const LONGEST_GUARD = 3;

export function stepOf(script: Script, level: Level, place: Place): Step | Obstacle {
  const { success } = level;
  const rest = restOf(script, level, place.list);
  const takesRest = !level.failure && rest !== undefined;
  const failure = level.failure ?? rest;

  const [next, second] = rest?.statements ?? [];
  const isAlone = rest && next && !second && (takesRest || contains(rangeOf(next), rest.range));
  const resumption = isAlone ? repeatableExit(script, next, place.ladder) : undefined;
  const onward = rest ? resumption : place.exit;
  const fallsThrough = !alwaysJumps(failure?.statements ?? []);
  const exit = fallsThrough ? (takesRest ? place.exit : onward) : undefined;

  if ((takesRest && !resumption && !alwaysJumps(success.statements)) || (fallsThrough && !exit)) {
    return { reason: "the code after it runs on failure too, so no check can leave early" };
  }
  if (exit?.mustBeReached && failure?.statements.length) {
    return {
      reason: "a failure ends with no `return` or `throw`, in a function that gives a value",
    };
  }
  if (hasDirective(script, level.statement)) {
    return { reason: "a comment directs a checker or a coverage tool to a line that would change" };
  }
  if (takesRest && isMainPath(script, rest, success)) return { reason: undefined };

  const end = rest && (takesRest || resumption) ? rest.range.end : level.range.end;
  const conditions = level.checks.flatMap((it) => it.conditions);
  const range = { start: level.range.start, end };
  return { range, conditions, success, failure, exit, takesRest, resumption, onward };
}

function hasDirective(script: Script, statement: t.Node): boolean {
  const { text } = script;
  const start = startWithComments(script, statement);
  const head = text.slice(start, nextLineStart(text, rangeOf(statement).start));
  const isDirected = /\bignore (if|else)\b|lint-disable-line/.test(head);
  return (
    isDirected || directivesOf(script).some(({ line }) => line.start === rangeOf(statement).start)
  );
}

function restOf(script: Script, level: Level, list: Branch): Branch | undefined {
  const statements = list.statements.slice(list.statements.indexOf(level.statement) + 1);
  const range = trimmed(script.text, { start: level.range.end, end: list.range.end });
  return statements.length > 0 ? { statements, range, braces: true } : undefined;
}

/** As in `if (cached) return cached;`, where what follows is no failure but the next thing to try. */
function isMainPath(script: Script, rest: Branch, success: Branch): boolean {
  const isLong = rest.statements.length > Math.max(LONGEST_GUARD, success.statements.length);
  return isLong || checksIn(script, rest).length > 0;
}

/** The one statement that a guard holds, if that could stand in any other guard of the ladder. */
export function soleExit(script: Script, step: Step, ladder: t.Node): Exit | undefined {
  if (!step.failure) return step.exit;
  const [only] = step.failure.statements;
  const isAlone = only && contains(rangeOf(only), step.failure.range);
  return isAlone ? repeatableExit(script, only, ladder) : undefined;
}

/** Joins guards that follow one another and leave in the same way. */
export function joined(script: Script, steps: readonly Step[], ladder: t.Node): Step[] {
  const result: Step[] = [];
  for (const step of steps) {
    const outer = result.at(-1);
    const follows = outer && contains(step.range, outer.success.range);
    const text = follows && soleExit(script, outer, ladder)?.text;
    if (outer && text && text === soleExit(script, step, ladder)?.text) {
      result[result.length - 1] = {
        ...outer,
        conditions: [...outer.conditions, ...step.conditions],
        success: step.success,
        resumption: step.resumption ?? outer.resumption,
      };
    } else result.push(step);
  }
  return result;
}

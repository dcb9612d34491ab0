import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { block } from "../../../src/languages/javascript/compose.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { contains, type Range } from "../../../src/layout/edit.ts";
import { startsLine } from "../../../src/layout/lines.ts";
import { breakLike, isEmpty, trimmed } from "../spacing.ts";
import { alwaysJumps } from "./exits.ts";
import type { Branch, Level } from "./levels.ts";
import { soleExit, type Step } from "./steps.ts";
import type { GuardPrinter } from "./guard-printer.ts";

const { hardline } = builders;

interface Lines {
  readonly doc: Doc;
  readonly alwaysJumps: boolean;
}

/** A statement that would go on from the line above, if that has no semicolon. */
export const continuesLine = /^[([`+\-/<]/;

/** The steps of a ladder, one below the other. */
export function printSteps(printer: GuardPrinter, steps: readonly Step[], ladder: t.Node): Doc {
  const branches = steps.flatMap((it) => (it.failure ? [it.success, it.failure] : [it.success]));
  const omitsBraces = branches.some(
    ({ braces, statements: [only] }) => !braces && only?.type !== "IfStatement",
  );
  const print = (step: Step, below: readonly Step[]): Lines => {
    const chain = below.length === 0 ? printChain(printer, step, ladder) : undefined;
    if (chain) return { doc: chain, alwaysJumps: true };
    const [next, ...others] = below;
    const success = printSuccess(printer, step.success, next, next && print(next, others));
    const resumes = !success.alwaysJumps && step.resumption;
    const lines = [success.doc, resumes ? resumes.text : ""].filter((it) => it !== "");
    return {
      doc: [printGuard(printer, step, omitsBraces), lines.map((it) => [hardline, it])],
      alwaysJumps: success.alwaysJumps || step.resumption !== undefined,
    };
  };
  const [first, ...below] = steps;
  return first ? print(first, below).doc : "";
}

/** Checks that hold nothing but each other, as one `if`. */
export function printJoined(printer: GuardPrinter, { range, checks, success }: Level): Doc {
  const conditions = checks.flatMap((it) => it.conditions);
  const parts = [...conditions.map((it) => rangeOf(it.node)), success.range];
  const body = isEmpty(success.range) ? "{}" : block([copy(printer, success.range, success)]);
  return [printer.strayComments(range, parts), printer.test(conditions, true), " ", body];
}

/** `return a?.b?.c`, where that is all that a step does. */
export function printChain(printer: GuardPrinter, step: Step, ladder: t.Node): Doc | undefined {
  const { script } = printer;
  const [only, second] = step.success.statements;
  const exit = soleExit(script, step, ladder);
  if (only?.type !== "ReturnStatement" || !only.argument || second || !exit?.returns)
    return undefined;
  if (printer.strayComments(step.range, []).length > 0) return undefined;
  const value = printer.chained(step.conditions, only.argument, exit.value);
  return value && ["return ", value, script.style.semicolon];
}

function printGuard(printer: GuardPrinter, step: Step, omitsBraces: boolean): Doc {
  const { text } = printer.script;
  const { conditions, failure, exit, success } = step;
  const own = failure && !isEmpty(failure.range) ? [copy(printer, failure.range, failure)] : [];
  const body = exit ? [...own, exit.text] : own;
  const [only] = failure?.statements ?? [];
  const isOneLiner = failure
    ? only && !exit && contains(rangeOf(only), failure.range) && only.type !== "IfStatement"
    : true;
  const [following] = success.statements;
  const needsEnd = !following || continuesLine.test(text.charAt(rangeOf(following).start));
  const wasBare = failure && !step.takesRest ? !failure.braces : omitsBraces;
  const parts = [...conditions.map((it) => rangeOf(it.node)), success.range];
  return [
    printer.strayComments(step.range, failure ? [...parts, failure.range] : parts),
    printer.guard(conditions, body, !(wasBare && isOneLiner) || needsEnd),
  ];
}

function printSuccess(
  printer: GuardPrinter,
  success: Branch,
  next: Step | undefined,
  inner: Lines | undefined,
): Lines {
  const { text } = printer.script;
  const { range, statements } = success;
  if (!next || !inner) {
    return {
      doc: isEmpty(range) ? "" : copy(printer, range, success),
      alwaysJumps: alwaysJumps(statements),
    };
  }
  const before = trimmed(text, { start: range.start, end: next.range.start });
  const after = trimmed(text, { start: next.range.end, end: range.end });
  const later = statements.filter((it) => contains(after, rangeOf(it)));
  return {
    doc: [
      isEmpty(before)
        ? ""
        : [copy(printer, before, success), breakLike(text, before.end, next.range.start)],
      inner.doc,
      isEmpty(after)
        ? ""
        : [breakLike(text, next.range.end, after.start), copy(printer, after, success)],
    ],
    alwaysJumps: later.length > 0 ? alwaysJumps(later) : inner.alwaysJumps,
  };
}

/** A range may start on the line of a brace, so its statements say how far it is indented. */
function copy(printer: GuardPrinter, range: Range, { statements }: Branch): Doc {
  const anchor = statements
    .map(rangeOf)
    .find((it) => contains(range, it) && startsLine(printer.script.text, it.start));
  return printer.copy(range, [], anchor?.start);
}

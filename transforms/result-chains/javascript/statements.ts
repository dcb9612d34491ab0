import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Range } from "../../../src/layout/edit.ts";
import { endsLine } from "../../../src/layout/lines.ts";
import { render } from "../../../src/layout/render.ts";
import { decisionsOn, type Decision } from "../rounds.ts";
import { impliedExit, alwaysJumps } from "./exits.ts";
import { continuesLine, printChain, printJoined, printSteps } from "./guards.ts";
import type { Provenance } from "./provenance.ts";
import { checksIn, ladderFrom, listAround, type Branch, type Level } from "./levels.ts";
import { TargetScope } from "./scopes.ts";
import { joined, stepOf, type Obstacle, type Step } from "./steps.ts";
import { GuardPrinter } from "./guard-printer.ts";

/** What becomes of the ladder of `if` statements that starts here, if one does. */
export function flattenStatements(
  script: Script,
  provenance: Provenance,
  ladder: t.IfStatement,
): Decision | undefined {
  const all = ladderFrom(script, ladder);
  const nested = all.flatMap((level, index) => [
    ...level.checks,
    ...checksIn(script, level.success, all[index + 1]?.statement),
  ]);
  const relevant = provenance.relevant(nested);
  const levels = all.slice(
    0,
    all.findLastIndex((level) => level.checks.some((it) => relevant.includes(it))) + 1,
  );
  const [top] = levels;
  if (!top || relevant.length < 2 || relevant[0] !== nested[0]) return undefined;

  const block = script.parent(ladder) ?? ladder;
  const scope = new TargetScope(script, block);
  const { steps, obstacle } = descend(script, scope, levels, ladder);
  const printer = new GuardPrinter(script, provenance, scope.renamings);
  const checks = levels.map((it) => it.range.start);
  const { stays, became } = decisionsOn(checks, nested.length);
  const rewrite = (form: string, range: Range, doc: Doc, footprint = range): Decision => {
    const closed = [doc, endsLine(script.text, range.end) ? "" : builders.hardline];
    return became(form, render(script.text, range, closed, script.style), footprint);
  };

  const flat = joined(script, steps, ladder);
  const [first] = flat;
  const chain = first && flat.length === 1 && printChain(printer, first, ladder);
  if (chain) return rewrite("an optional chain", first.range, chain);
  if (top.checks.length > 1 && (!first || checksIn(script, top.success).length === 0)) {
    return rewrite(
      "one condition",
      top.range,
      printJoined(new GuardPrinter(script, provenance), top),
    );
  }
  if (first) {
    const names = scope.renamed.map(([from, to]) => `\`${from}\` is now \`${to}\``).join(", and ");
    const form = names === "" ? "early exits" : `early exits. So as to hide nothing, ${names}`;
    return rewrite(form, first.range, printSteps(printer, flat, ladder), rangeOf(block));
  }
  return obstacle?.reason ? stays(obstacle.reason) : undefined;
}

/** Turns levels over from the top, for as long as that is safe and reads better. */
function descend(
  script: Script,
  scope: TargetScope,
  levels: readonly Level[],
  ladder: t.IfStatement,
): { steps: Step[]; obstacle?: Obstacle } {
  const steps: Step[] = [];
  let list = listAround(script, ladder);
  if (!list) {
    return { steps, obstacle: { reason: "the first is an `else if`, or a body with no braces" } };
  }
  const block = script.parent(ladder);
  let exit = block?.type === "BlockStatement" ? impliedExit(script, block) : undefined;
  for (const level of levels) {
    // A last `if (x.ok) act(x)` says it better than a guard would.
    const fallsOffTheEnd = !level.failure && !alwaysJumps(level.success.statements);
    if (fallsOffTheEnd && checksIn(script, level.success).length === 0) break;
    const step = stepOf(script, level, { list, exit, ladder });
    if ("reason" in step) return { steps, obstacle: step };
    const obstacle = semicolonHazard(script, step, list) ?? scope.admit(step);
    if (obstacle) return { steps, obstacle };
    steps.push(step);
    list = step.success;
    exit = step.onward;
  }
  return { steps };
}

/** Only the closing brace may keep the last line of a success from going on into the next. */
function semicolonHazard(script: Script, { range }: Step, list: Branch): Obstacle | undefined {
  const next = list.statements.find((it) => rangeOf(it).start >= range.end);
  if (!next || !continuesLine.test(script.slice(next))) return undefined;
  return { reason: "the statement after it starts with a bracket or a sign, and could join it" };
}

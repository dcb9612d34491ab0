import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { block } from "../../../src/languages/javascript/compose.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import type { Range } from "../../../src/layout/edit.ts";
import { startsLine } from "../../../src/layout/lines.ts";
import { render } from "../../../src/layout/render.ts";
import { decisionsOn, type Decision } from "../rounds.ts";
import { withGap } from "../spacing.ts";
import { checkOf, type Check } from "./checks.ts";
import { isPositionIndependent } from "./exits.ts";
import type { Provenance } from "./provenance.ts";
import { listAround } from "./levels.ts";
import { GuardPrinter } from "./guard-printer.ts";

const { group, hardline, indent, join, line } = builders;

interface Fork {
  readonly node: t.ConditionalExpression;
  readonly check: Check;
  readonly success: t.Expression;
  readonly failure: t.Expression;
}

/** What becomes of `a.ok ? (b.ok ? value : b) : a`, if such a ladder starts here. */
export function flattenConditionals(
  script: Script,
  provenance: Provenance,
  ladder: t.ConditionalExpression,
): Decision | undefined {
  const forks = forksFrom(script, ladder);
  const value = forks.at(-1)?.success;
  const relevant = provenance.relevant(forks.map((it) => it.check));
  if (!value || relevant.length < 2 || relevant[0] !== forks[0]?.check) return undefined;

  const printer = new GuardPrinter(script, provenance);
  const { stays, became } = decisionsOn(forks.map((it) => rangeOf(it.node).start));
  const rewrite = (form: string, range: Range, doc: Doc, parts: readonly t.Node[]): Decision =>
    printer.strayComments(range, parts.map(rangeOf)).length > 0
      ? stays("a comment between them would lose its place")
      : became(form, render(script.text, range, doc, script.style), range);

  const guards = joinedForks(script, forks, ladder);
  const [only] = guards;
  const chain = only && !guards[1] && printer.chained(only.check.conditions, value, only.failure);
  if (chain) {
    const range = withGap(script.text, rangeOf(ladder), script.comments.map(rangeOf));
    const doc = range ? group(indent([line, chain])) : chain;
    return rewrite("an optional chain", range ?? rangeOf(ladder), doc, []);
  }

  const lines = [
    ...guards.map((it) =>
      printer.guard(it.check.conditions, [returning(printer, it.failure)], true),
    ),
    returning(printer, value),
  ];
  const tests = forks.flatMap((it) => it.check.conditions.map(({ node }) => node));
  const parts = [...tests, ...guards.map((it) => it.failure), value];
  const owner = script.parent(ladder);
  if (owner?.type === "ReturnStatement" && listAround(script, owner)) {
    return rewrite("early exits", rangeOf(owner), join(hardline, lines), parts);
  }
  if (owner?.type === "ArrowFunctionExpression" && owner.body === ladder) {
    const head = { start: rangeOf(owner).start, end: arrowEnd(script, ladder) };
    const doc = [printer.copy(head), " ", block(lines)];
    return rewrite("early exits", rangeOf(owner), doc, parts);
  }
  return stays("their value is not returned, so none can leave early");
}

function forksFrom(script: Script, node: t.Expression): Fork[] {
  if (node.type !== "ConditionalExpression") return [];
  const check = checkOf(script, node.test);
  if (!check) return [];
  const { consequent, alternate } = node;
  const [success, failure] = check.passes ? [consequent, alternate] : [alternate, consequent];
  return [{ node, check, success, failure }, ...forksFrom(script, success)];
}

/** Joins neighbours that give the same on failure. */
function joinedForks(script: Script, forks: readonly Fork[], ladder: t.Node): Fork[] {
  const result: Fork[] = [];
  for (const fork of forks) {
    const outer = result.at(-1);
    const isSame = outer && script.slice(outer.failure) === script.slice(fork.failure);
    if (isSame && isPositionIndependent(script, fork.failure, ladder)) {
      const conditions = [...outer.check.conditions, ...fork.check.conditions];
      result[result.length - 1] = { ...outer, check: { ...outer.check, conditions } };
    } else result.push(fork);
  }
  return result;
}

function returning(printer: GuardPrinter, value: t.Expression): Doc {
  const { text, style } = printer.script;
  const range = rangeOf(value);
  const isTallJsx = value.type.startsWith("JSX") && printer.script.slice(value).includes("\n");
  // Behind `? ` a literal hangs deeper than its first line, so its closing bracket is the measure.
  const copy = printer.copy(range, [], startsLine(text, range.end - 1) ? range.end : range.start);
  const returned = isTallJsx ? ["(", indent([hardline, copy]), hardline, ")"] : copy;
  return ["return ", returned, style.semicolon];
}

function arrowEnd(script: Script, body: t.Node): number {
  return script.text.lastIndexOf("=>", rangeOf(body).start) + "=>".length;
}

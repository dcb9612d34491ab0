import type * as t from "@babel/types";
import type { Range } from "../../layout/edit.ts";
import { lineStart, nextLineStart } from "../../layout/lines.ts";
import type { Comments } from "../../model/model.ts";
import { isDirective } from "./directives.ts";
import type { Script } from "./script.ts";
import { rangeOf } from "./syntax.ts";

/** The comments of one item of a list or one statement: those in front of it, and those behind it on its last line. */
export function commentsAround(script: Script, node: t.Node): Comments {
  const line = (offset: number): number => lineStart(script.text, offset);
  const leading = leadingComments(script, node).filter((it) => !isDirective(it));
  const before = leading.filter((it) => line(rangeOf(it).end) === line(rangeOf(node).start));
  const after = script.comments.filter(
    (it) => trails(script, it, rangeOf(node).end) && !isDirective(it),
  );
  const texts = (comments: t.Comment[]): string[] => comments.map((it) => script.slice(it));
  return {
    above: texts(leading.filter((it) => !before.includes(it))),
    before: texts(before),
    after: texts(after),
    offsets: [...leading, ...after].map((it) => rangeOf(it).start),
  };
}

/** Where a statement starts, counting the comments directly above it, but not the file's header. */
export function startWithComments(script: Script, statement: t.Node): number {
  let { start } = rangeOf(statement);
  for (const comment of leadingComments(script, statement).toReversed()) {
    if (/\n\s*\n/.test(script.text.slice(rangeOf(comment).end, start))) break;
    start = rangeOf(comment).start;
  }
  return start;
}

/** A run of statements, with the comments in front of the first and behind the last. */
export function linesOf(script: Script, first: t.Node, last: t.Node): Range {
  const { end } = rangeOf(last);
  const trailing = script.comments.find((it) => trails(script, it, end));
  return {
    start: rangeOf(leadingComments(script, first)[0] ?? first).start,
    end: trailing ? rangeOf(trailing).end : end,
  };
}

/** A licence, or one end of a region. It tells of more than the code below it. */
const STANDS_ALONE =
  /^!|copyright|spdx|@licen[cs]e|@preserve|lint[-:](dis|en)able(?!-)|^\s*#?(end)?region\b/i;
const HEADER =
  /^[!/]|copyright|licen[cs]e|spdx|\u00a9|\(c\)|all rights|this file|==UserScript==|@(flow|noflow|ts-nocheck|ts-check|jsx|preserve|file|module|overview|author|format|prettier|generated|packageDocumentation|\w+-environment)|^\s*(\w+lint([-:](disable|env))?|globals?|jshint)(\s|$)|ignore[- ](file|all)/i;

/** Where the licence and the pragmas end that a file opens with. They tell of the whole file. */
function headerEnd({ comments, program, text }: Script): number {
  const opening = comments.filter(
    (it) => rangeOf(it).end <= rangeOf(program.body[0] ?? program).start,
  );
  let end = 0;
  let previous: t.Comment | undefined;
  for (const comment of opening) {
    // One text may run over several line comments.
    const goesOn =
      previous?.type === "CommentLine" &&
      comment.type === "CommentLine" &&
      nextLineStart(text, end) === rangeOf(comment).start &&
      !/^\s*(@|\w+lint|\/)/.test(previous.value);
    const isHeader = !isDirective(comment) && (HEADER.test(comment.value) || goesOn);
    previous = isHeader ? comment : undefined;
    if (isHeader) end = rangeOf(comment).end;
  }
  return end;
}

function leadingComments(script: Script, node: t.Node): t.Comment[] {
  const found: t.Comment[] = [];
  const header = script.parent(node) === script.program ? headerEnd(script) : 0;
  let edge = rangeOf(node).start;
  for (const comment of script.comments.toReversed()) {
    const { start, end } = rangeOf(comment);
    if (end > edge) continue;
    if (end <= header || STANDS_ALONE.test(comment.value)) break;
    const gap = script.text.slice(end, edge);
    const afterCode = /[^\s{[(]\s*$/.test(script.text.slice(lineStart(script.text, start), start));
    if (gap.trim() !== "" || (afterCode && gap.includes("\n"))) break;
    found.unshift(comment);
    edge = start;
  }
  return found;
}

function trails({ text }: Script, comment: t.Comment, offset: number): boolean {
  const { start, end } = rangeOf(comment);
  if (start < offset || start - offset > 80) return false;
  return (
    /^[ \t]*,?[ \t]*$/.test(text.slice(offset, start)) &&
    /^[ \t]*\r?\n/.test(text.slice(end, end + 80))
  );
}

import type * as t from "@babel/types";
import type { Range } from "../../layout/edit.ts";
import { lineStart } from "../../layout/lines.ts";
import type { Comments } from "../../model/model.ts";
import type { Script } from "./script.ts";
import { rangeOf } from "./syntax.ts";

interface CommentKeeper {
  readonly script: Script;
  takeComment(comment: t.Comment): string;
}

/**
 * The comments that belong to one item of a list or one statement: those in front of it, and those
 * behind it on its last line. Reading a side marks its comments as placed, so read it only to print.
 */
export function commentsOf(draft: CommentKeeper, node: t.Node): Comments {
  const { script } = draft;
  const line = (offset: number): number => lineStart(script.text, offset);
  const leading = leadingComments(script, node);
  const before = leading.filter((it) => line(rangeOf(it).end) === line(rangeOf(node).start));
  const take = (comments: t.Comment[]): string[] => comments.map((it) => draft.takeComment(it));
  return {
    get above() {
      return take(leading.filter((it) => !before.includes(it)));
    },
    get before() {
      return take(before);
    },
    get after() {
      return take(script.comments.filter((it) => trails(script, it, rangeOf(node).end)));
    },
  };
}

/** Where a statement starts, counting the comments directly above it. */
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

/** A comment on the line above that tells a type checker or a linter to let the statement pass. */
export function suppressionAbove(script: Script, statement: t.Node): t.Comment | undefined {
  const comment = leadingComments(script, statement).at(-1);
  const suppresses = /^\s*(@ts-(expect-error|ignore)|\$Flow\w+|(es|ox)lint-disable-next-line)/;
  return comment && suppresses.test(comment.value) ? comment : undefined;
}

function leadingComments(script: Script, node: t.Node): t.Comment[] {
  const found: t.Comment[] = [];
  let edge = rangeOf(node).start;
  for (const comment of script.comments.toReversed()) {
    const { start, end } = rangeOf(comment);
    if (end > edge) continue;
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

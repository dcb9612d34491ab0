import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { ReScriptSource } from "../../../src/languages/rescript/source.ts";
import { contains, type Range } from "../../../src/layout/edit.ts";
import { startsLine } from "../../../src/layout/lines.ts";
import { verbatim } from "../../../src/layout/verbatim.ts";
import { breakLike, interior, isEmpty, trimmed } from "../spacing.ts";
import type { Level } from "./levels.ts";

const { hardline } = builders;

/** The text of a level that lives on, apart from its subject and its pattern. */
export interface KeptText {
  /** The comments that stood by the braces or in the failure. Each ends its line. */
  readonly notes: Doc[];
  /** What the success does before its last expression, with the line break after it. */
  readonly lead: Doc | undefined;
  /** The comments behind the last expression of the last level, with the space in front of them. */
  readonly remark: Doc | undefined;
}

export function keptTextOf(source: ReScriptSource, level: Level, isLast: boolean): KeptText {
  const { text } = source;
  const { body } = level.success;
  const last = level.items.at(-1) ?? body;
  const inside = body.kind === "block" && body.braces ? interior(text, body) : body;
  const start = source.startWithComments(inside);
  const lead = trimmed(text, { start, end: last.start });
  const behind = source
    .commentsIn({ start: last.end, end: level.node.end })
    .findLast(
      (it) => isLast && (it.end <= inside.end || /^[ \t]*$/.test(text.slice(last.end, it.start))),
    );
  const remark = { start: last.end, end: behind ? trimmed(text, behind).end : last.end };
  const bound = level.pattern.args.map((it, index, all) => ({
    start: it.start,
    end: (all[index + 1] ?? it).end,
  }));
  const kept: Range[] = [level.node.subject, ...bound, lead, last, remark];
  const anchor = level.items.find((it) => startsLine(text, it.start))?.start;
  return {
    notes: source
      .commentsIn(level.node)
      .filter((it) => !kept.some((part) => contains(part, it)))
      .map((it) => [source.copy(it), hardline]),
    lead: isEmpty(lead)
      ? undefined
      : [verbatim(source, lead, [], anchor), breakLike(text, lead.end, last.start)],
    remark: behind && verbatim(source, remark, [], last.start),
  };
}

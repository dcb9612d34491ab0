import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Range } from "../../src/layout/edit.ts";

const { hardline } = builders;

/** A range without the white space at its ends. */
export function trimmed(text: string, { start, end }: Range): Range {
  const slice = text.slice(start, end);
  const first = end - slice.trimStart().length;
  return { start: first, end: Math.max(first, start + slice.trimEnd().length) };
}

/** What stands between a pair of braces. */
export function interior(text: string, braces: Range): Range {
  return trimmed(text, { start: braces.start + 1, end: braces.end - 1 });
}

export function isEmpty({ start, end }: Range): boolean {
  return start >= end;
}

/** A new line, and a blank one too if the author left one between the offsets. */
export function breakLike(text: string, start: number, end: number): Doc {
  return /\n\s*\n/.test(text.slice(start, end)) ? [hardline, hardline] : hardline;
}

/** A value with the white space after the `=` or `=>` in front of it, so that both are laid out anew. */
export function withGap(text: string, value: Range, comments: readonly Range[]): Range | undefined {
  const start = text.slice(0, value.start).trimEnd().length;
  const follows = /[^=!<>]=>?$/.test(text.slice(Math.max(0, start - 3), start));
  const isCode = !comments.some((it) => it.start < start && start <= it.end);
  return follows && isCode && start < value.start ? { start, end: value.end } : undefined;
}

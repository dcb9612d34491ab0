import type { Range } from "./edit.ts";

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** The number of the line that holds the offset, from 1. */
export function lineOf(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

/** The offset just past the line ending, or the end of a text that has none. */
export function nextLineStart(text: string, offset: number): number {
  return text.indexOf("\n", offset) + 1 || text.length;
}

/** The leading white space of the line that holds the offset. */
export function indentationAt(text: string, offset: number): string {
  const start = lineStart(text, offset);
  let end = start;
  while (text[end] === " " || text[end] === "\t") end++;
  return text.slice(start, end);
}

/** The ending of the line that holds the offset; for a last line with none, of the one before. */
export function newlineAt(text: string, offset: number): string {
  const following = text.indexOf("\n", offset);
  const newline = following === -1 ? text.lastIndexOf("\n") : following;
  return text[newline - 1] === "\r" ? "\r\n" : "\n";
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === "";
}

export function endsLine(text: string, offset: number): boolean {
  return text.slice(offset, nextLineStart(text, offset)).trim() === "";
}

/** What to delete so that a range goes: its whole lines where it has them to itself. */
export function withItsLines(text: string, range: Range): Range {
  if (startsLine(text, range.start) && endsLine(text, range.end)) {
    return { start: lineStart(text, range.start), end: nextLineStart(text, range.end) };
  }
  let end = range.end;
  while (text[end] === " " || text[end] === "\t") end++;
  return { start: range.start, end };
}

/** Joins deletions that touch, and widens each so that it leaves no doubled blank line behind. */
export function tidyDeletions(text: string, ranges: readonly Range[]): Range[] {
  const merged: Range[] = [];
  const widen = (range: Range): Range => {
    const blankBefore =
      range.start === lineStart(text, range.start) &&
      (range.start === 0 || startsLine(text, range.start - 1));
    if (!blankBefore || range.end !== lineStart(text, range.end)) return range;
    if (range.end === text.length) return range;
    return endsLine(text, range.end) ? { ...range, end: nextLineStart(text, range.end) } : range;
  };
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last !== undefined && range.start <= last.end) {
      merged[merged.length - 1] = widen({ start: last.start, end: Math.max(last.end, range.end) });
    } else {
      merged.push(widen(range));
    }
  }
  return merged;
}

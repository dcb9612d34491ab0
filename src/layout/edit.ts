/** Offsets count UTF-16 code units, as string indexes do. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Edit extends Range {
  readonly text: string;
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** In text order. The sort is stable, so insertions at one offset keep their order. */
export function inTextOrder<T extends Range>(ranges: readonly T[]): T[] {
  return ranges.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** The ranges that lie inside no other, in text order. */
export function outermost<T extends Range>(ranges: readonly T[]): T[] {
  const found: T[] = [];
  for (const range of ranges.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (range.start >= (found.at(-1)?.end ?? 0)) found.push(range);
  }
  return found;
}

/** Applies edits, and leaves every other character as it is. */
export function splice(text: string, edits: readonly Edit[]): string {
  let output = "";
  let cursor = 0;
  for (const edit of inTextOrder(edits)) {
    if (edit.start < cursor) throw new Error(`two edits overlap at offset ${edit.start}`);
    output += text.slice(cursor, edit.start) + edit.text;
    cursor = edit.end;
  }
  return output + text.slice(cursor);
}

/** A place inside new text leads to the start of what that text replaced. */
export function offsetBefore(offset: number, editsInOrder: readonly Edit[]): number {
  let growth = 0;
  for (const { start, end, text } of editsInOrder) {
    if (offset < start + growth) break;
    if (offset < start + growth + text.length) return start;
    growth += text.length - (end - start);
  }
  return offset - growth;
}

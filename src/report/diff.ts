import { createRequire } from "node:module";
import type { Rewrite } from "../pipeline/outcome.ts";
import { decodeText, legibleText } from "../project/encoding.ts";
import { isArchive } from "../project/vendor/archive.ts";

const CONTEXT = 3;

const require = createRequire(import.meta.url);

/** Loaded on first use: a run with nothing to show does not wait for it. */
export function diffLibrary(): typeof import("diff") {
  return require("diff");
}

export interface DiffLine {
  readonly sign: "+" | "-" | " ";
  readonly text: string;
  /** Its number in the old file and the new. A file that lacks the line gives that of its next. */
  readonly before: number;
  readonly after: number;
}

export interface Hunk {
  readonly oldStart: number;
  readonly oldLines: number;
  readonly newStart: number;
  readonly newLines: number;
  readonly lines: readonly DiffLine[];
}

/** A rewrite as people read it: decoded, and without line endings. */
export function hunksOf({ file, before, after }: Rewrite): Hunk[] {
  if (isArchive(file)) return exactHunks("", `(an archive of ${after.length} bytes)`);
  return exactHunks(readable(before), readable(after)).map((hunk) => ({
    ...hunk,
    lines: hunk.lines.map((line) => ({ ...line, text: line.text.replace(/\r?\n$/, "") })),
  }));
}

export function readable(bytes: Uint8Array = new Uint8Array()): string {
  return legibleText(decodeText(Buffer.from(bytes)));
}

export function header({ oldStart, oldLines, newStart, newLines }: Hunk): string {
  const span = (start: number, length: number): string => `${length ? start : start - 1},${length}`;
  return `@@ -${span(oldStart, oldLines)} +${span(newStart, newLines)} @@`;
}

/** Each line keeps its ending. */
export function exactHunks(before: string, after: string): Hunk[] {
  const split = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  const lines = align(split(before), split(after));
  const spans: { start: number; end: number }[] = [];
  for (const [index, { sign }] of lines.entries()) {
    if (sign === " ") continue;
    const last = spans.at(-1);
    const [start, end] = [Math.max(0, index - CONTEXT), index + CONTEXT + 1];
    if (last && start <= last.end) last.end = end;
    else spans.push({ start, end });
  }
  return spans.map(({ start, end }) => {
    const part = lines.slice(start, end);
    return {
      oldStart: part[0]?.before ?? 1,
      oldLines: part.filter(({ sign }) => sign !== "+").length,
      newStart: part[0]?.after ?? 1,
      newLines: part.filter(({ sign }) => sign !== "-").length,
      lines: part,
    };
  });
}

/**
 * The diff takes time as the square of the changed lines, and a migration changes most of a file.
 * So, as in git, it sees only the lines that stand in both files: no other can be kept.
 */
function align(before: readonly string[], after: readonly string[]): DiffLine[] {
  const shared = (own: readonly string[], other: ReadonlySet<string>): [number, string][] =>
    [...own.entries()].filter(([, text]) => other.has(text));
  const [left, right] = [shared(before, new Set(after)), shared(after, new Set(before))];
  const changes = diffLibrary().diffArrays(left, right, { comparator: (a, b) => a[1] === b[1] });

  const lines: DiffLine[] = [];
  let [old, fresh] = [0, 0];
  const add = (sign: DiffLine["sign"], text = ""): void => {
    lines.push({ sign, text, before: old + 1, after: fresh + 1 });
    if (sign !== "+") old++;
    if (sign !== "-") fresh++;
  };
  const changeUpTo = (oldEnd = before.length, freshEnd = after.length): void => {
    while (old < oldEnd) add("-", before[old]);
    while (fresh < freshEnd) add("+", after[fresh]);
  };

  let [inLeft, inRight] = [0, 0];
  for (const { added, removed, count } of changes) {
    for (let step = 0; !added && !removed && step < count; step++) {
      changeUpTo(left[inLeft + step]?.[0], right[inRight + step]?.[0]);
      add(" ", before[old]);
    }
    if (!added) inLeft += count;
    if (!removed) inRight += count;
  }
  changeUpTo();
  return lines;
}

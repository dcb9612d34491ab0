import { structuredPatch } from "diff";
import type { Rewrite } from "../pipeline/outcome.ts";
import { decodeText, legibleText } from "../project/encoding.ts";

export interface DiffLine {
  readonly sign: "+" | "-" | " ";
  /** Without its line ending. */
  readonly text: string;
  /** Its number in the old file and the new. A file that lacks the line gives that of its next. */
  readonly before: number;
  readonly after: number;
}

export interface Hunk {
  readonly header: string;
  readonly lines: readonly DiffLine[];
}

/** A rewrite as people read it. The `patch` format works on the bytes instead. */
export function hunksOf({ before, after }: Rewrite): Hunk[] {
  const { hunks } = structuredPatch("", "", readable(before), readable(after), "", "", {
    context: 3,
  });
  return hunks.map(({ oldStart, oldLines, newStart, newLines, lines }) => {
    const next = { before: oldStart, after: newStart };
    return {
      header: `@@ -${span(oldStart, oldLines)} +${span(newStart, newLines)} @@`,
      lines: lines.flatMap((line): DiffLine[] => {
        const sign = line[0];
        if (sign !== "+" && sign !== "-" && sign !== " ") return [];
        const numbers = { ...next };
        if (sign !== "+") next.before++;
        if (sign !== "-") next.after++;
        return [{ sign, text: line.slice(1).replace(/\r$/, ""), ...numbers }];
      }),
    };
  });
}

function span(start: number, length: number): string {
  return `${length === 0 ? start - 1 : start},${length}`;
}

export function readable(bytes: Uint8Array = new Uint8Array()): string {
  return legibleText(decodeText(Buffer.from(bytes)));
}

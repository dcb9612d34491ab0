import type { Range } from "../layout/edit.ts";
import type { SourceFile } from "../project/project.ts";
import { coverage } from "./coverage.ts";

export interface IgnoreComment {
  /** Names the comment in every version of its file, as edits move it. */
  readonly id: string;
  readonly offset: number;
  readonly reason: string;
  readonly covers: Range;
}

export const MARKER = /recodec-ignore/;

const DIRECTIVE =
  /\/\/[ \t]*recodec-ignore(?![\w-])(.*)|[/(]\*[\s*]*recodec-ignore(?![\w-])([^]*?)\*[/)]/g;

export function ignoreComments({ path, text }: SourceFile): IgnoreComment[] {
  const seen = new Map<string, number>();
  return [...text.matchAll(DIRECTIVE)].map(({ 0: comment, 1: line, 2: block, index: offset }) => {
    const reason = (line ?? block ?? "")
      .replace(/^\s*(?::|--?)?/, "")
      .replace(/\s*\n\s*\*?\s*/g, " ")
      .trim();
    const ordinal = seen.get(reason) ?? 0;
    seen.set(reason, ordinal + 1);
    return {
      id: JSON.stringify([path, reason, ordinal]),
      offset,
      reason,
      covers: coverage(text, { start: offset, end: offset + comment.length }),
    };
  });
}

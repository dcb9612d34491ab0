import { parseJavaScript } from "../languages/javascript/parse.ts";
import { parseReScript } from "../languages/rescript/parse.ts";
import { SyntaxFault } from "../languages/syntax-fault.ts";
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

export function ignoreComments(file: SourceFile): IgnoreComment[] {
  const { path, text } = file;
  const seen = new Map<string, number>();
  return directives(file).map(({ 0: comment, 1: line, 2: block, index: offset }) => {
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

/** The same words in a string are no comment. Where there is no parser, the words must do. */
function directives(file: SourceFile): RegExpExecArray[] {
  if (!MARKER.test(file.text)) return [];
  const starts = commentStarts(file);
  return [...file.text.matchAll(DIRECTIVE)].filter(({ index }) => starts?.includes(index) ?? true);
}

function commentStarts(file: SourceFile): unknown[] | undefined {
  if (file.language === "reason") return undefined;
  try {
    const parse = file.language === "javascript" ? parseJavaScript : parseReScript;
    return parse(file).comments?.map(({ start }) => start);
  } catch (error) {
    if (error instanceof SyntaxFault) return undefined;
    throw error;
  }
}

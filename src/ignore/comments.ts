import { parseJavaScript } from "../languages/javascript/parse.ts";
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

export type Parser = (file: SourceFile) => {
  readonly comments?: readonly { readonly start?: number | null }[] | null;
};

export function ignoreComments(
  file: SourceFile,
  parseReScript: Parser | undefined,
): IgnoreComment[] {
  const { path, text } = file;
  const seen = new Map<string, number>();
  const parse = { javascript: parseJavaScript, rescript: parseReScript, reason: undefined };
  return directives(file, parse[file.language]).map(
    ({ 0: comment, 1: line, 2: block, index: offset }) => {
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
    },
  );
}

/** The same words in a string are no comment. Where there is no parser, the words must do. */
function directives(file: SourceFile, parse: Parser | undefined): RegExpExecArray[] {
  if (!MARKER.test(file.text)) return [];
  const starts = parse && commentStarts(file, parse);
  return [...file.text.matchAll(DIRECTIVE)].filter(({ index }) => starts?.includes(index) ?? true);
}

function commentStarts(file: SourceFile, parse: Parser): unknown[] | undefined {
  try {
    return parse(file).comments?.map(({ start }) => start);
  } catch (error) {
    if (error instanceof SyntaxFault) return undefined;
    throw error;
  }
}

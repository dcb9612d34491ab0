import type { Range } from "../layout/edit.ts";

const ONLY_COMMENT = /^\s*(?:\/\/.*|\/\*.*\*\/|\(\*.*\*\)|\*.*|\/\*(?!.*\*\/).*)?\s*$/;
const ONLY_ATTRIBUTES = /^\s*(?:\[?@+[\w.]+(?:\(.*\))?\]?\s*)+$/;
/** A line that cannot start a statement: it closes a bracket, or goes on with an operator. */
const CONTINUATION = /^\s*(?:[)\]}.?:]|\{$|\|[>|]|->|=>|&&|\+\+ |else\b)/;
/** The cases of a ReScript switch stand level with it, and with each other. */
const CASE = /^\s*\|/;

/**
 * The code that an ignore comment covers: the line that it shares, or else the next line of code,
 * and all that is indented under that line. Layout decides, so the rule is the same in every
 * language, Reason and OCaml included, which are never parsed.
 */
export function coverage(text: string, comment: Range): Range {
  const start = text.lastIndexOf("\n", comment.start) + 1;
  const behind = lineFrom(text, comment.end);
  // JSX has no comments but those in braces.
  const alone = /^\s*(?:\{\})?\s*$/.test(text.slice(start, comment.start) + behind.text);

  let head = alone ? behind : lineFrom(text, start);
  while (head.end < text.length && (head === behind || precedesCode(head.text))) {
    head = lineFrom(text, head.end + 1);
  }

  let end = Math.max(head.end, behind.end);
  for (let line = lineFrom(text, end + 1); line.start < text.length;) {
    if (!ONLY_COMMENT.test(line.text)) {
      const depth = indentation(line.text) - indentation(head.text);
      const goesOn =
        CONTINUATION.test(line.text) || (CASE.test(line.text) && !CASE.test(head.text));
      if (depth < 0 || (depth === 0 && !goesOn)) break;
      end = line.end;
    }
    line = lineFrom(text, line.end + 1);
  }
  return { start, end };
}

function lineFrom(text: string, start: number): Range & { readonly text: string } {
  const newline = text.indexOf("\n", start);
  const end = newline < 0 ? text.length : newline;
  return { start, end, text: text.slice(start, end).trimEnd() };
}

function precedesCode(line: string): boolean {
  return ONLY_COMMENT.test(line) || ONLY_ATTRIBUTES.test(line);
}

function indentation(line: string): number {
  return line.length - line.trimStart().length;
}

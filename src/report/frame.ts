import type { Finding } from "../findings/finding.ts";
import { linesOf } from "./excerpt.ts";
import { visible } from "./visible.ts";

const CONTEXT = 2;
const WIDTH = 160;

/**
 * The lines around a finding, with a caret under its column. A long line is cut to the part around
 * the column, because a minified file would fill the screen.
 */
export function codeFrame(text: string | undefined, { line, column }: Finding): string[] {
  const first = Math.max(1, line - CONTEXT);
  const lines = linesOf(text ?? "").slice(first - 1, line + CONTEXT);
  if (text === undefined || line >= first + lines.length) return [];

  const from = column > WIDTH ? column - WIDTH / 2 : 0;
  const cut = (source: string, to: number): string =>
    (from > 0 ? "…" : "") + visible(source.slice(from, to));
  const digits = String(first + lines.length - 1).length;

  return lines.flatMap((source, index) => {
    const number = String(first + index).padStart(digits);
    const shown = cut(source, from + WIDTH) + (source.length > from + WIDTH ? "…" : "");
    if (first + index !== line) return [`  ${number} | ${shown}`.trimEnd()];
    const indent = cut(source, column - 1).replace(/[^\t]/gu, " ");
    return [`> ${number} | ${shown}`.trimEnd(), `  ${" ".repeat(digits)} | ${indent}^`];
  });
}

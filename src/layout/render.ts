import type { Doc } from "prettier";
import { builders, printer } from "prettier/doc";
import type { Edit, Range } from "./edit.ts";
import { indentationAt, lineStart, newlineAt } from "./lines.ts";

export interface Spacing {
  /** One level: a tab, or some spaces. */
  readonly indent: string;
  readonly width: number;
}

/** Stands for a line feed that is part of a value. Two low surrogates never occur in real text. */
export const literalLineFeed = "\uDFFF\uDFFF";

/** The step by which most of a file's blocks are indented. After `| case => {` there may be two. */
export function detectIndent(text: string): string {
  const votes = new Map<string, number>();
  for (const [, outer = "", inner = ""] of text.matchAll(
    /^([ \t]*)[^\s|].*[{([]\r?\n(?=([ \t]+)\S)/gm,
  )) {
    const step = inner.slice(outer.length);
    if (!inner.startsWith(outer) || !/^(\t| {2,4})$/.test(step)) continue;
    // Nested code may hang under an opening bracket, so the outermost blocks count for more.
    votes.set(step, (votes.get(step) ?? 0) + (outer === "" ? 10 : 1));
  }
  const [winner] = [...votes].toSorted((a, b) => b[1] - a[1]);
  return winner?.[0] ?? (/^\t/m.test(text) ? "\t" : "  ");
}

/** Lays a document out where it will stand: at that column, indentation and line ending. */
export function render(text: string, range: Range, doc: Doc, spacing: Spacing): Edit {
  const useTabs = spacing.indent === "\t";
  const column = "#".repeat(range.start - lineStart(text, range.start));
  const { formatted } = printer.printDocToString(
    [column, builders.align(indentationAt(text, range.start), doc)],
    { printWidth: spacing.width, tabWidth: useTabs ? 4 : spacing.indent.length, useTabs },
  );
  const placed = formatted
    .slice(column.length)
    .replaceAll("\n", newlineAt(text, range.start))
    .replaceAll(literalLineFeed, "\n");
  return { start: range.start, end: range.end, text: placed };
}

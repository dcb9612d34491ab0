import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { inTextOrder, type Range } from "./edit.ts";
import { indentationAt } from "./lines.ts";
import { literalLineFeed } from "./render.ts";

const { align, breakParent, hardline } = builders;

export interface Source {
  readonly text: string;
  /** The strings and templates that span lines. White space inside them is a value. */
  readonly literals: readonly Range[];
}

export interface Substitution extends Range {
  readonly doc: Doc;
}

/**
 * The user's own text as a document, with some ranges substituted. Wherever it is placed, its lines
 * keep their indentation relative to the line that holds `anchor`.
 */
export function verbatim(
  source: Source,
  range: Range,
  substitutions: readonly Substitution[] = [],
  anchor: number = range.start,
): Doc {
  const { text } = source;
  const base = indentationAt(text, anchor).length;
  const literals = source.literals.filter((it) => it.start < range.end && range.start < it.end);
  const parts: Doc[] = [];
  let margin = "";

  const copy = (start: number, end: number): void => {
    let cursor = start;
    for (let feed; (feed = text.indexOf("\n", cursor)) !== -1 && feed < end;) {
      const at = feed;
      if (literals.some((literal) => literal.start <= at && at < literal.end)) {
        parts.push(text.slice(cursor, feed), literalLineFeed, breakParent);
        cursor = feed + 1;
      } else {
        const indentation = indentationAt(text, feed + 1);
        margin = indentation.slice(base);
        parts.push(text.slice(cursor, feed).replace(/\r$/, ""), hardline, margin);
        cursor = Math.min(end, feed + 1 + indentation.length);
      }
    }
    parts.push(text.slice(cursor, end));
  };

  let cursor = range.start;
  for (const substitution of inTextOrder(substitutions)) {
    copy(cursor, substitution.start);
    parts.push(align(margin, substitution.doc));
    cursor = substitution.end;
  }
  copy(cursor, range.end);
  return parts;
}

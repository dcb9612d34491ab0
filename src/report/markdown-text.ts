import { visible } from "./visible.ts";
import { splitAtCode } from "./wording.ts";

// An underscore inside a word is no markup. The last two would start a link.
const MARKUP = /[\\`*[\]<>&|~$]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)|(?<=www)\./gi;
/** GitHub turns these into a mention or a link to an issue, except in code. */
const REFERENCE = /(@[\w./-]*\w|#\d+)/;

/** A sentence as Markdown in which nothing is markup but its `code in backticks`. */
export function prose(sentence: string): string {
  return splitAtCode(sentence)
    .map((part, index) => (index % 2 === 1 ? code(part) : words(part)))
    .join("");
}

/** Safe in a table cell too. */
export function code(text: string): string {
  const shown = visible(text);
  return /[`|<]|^\s|\s$/.test(shown) ? `<code>${escape(shown)}</code>` : `\`${shown}\``;
}

export function fenced(language: string, lines: readonly string[]): string {
  const body = lines.map(visible).join("\n");
  const longest = (body.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${body}\n${fence}`;
}

function words(text: string): string {
  return visible(text)
    .split(REFERENCE)
    .map((part, index) => (index % 2 === 1 ? `<code>${escape(part)}</code>` : escape(part)))
    .join("");
}

function escape(text: string): string {
  return text.replace(MARKUP, (character) => `&#${character.charCodeAt(0)};`);
}

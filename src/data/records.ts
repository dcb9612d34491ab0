import type { Path } from "../../codec/error.ts";
import { parse } from "../../codec/index.ts";
import { splice, type Edit, type Range } from "../layout/edit.ts";
import { indentationAt, newlineAt } from "../layout/lines.ts";
import type { Converter, Verdict } from "./converter.ts";
import { itemRanges, locator, spread, syntaxFaultIn, withUnchangedParts } from "./json-text.ts";
import type { Line } from "./lines.ts";

export interface Problem {
  readonly line: number;
  readonly message: string;
}

/** What the records of one file have come to so far. */
export class Tally {
  current = 0;
  outdated = 0;
  rejected = 0;
  lossy = 0;
  /** The file is one JSON value, and does not parse. */
  unparsed = false;
  /** Those that are not yet reported. */
  readonly problems: Problem[] = [];

  get passed(): boolean {
    return this.rejected + this.lossy === 0 && !this.unparsed;
  }

  add(verdict: Verdict, lineOf: (path: Path) => number): void {
    this[verdict.status]++;
    for (const { path, message } of "objections" in verdict ? verdict.objections : []) {
      this.problems.push({ line: lineOf(path), message });
    }
  }
}

/** Files that were joined end to end have a byte-order mark where each began. */
export function recordIn(line: Line): string {
  return line.text.trim();
}

/** One line of JSON Lines, as it should be stored. */
export function convertLine(line: Line, converter: Converter, tally: Tally): string {
  const text = recordIn(line);
  if (text === "") return line.text + line.ending;
  const parsed = parse(text);
  if (!parsed.ok) {
    tally.rejected++;
    tally.problems.push({ line: line.number, message: invalid(syntaxFaultIn(text)) });
    return line.text + line.ending;
  }
  const verdict = converter.judge(text, parsed.value);
  tally.add(verdict, () => line.number);
  return (
    (verdict.status === "outdated" ? withUnchangedParts(text, verdict.text) : line.text) +
    line.ending
  );
}

/** A file that is one JSON value, as it should be stored. */
export function convertDocument(text: string, converter: Converter, tally: Tally): string {
  const lineAt = lineFinder(text);
  const parsed = parse(text);
  if (!parsed.ok) {
    const fault = syntaxFaultIn(text);
    tally.unparsed = true;
    tally.problems.push({ line: lineAt(fault.offset), message: invalid(fault) });
    return text;
  }
  const listed = isListOfRecords(parsed.value, converter);
  const whole = { start: text.length - text.trimStart().length, end: text.trimEnd().length };
  const indent = /^\s*[[{]\s*?[\r\n]([ \t]+)\S/.exec(text)?.[1] ?? "";
  const edits: Edit[] = [];
  for (const [index, range] of (listed ? itemRanges(text) : [whole]).entries()) {
    const record = text.slice(range.start, range.end);
    const verdict = converter.judge(record, JSON.parse(record), listed ? [index] : []);
    const locate = locator(record);
    tally.add(verdict, (path) => lineAt(range.start + locate(path)));
    if (verdict.status !== "outdated") continue;
    const isSpread = /[\r\n]/.test(record);
    const written = isSpread ? indented(verdict.text, indent, text, range) : verdict.text;
    edits.push({ ...range, text: withUnchangedParts(record, written) });
  }
  return splice(text, edits);
}

/** An array is one record if the codec takes it. Otherwise its items may be. */
function isListOfRecords(json: unknown, converter: Converter): boolean {
  if (!Array.isArray(json) || converter.accepts(json)) return false;
  return (
    json.length === 0 ||
    converter.refusesArrays(json) ||
    json.some((item) => converter.accepts(item))
  );
}

function indented(json: string, indent: string, text: string, { start }: Range): string {
  const margin = newlineAt(text, start) + indentationAt(text, start);
  return indent === "" ? json : spread(json, indent, margin);
}

function invalid({ message }: { message: string }): string {
  return `invalid JSON: ${message}`;
}

/** It counts on from the last answer, as offsets mostly rise. */
function lineFinder(text: string): (offset: number) => number {
  let position = 0;
  let line = 1;
  const breaks = (from: number, to: number): number =>
    text.slice(from, to).match(/\r\n?|\n/g)?.length ?? 0;
  return (offset) => {
    line += offset < position ? -breaks(offset, position) : breaks(position, offset);
    position = offset;
    return line;
  };
}

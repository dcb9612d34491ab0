import { visit } from "jsonc-parser";
import type { Path } from "../../codec/error.ts";
import { type Range, splice } from "../layout/edit.ts";
import { groupBy } from "../report/report.ts";
import { doubtAbout, timesIn } from "./dates.ts";
import type { Loss } from "./loss.ts";

/** A key, a string or a number in a JSON text. */
interface Token extends Range {
  readonly path: Path;
  readonly isKey: boolean;
  readonly value: string | number;
  readonly text: string;
}

/** A stored token, with what a codec writes for it if it changes nothing. */
interface Stored extends Token {
  readonly plain: string;
  readonly isDate: boolean;
}

export interface Conversion {
  readonly stored: string;
  /** Whether `JSON.stringify` gives the stored text. */
  readonly isPlain: boolean;
  readonly value: unknown;
  readonly written: string;
  /** What the codec writes for another stored text, if it takes that. */
  readonly rewrite: (stored: string) => string | undefined;
}

export interface Respelled {
  readonly text: string;
  readonly losses: readonly Loss[];
}

/** An escape, an exponent, a fraction that ends in zero or is tiny, or a negative zero. */
const UNUSUAL = /\\|\d[eE]|\.\d*0(?!\d)|\.0{6}|-0(?![.\d])/;

/**
 * Gives the values that a conversion only carries along their stored text back: `10.0`, `-0.0`, an
 * escape, or a date with its offset. Parsing forgets all of those.
 */
export function keepSpelling(conversion: Conversion): Respelled {
  const { stored, isPlain, value, written } = conversion;
  const times = timesIn(value);
  if (times.size === 0 && (isPlain || !UNUSUAL.test(stored))) return { text: written, losses: [] };

  const targets = tokensOf(written);
  const sources = withPlainText(tokensOf(stored), targets, times);
  const origins = new Map<Token, Stored>();
  const byPlace = new Map(sources.map((it) => [placeOf(it, it.plain), it]));
  for (const target of targets) {
    const source = byPlace.get(placeOf(target, target.text));
    if (source) origins.set(target, source);
  }

  const placed = new Set(origins.values());
  const moved = sources.filter((it) => !it.isKey && !placed.has(it));
  const arrived = targets.filter((it) => !it.isKey && !origins.has(it));
  const losses = followMoves(conversion, moved, arrived, origins);
  const kept = [...origins];
  const text = respelled(written, kept);
  const dates = kept.flatMap(([, it]) => (it.isDate && it.text !== it.plain ? [it] : []));
  if (dates.length === 0 || conversion.rewrite(text) !== undefined) return { text, losses };
  // The new form does not take the stored dates, so changing them is meant.
  const others = kept.filter(([, it]) => !it.isDate);
  return { text: respelled(written, others), losses: [...losses, ...dates.flatMap(doubtfulDate)] };
}

function respelled(written: string, origins: readonly [Token, Stored][]): string {
  return splice(
    written,
    origins.map(([{ start, end }, { text }]) => ({ start, end, text })),
  );
}

/** A key keeps its spelling wherever it goes. */
function placeOf({ isKey, path }: Token, plain: string): string {
  return isKey ? plain : JSON.stringify(path) + plain;
}

function withPlainText(tokens: Token[], targets: Token[], times: Set<number>): Stored[] {
  const writtenAsIs = new Set(targets.map((it) => placeOf(it, it.text)));
  const written = new Set(targets.map((it) => it.text));
  return tokens.map((token) => {
    const plain = JSON.stringify(token.value);
    const date = new Date(typeof token.value === "string" && !token.isKey ? token.value : NaN);
    const asDate = JSON.stringify(date);
    const isText =
      writtenAsIs.has(placeOf(token, plain)) || (written.has(plain) && !written.has(asDate));
    const isDate = !isText && asDate !== "null" && times.has(date.getTime());
    return { ...token, plain: isDate ? asDate : plain, isDate };
  });
}

/** Adds to `origins` where each value went that left its place. */
function followMoves(
  conversion: Conversion,
  moved: Stored[],
  arrived: Token[],
  origins: Map<Token, Stored>,
): Loss[] {
  const arrivals = groupBy(arrived, (it) => it.text);
  const losses: Loss[] = [];
  /** Each trial holds one spelling of each value that has several, or that arrived too often. */
  const trials: Stored[][] = [];
  for (const [plain, group] of groupBy(moved, (it) => it.plain)) {
    const [first] = group;
    const targets = arrivals.get(plain) ?? [];
    const spellings = [...groupBy(group, (it) => it.text).values()];
    const unusual = spellings.filter(([it]) => it?.text !== plain);
    if (targets.length === 0) losses.push(...group.flatMap(doubtfulDate));
    else if (first && spellings.length === 1 && targets.length <= group.length) {
      for (const target of targets) origins.set(target, first);
    } else {
      for (const [index, sources] of unusual.entries()) (trials[index] ??= []).push(...sources);
    }
  }
  return [...losses, ...trials.flatMap((it) => followByTrial(conversion, it, arrived, origins))];
}

/** Changes the stored values a little, and sees which of the written ones change with them. */
function followByTrial(
  { stored, rewrite }: Conversion,
  sources: Stored[],
  arrived: Token[],
  origins: Map<Token, Stored>,
): Loss[] {
  const edits = sources.map((it) => ({ start: it.start, end: it.end, text: nudged(it) }));
  const after = new Set(
    tokensOf(rewrite(splice(stored, edits)) ?? "").map((it) => placeOf(it, it.text)),
  );
  const byPlain = new Map(sources.map((it) => [it.plain, it]));
  const found = new Set<string>();
  for (const target of arrived) {
    const source = byPlain.get(target.text);
    if (!source || !after.has(placeOf(target, nudged(source)))) continue;
    origins.set(target, source);
    found.add(source.plain);
  }
  return sources
    .filter((it) => !found.has(it.plain))
    .map(({ path, text, plain }) => ({ path, reason: `${text} would be written as ${plain}` }));
}

function nudged({ value, isDate }: Stored): string {
  if (isDate) return JSON.stringify(new Date(new Date(value).getTime() + 1000));
  return JSON.stringify(typeof value === "number" ? value + 1 : `${value}~`);
}

/** For a date that the codec writes in a form of its own, such as a number. */
function doubtfulDate({ isDate, value, path, text }: Stored): Loss[] {
  const doubt = isDate ? doubtAbout(String(value)) : undefined;
  return doubt === undefined ? [] : [{ path, reason: `the date ${text} ${doubt}` }];
}

function tokensOf(json: string): Token[] {
  const tokens: Token[] = [];
  const add = (value: unknown, start: number, length: number, path: Path, isKey: boolean): void => {
    if (typeof value !== "string" && typeof value !== "number") return;
    const end = start + length;
    tokens.push({ start, end, path, isKey, value, text: json.slice(start, end) });
  };
  visit(json, {
    onObjectProperty: (key, start, length) => add(key, start, length, [], true),
    onLiteralValue: (value, start, length, _line, _column, path) =>
      add(value, start, length, path(), false),
  });
  return tokens;
}

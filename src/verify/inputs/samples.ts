import { readFileSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "../../../codec/index.ts";
import { syntaxFaultIn } from "../../data/json-text.ts";
import { decodeText } from "../../project/encoding.ts";
import { Refusal, causeOf } from "../../project/refusal.ts";
import { entriesOf, placesIn, typeOf } from "./paths.ts";
import type { Tags } from "./tags.ts";

const JSON_FILE = /\.(json|jsonl|ndjson)$/i;
const LINE_BREAK = /\r\n?|\n/;
const MAX_PLACES = 10_000;
const MAX_PARTS = 1000;
const SETTINGS =
  /(^|\/)(\.|(package(-lock)?|[jt]sconfig[\w.]*|bsconfig|rescript|recodec[\w.-]*)\.json$)/;
const MAX_FOUND_BYTES = 2 ** 18;
const MAX_FOUND_FILES = 500;
const MAX_RESEMBLING = 20;

/**
 * The user's own JSON: every file or line, and one of each shape of part in them, since most
 * decoders read a part of a document.
 */
export function readSamples(cwd: string, folder: string): unknown[] {
  const absolute = resolve(cwd, folder);
  const names = reading(folder, () =>
    statSync(absolute).isFile()
      ? [""]
      : readdirSync(absolute, { recursive: true, encoding: "utf8" }),
  );
  const files = names
    .sort()
    .map((name) => join(folder, name))
    .filter((it) => JSON_FILE.test(it));
  const documents = files.flatMap((file) => documentsIn(cwd, file));
  if (documents.length === 0) {
    throw new Refusal(
      `There are no samples in ${folder}: they are .json, .jsonl or .ndjson files.`,
    );
  }
  return withParts(documents);
}

/** The JSON files among these that may be data, as `readSamples` gives them. One that does not parse is passed over. */
export function documentsOf(root: string, paths: readonly string[]): unknown[] {
  const isSmall = (path: string): boolean =>
    (statSync(join(root, path), { throwIfNoEntry: false })?.size ?? Infinity) <= MAX_FOUND_BYTES;
  const files = paths.filter((it) => JSON_FILE.test(it) && !SETTINGS.test(it) && isSmall(it));
  const documents = files.slice(0, MAX_FOUND_FILES).flatMap((file) => {
    try {
      return documentsIn(root, file).slice(0, MAX_RESEMBLING);
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  });
  return withParts(documents);
}

/** The values whose keys are mostly ones that a decoder's valid inputs have, or that its file names. */
export function resembling(
  found: readonly unknown[],
  valid: readonly unknown[],
  tags: Tags,
): unknown[] {
  const keysOf = (value: unknown): unknown[] =>
    Array.isArray(value) ? keysOf(value[0]) : entriesOf(value).map(([key]) => key);
  const own = new Set(valid.flatMap(keysOf));
  const wanted: ReadonlySet<unknown> = own.size > 0 ? own : new Set(tags.mentioned);
  return found
    .map((value) => ({ value, shared: keysOf(value).filter((key) => wanted.has(key)).length }))
    .filter(
      ({ value, shared }) =>
        shared > 0 && 2 * shared >= Math.min(own.size || Infinity, keysOf(value).length),
    )
    .sort((a, b) => b.shared - a.shared)
    .slice(0, MAX_RESEMBLING)
    .map(({ value }) => value);
}

function withParts(documents: readonly unknown[]): unknown[] {
  const parts = new Map<string, unknown>();
  for (const document of documents) {
    for (const { path, value } of placesIn(document, MAX_PLACES)) {
      const shape = String(
        entriesOf(value)
          .slice(0, 50)
          .map(([key, it]) => key + typeOf(it)),
      );
      if (path.length > 0 && shape !== "" && parts.size < MAX_PARTS) parts.set(shape, value);
    }
  }
  return [...documents, ...parts.values()];
}

/** Whatever its name, a file is one value or one on each line, as for `recodec data`. */
function documentsIn(cwd: string, file: string): unknown[] {
  const { text, encoding } = decodeText(reading(file, () => readFileSync(resolve(cwd, file))));
  if (encoding.charset === "stray-bytes") throw unreadable(file, "it is not UTF-8 or UTF-16");
  const whole = parse(text);
  if (whole.ok) return [whole.value];
  const lines = text.split(LINE_BREAK).map((line) => line.trim());
  const first = lines.find(Boolean);
  if (first !== undefined && /\.json$/i.test(file) && !parse(first).ok) {
    const { offset, message } = syntaxFaultIn(text);
    const line = text.slice(0, offset).split(LINE_BREAK).length;
    throw unreadable(`${file}:${line}`, `invalid JSON: ${message}`);
  }
  return lines.flatMap((line, index) => {
    const parsed = parse(line);
    if (parsed.ok) return [parsed.value];
    if (line === "") return [];
    throw unreadable(`${file}:${index + 1}`, `invalid JSON: ${syntaxFaultIn(line).message}`);
  });
}

function unreadable(place: string, cause: string): Refusal {
  return new Refusal(`Cannot read the samples in ${place}: ${cause}.`);
}

function reading<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw unreadable(place, causeOf(error));
  }
}

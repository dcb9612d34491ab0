import { readFileSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "../../../codec/index.ts";
import { syntaxFaultIn } from "../../data/json-text.ts";
import { decodeText } from "../../project/encoding.ts";
import { Refusal, causeOf } from "../../project/refusal.ts";
import { entriesOf, placesIn, typeOf } from "./paths.ts";

const JSON_FILE = /\.(json|jsonl|ndjson)$/i;
const LINE_BREAK = /\r\n?|\n/;
const MAX_PLACES = 10_000;
const MAX_PARTS = 1000;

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

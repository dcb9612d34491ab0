import { readFileSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { decodeText } from "../../project/encoding.ts";
import { Refusal, causeOf } from "../../project/refusal.ts";
import { entriesOf, placesIn, typeOf } from "./paths.ts";

const JSON_FILE = /\.(json|jsonl|ndjson)$/i;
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

function documentsIn(cwd: string, file: string): unknown[] {
  const { text } = decodeText(reading(file, () => readFileSync(resolve(cwd, file))));
  if (/\.json$/i.test(file)) return [reading(file, () => JSON.parse(text))];
  return text
    .split("\n")
    .flatMap((line, index) =>
      line.trim() === "" ? [] : [reading(`${file}:${index + 1}`, () => JSON.parse(line))],
    );
}

function reading<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new Refusal(`Cannot read the samples in ${place}: ${causeOf(error)}.`);
  }
}

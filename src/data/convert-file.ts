import { open, stat, type FileHandle } from "node:fs/promises";
import { parse } from "../../codec/index.ts";
import { Refusal, causeOf } from "../project/refusal.ts";
import { OneWayCodec, type Converter } from "./converter.ts";
import { LARGEST_RECORD, Lines, tooLarge } from "./lines.ts";
import { Tally, convertDocument, convertLine, recordIn, type Problem } from "./records.ts";
import { Replacement } from "./replacement.ts";

export interface Conversion {
  readonly converter: Converter;
  readonly write: boolean;
  /** Stops the work between two batches of lines, and leaves the file as it was. */
  readonly signal: AbortSignal;
  onProblems(problems: readonly Problem[]): Promise<void>;
  /** `share` runs from 0 to 1. */
  onProgress(share: number): void;
}

/** Throws a `Refusal` if the file cannot be read or written. It is then as it was. */
export async function convertFile(path: string, conversion: Conversion): Promise<Tally> {
  const { converter, write, signal } = conversion;
  const writing = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw new WriteRefusal(`Cannot write ${path}: ${causeOf(error)}.`);
    }
  };
  let handle: FileHandle | undefined;
  let replacement: Replacement | undefined;
  try {
    const original = await stat(path);
    if (!original.isFile())
      throw new Error(original.isDirectory() ? "it is a folder" : "it is no regular file");
    handle = await open(path);
    const isLines = await holdsLines(path, handle);
    const lines = await Lines.of(handle);
    if (write) replacement = writing(() => new Replacement(path, original, lines.encoding));
    const tally = new Tally();
    const store = async (text: string): Promise<void> => {
      if (tally.passed) writing(() => replacement?.append(text));
      await conversion.onProblems(tally.problems.splice(0));
    };
    let document = "";
    for await (const batch of lines.batches()) {
      signal.throwIfAborted();
      if (isLines) await store(batch.map((line) => convertLine(line, converter, tally)).join(""));
      else for (const { text, ending } of batch) document += text + ending;
      if (document.length > LARGEST_RECORD) throw tooLarge("it");
      conversion.onProgress(lines.bytesRead / original.size);
    }
    if (!isLines) await store(convertDocument(document, converter, tally));
    await handle.close();
    signal.throwIfAborted();
    if (tally.passed && tally.outdated > 0) writing(() => replacement?.commit());
    return tally;
  } catch (error) {
    if (error instanceof WriteRefusal || signal.aborted) throw error;
    const verb = error instanceof OneWayCodec ? "write" : "read";
    throw new Refusal(`Cannot ${verb} ${path}: ${causeOf(error)}.`);
  } finally {
    replacement?.discard();
    await handle?.close();
  }
}

class WriteRefusal extends Refusal {}

/** A whole value on the first line with more after it cannot be one JSON document. */
async function holdsLines(path: string, handle: FileHandle): Promise<boolean> {
  const isNamedSo = /\.(jsonl|ndjson)$/i.test(path);
  let first: string | undefined;
  for await (const batch of (await Lines.of(handle)).batches()) {
    for (const text of batch.map(recordIn).filter(Boolean)) {
      if (first !== undefined) return isNamedSo ? first !== "[" : parse(first).ok;
      first = text;
    }
  }
  return isNamedSo;
}

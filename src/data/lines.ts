import { isUtf8 } from "node:buffer";
import type { FileHandle } from "node:fs/promises";
import { decodeText, type Encoding } from "../project/encoding.ts";
import { Refusal } from "../project/refusal.ts";

export interface Line {
  /** From 1. */
  readonly number: number;
  readonly text: string;
  /** Empty on a last line that has none. */
  readonly ending: string;
}

/** A record is parsed whole, and the engine's longest string is about twice this. */
export const LARGEST_RECORD = 256 * 1024 * 1024;

const CHUNK = 64 * 1024;

/** A text file, read a few lines at a time. */
export class Lines {
  readonly encoding: Encoding;
  bytesRead: number;
  readonly #handle: FileHandle;
  readonly #wide: boolean;

  static async of(handle: FileHandle): Promise<Lines> {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(4), 0, 4, 0);
    const head = buffer.subarray(0, bytesRead);
    if (bytesRead === 4 && (head.readUInt16BE(0) === 0 || head.readUInt16BE(2) === 0)) {
      throw new Refusal("it is UTF-32, or not text. Save it as UTF-8");
    }
    if (head[0] === 0x1f && head[1] === 0x8b) throw new Refusal("it is gzip. Unpack it first");
    const { charset, bom } = decodeText(head).encoding;
    // Four bytes may end inside a character. Each line is checked whole.
    return new Lines(handle, { charset: charset === "stray-bytes" ? "utf-8" : charset, bom });
  }

  private constructor(handle: FileHandle, encoding: Encoding) {
    this.#handle = handle;
    this.encoding = encoding;
    this.#wide = encoding.charset !== "utf-8";
    this.bytesRead = encoding.bom ? (this.#wide ? 2 : 3) : 0;
  }

  async *batches(): AsyncGenerator<Line[]> {
    let number = 1;
    let unfinished = "";
    let held = "";
    for await (const chunk of this.#chunks()) {
      // A carriage return at the end of a chunk may be half of a line ending.
      const text = held + chunk;
      held = text.endsWith("\r") ? "\r" : "";
      const lines: Line[] = [];
      let start = 0;
      for (const { 0: ending, index } of text.matchAll(/\r?\n|\r(?!$)/g)) {
        lines.push(this.#line(number++, unfinished + text.slice(start, index), ending));
        unfinished = "";
        start = index + ending.length;
      }
      unfinished += text.slice(start, text.length - held.length);
      if (unfinished.length > LARGEST_RECORD) throw tooLarge(`line ${number}`);
      yield lines;
    }
    if (unfinished + held !== "") yield [this.#line(number, unfinished, held)];
  }

  /** UTF-8 comes as one character a byte, so that no chunk ends inside a character. */
  async *#chunks(): AsyncGenerator<string> {
    const buffer = Buffer.alloc(CHUNK);
    for (;;) {
      const { bytesRead } = await this.#handle.read(buffer, 0, CHUNK, this.bytesRead);
      if (bytesRead === 0) return;
      const length = this.#wide ? bytesRead - (bytesRead % 2) : bytesRead;
      if (length === 0) throw new Refusal("it ends in the middle of a UTF-16 character");
      this.bytesRead += length;
      const bytes = buffer.subarray(0, length);
      if (this.encoding.charset === "utf-16be") bytes.swap16();
      yield bytes.toString(this.#wide ? "utf16le" : "latin1");
    }
  }

  #line(number: number, text: string, ending: string): Line {
    if (this.#wide || !/[\x80-\xff]/.test(text)) return { number, text, ending };
    const bytes = Buffer.from(text, "latin1");
    if (!isUtf8(bytes)) throw new Refusal(`line ${number} is not UTF-8. Save the file as UTF-8`);
    return { number, text: bytes.toString(), ending };
  }
}

export function tooLarge(what: string): Refusal {
  const limit = `${LARGEST_RECORD / 1024 / 1024} MB`;
  return new Refusal(`${what} is one value of over ${limit}. Split it into JSON Lines`);
}

import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface Encoding {
  /** `stray-bytes` is UTF-8 with bytes that are not, as when Latin-1 was typed into a comment. */
  readonly charset: "utf-8" | "stray-bytes" | "utf-16le" | "utf-16be";
  readonly bom: boolean;
}

export interface DecodedText {
  readonly text: string;
  readonly encoding: Encoding;
}

export const plainUtf8: Encoding = { charset: "utf-8", bom: false };

const BOM = "\uFEFF";

// A stray byte stands in the text as a private-use character. Unlike a lone surrogate, that passes
// through JSON.stringify, so a string literal that is printed again keeps its bytes.
const STRAY_BASE = 0xf700;
const STRAY = /[\uF780-\uF7FF]/g;

/** `encodeText` gives the same bytes back, whatever they are. */
export function decodeText(bytes: Buffer): DecodedText {
  const charset = charsetOf(bytes);
  const text = decodeAs(charset, bytes);
  const bom = text.startsWith(BOM);
  return { text: bom ? text.slice(1) : text, encoding: { charset, bom } };
}

export function encodeText(text: string, { charset, bom }: Encoding): Buffer {
  const whole = bom ? BOM + text : text;
  switch (charset) {
    case "utf-8":
      return Buffer.from(whole);
    case "utf-16le":
      return Buffer.from(whole, "utf16le");
    case "utf-16be":
      return Buffer.from(whole, "utf16le").swap16();
    case "stray-bytes":
      return Buffer.from(
        whole.replace(/[\uF780-\uF7FF]|[^\uF780-\uF7FF]+/g, (run) =>
          isStray(run) ? strayAsLatin1(run) : Buffer.from(run).toString("latin1"),
        ),
        "latin1",
      );
  }
}

/** As git tells it, by an early zero byte. A video stream ends in `.ts` too. */
export function isBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, 8000).includes(0) && charsetOf(bytes) === "stray-bytes";
}

/** The text as a person should see it. Offsets stay the same. */
export function legibleText({ text, encoding }: DecodedText): string {
  return encoding.charset === "stray-bytes" ? text.replace(STRAY, strayAsLatin1) : text;
}

function charsetOf(bytes: Buffer): Encoding["charset"] {
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    const [first, second] = bytes;
    // Without a mark, UTF-16 shows by its first character: source code starts with ASCII.
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  }
  return isUtf8(bytes) ? "utf-8" : "stray-bytes";
}

function decodeAs(charset: Encoding["charset"], bytes: Buffer): string {
  switch (charset) {
    case "utf-8":
      return bytes.toString();
    case "utf-16le":
      return bytes.toString("utf16le");
    case "utf-16be":
      return Buffer.from(bytes).swap16().toString("utf16le");
    case "stray-bytes":
      return bytes.toString("latin1").replace(NON_ASCII_SEQUENCE, decodeSequence);
  }
}

const NON_ASCII_SEQUENCE =
  /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|[\x80-\xFF]/g;

function decodeSequence(sequence: string): string {
  const bytes = Buffer.from(sequence, "latin1");
  // A real character from the range that stands for stray bytes is kept as its bytes too.
  if (isUtf8(bytes) && !isStray(bytes.toString())) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => STRAY_BASE + byte));
}

function isStray(text: string): boolean {
  const byte = text.charCodeAt(0) - STRAY_BASE;
  return byte >= 0x80 && byte <= 0xff;
}

function strayAsLatin1(character: string): string {
  return String.fromCharCode(character.charCodeAt(0) - STRAY_BASE);
}

/** The text of the file whose path has these parts. */
export function readText(...path: string[]): string {
  return decodeText(readFileSync(join(...path))).text;
}

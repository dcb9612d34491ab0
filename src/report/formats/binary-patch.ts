import { createRequire } from "node:module";
import { diffLibrary } from "../diff.ts";

const require = createRequire(import.meta.url);

const DIGITS =
  "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";
const LINE = 52;

/** Creates a file, in the form of `git diff --binary`. */
export function binaryPatch(file: string, bytes: Uint8Array): string {
  // Loaded here, so that a commit hook does not wait for them.
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  const { deflateSync }: typeof import("node:zlib") = require("node:zlib");
  const blob = createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
  const header = diffLibrary().formatPatch({
    isGit: true,
    isCreate: true,
    oldFileName: "/dev/null",
    newFileName: `b/${file}`,
    oldHeader: undefined,
    newHeader: undefined,
    hunks: [],
  });
  const packed = deflateSync(bytes);
  const lines = [`index ${"0".repeat(40)}..${blob}`, "GIT binary patch", `literal ${bytes.length}`];
  for (let start = 0; start < packed.length; start += LINE)
    lines.push(encodeLine(packed.subarray(start, start + LINE)));
  return `${header}${lines.join("\n")}\n\n`;
}

/** A letter for the length, then five digits of base 85 for each four bytes. */
function encodeLine(bytes: Buffer): string {
  const padded = Buffer.concat([bytes, Buffer.alloc(3)]);
  let line = DIGITS.charAt(9 + bytes.length);
  for (let start = 0; start < bytes.length; start += 4) {
    const word = padded.readUInt32BE(start);
    for (const power of [4, 3, 2, 1, 0]) line += DIGITS.charAt(Math.floor(word / 85 ** power) % 85);
  }
  return line;
}

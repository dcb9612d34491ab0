import type { Rewrite } from "../../pipeline/outcome.ts";
import { isArchive } from "../../project/vendor/archive.ts";
import { diffLibrary, exactHunks } from "../diff.ts";
import type { Subject } from "../report.ts";
import { binaryPatch } from "./binary-patch.ts";

/** Bytes, not text: applied, it must give each file's own encoding and line endings. */
export function patch({ rewrites }: Subject): Uint8Array {
  return Buffer.from(rewrites.map(filePatch).join(""), "latin1");
}

function filePatch({ file, before, after }: Rewrite): string {
  if (isArchive(file)) return binaryPatch(file, after);
  const hunks = exactHunks(oneCharPerByte(before), oneCharPerByte(after)).map((hunk) => ({
    ...hunk,
    lines: hunk.lines.flatMap(({ sign, text }) =>
      text.endsWith("\n")
        ? sign + text.slice(0, -1)
        : [sign + text, "\\ No newline at end of file"],
    ),
  }));
  return diffLibrary().formatPatch({
    isGit: true,
    isCreate: before === undefined,
    oldFileName: before ? `a/${file}` : "/dev/null",
    newFileName: `b/${file}`,
    oldHeader: undefined,
    newHeader: undefined,
    hunks,
  });
}

function oneCharPerByte(bytes: Uint8Array = new Uint8Array()): string {
  return Buffer.from(bytes).toString("latin1");
}

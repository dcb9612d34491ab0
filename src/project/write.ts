import { accessSync, constants, mkdirSync, renameSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { JOURNAL, isHalfWritten } from "./journal-files.ts";
import { type JournalEntry, closeJournal, openJournal, sealJournal, undo } from "./journal.ts";
import { Refusal, causeOf, errorCode } from "./refusal.ts";
import { bytesIfPresent, digest, sameBytes, stage, stagedPath } from "./staging.ts";

export interface Replacement {
  /** From the root. */
  readonly file: string;
  /** What the file must still hold. Undefined for a file that must not exist yet. */
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array;
}

/**
 * Writes all of the files or none. Each is staged in full and then renamed into place, so it is
 * always wholly old or wholly new. A journal lets the next run undo a stop between two renames.
 */
export function writeTogether(root: string, replacements: readonly Replacement[]): void {
  if (replacements.length === 0) return;
  const entries = replacements.map(journalEntry);
  let current = JOURNAL;
  const each = (step: (absolute: string, replacement: Replacement) => void): void => {
    for (const replacement of replacements) {
      current = replacement.file;
      step(join(root, replacement.file), replacement);
    }
    current = JOURNAL;
  };

  let opened = false;
  try {
    if (isHalfWritten(root)) throw new Error("another run is writing, or stopped while it was");
    each(checkReplaceable);
    opened = true;
    openJournal(root, entries);
    each((absolute, { after }) => {
      mkdirSync(dirname(absolute), { recursive: true });
      stage(absolute, after);
    });
    sealJournal(root);
    each((absolute, replacement) => {
      checkReplaceable(absolute, replacement);
      renameSync(stagedPath(absolute), absolute);
    });
    closeJournal(root);
  } catch (error) {
    const anotherRunsJournal = current === JOURNAL && errorCode(error) === "EEXIST";
    const cause = anotherRunsJournal ? "another run is writing" : causeOf(error);
    const state = opened && !anotherRunsJournal ? takeBack(root, entries) : UNCHANGED;
    throw new Refusal(`Cannot write ${current}: ${cause}. ${state}`);
  }
}

const UNCHANGED = "No file was changed.";

function takeBack(root: string, entries: readonly JournalEntry[]): string {
  try {
    undo(root, entries);
    return UNCHANGED;
  } catch {
    return "Each file is wholly old or wholly new. Run again to finish.";
  }
}

function journalEntry({ file, before, after }: Replacement): JournalEntry {
  return {
    file,
    before: before === undefined ? null : Buffer.from(before).toString("base64"),
    after: digest(after),
  };
}

function checkReplaceable(absolute: string, { before }: Replacement): void {
  if (!sameBytes(bytesIfPresent(absolute), before)) throw new Error("it changed during the run");
  if (before === undefined) return;
  // A rename would replace a read-only file without complaint, and root may write to any file.
  if ((statSync(absolute).mode & 0o222) === 0) throw new Error("it is read-only");
  accessSync(absolute, constants.W_OK);
}

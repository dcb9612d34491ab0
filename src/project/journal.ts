import { existsSync, renameSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { JOURNAL, UNSEALED_JOURNAL } from "./journal-files.ts";
import { Refusal, errorCode } from "./refusal.ts";
import { isInside } from "./root.ts";
import { bytesIfPresent, createDurably, digest, stage, stagedPath } from "./staging.ts";

/** A write takes seconds. Past this, a live process with the journal's id is some other program. */
const LONGEST_WRITE_MS = 5 * 60_000;

export interface JournalEntry {
  readonly file: string;
  /** The old bytes in base64, or null for a new file. */
  readonly before: string | null;
  /** The digest of the new bytes. */
  readonly after: string;
}

interface Journal {
  readonly version: 1;
  readonly pid: number;
  readonly entries: readonly JournalEntry[];
}

/** Names the files that are about to be staged. It also keeps a second run out. */
export function openJournal(root: string, entries: readonly JournalEntry[]): void {
  const journal: Journal = { version: 1, pid: process.pid, entries };
  createDurably(join(root, UNSEALED_JOURNAL), JSON.stringify(journal));
}

/** From here on files may be replaced, and a stop is undone from the journal. */
export function sealJournal(root: string): void {
  renameSync(join(root, UNSEALED_JOURNAL), join(root, JOURNAL));
}

/** The one step at which a write takes effect for good. */
export function closeJournal(root: string): void {
  rmSync(join(root, JOURNAL));
}

/** Puts back what a stopped run had replaced, and gives those files. It can itself be stopped. */
export function undoUnfinishedWrite(root: string): string[] {
  const unsealed = readJournal(root, UNSEALED_JOURNAL);
  const sealed = readJournal(root, JOURNAL);
  if (sealed === undefined && existsSync(join(root, JOURNAL))) {
    throw new Refusal(
      `${join(root, JOURNAL)} is damaged. Restore the files from git, and delete it.`,
    );
  }
  if (sealed !== undefined) refuseIfEdited(root, sealed.entries);
  return undo(root, sealed?.entries ?? unsealed?.entries ?? []);
}

export function undo(root: string, entries: readonly JournalEntry[]): string[] {
  const sealed = existsSync(join(root, JOURNAL));
  const replaced = sealed ? entries.filter((entry) => stateOf(root, entry) === "new") : [];
  // First, because on a full disk this makes the room that restoring needs.
  for (const { file } of entries) rmSync(stagedPath(join(root, file)), { force: true });
  for (const { file, before } of replaced) {
    const absolute = join(root, file);
    if (before === null) rmSync(absolute);
    else {
      stage(absolute, Buffer.from(before, "base64"));
      renameSync(stagedPath(absolute), absolute);
    }
  }
  rmSync(join(root, sealed ? JOURNAL : UNSEALED_JOURNAL), { force: true });
  return replaced.map(({ file }) => file);
}

function stateOf(root: string, { file, before, after }: JournalEntry): "old" | "new" | "edited" {
  const bytes = bytesIfPresent(join(root, file));
  if ((bytes?.toString("base64") ?? null) === before) return "old";
  return bytes !== undefined && digest(bytes) === after ? "new" : "edited";
}

/** An edit on top of new code may rely on the other new files, so those must not be taken back. */
function refuseIfEdited(root: string, entries: readonly JournalEntry[]): void {
  const edited = entries.find(
    (entry) => stateOf(root, entry) === "edited" && !existsSync(stagedPath(join(root, entry.file))),
  );
  if (edited === undefined) return;
  throw new Refusal(
    `An earlier run stopped after it rewrote ${edited.file}, and that file has been edited since. ` +
      `Save your edit, restore the file from git and run again, ` +
      `or delete ${JOURNAL} to keep every file as it is.`,
  );
}

function readJournal(root: string, name: string): Journal | undefined {
  const journal = parseJournal(root, bytesIfPresent(join(root, name))?.toString() ?? "");
  if (journal === undefined || journal.pid === process.pid) return journal;
  const recent = Date.now() - statSync(join(root, name)).mtimeMs < LONGEST_WRITE_MS;
  if (recent && isAlive(journal.pid)) {
    throw new Refusal(`Another run (process ${journal.pid}) is writing to ${root}. Let it finish.`);
  }
  return journal;
}

function parseJournal(root: string, text: string): Journal | undefined {
  try {
    const journal: Journal = JSON.parse(text);
    const inside = journal.entries.every(({ file }) => isInside(root, resolve(root, file)));
    return journal.version === 1 && inside ? journal : undefined;
  } catch {
    // A run can stop half way through writing its journal, before it has touched anything else.
    return undefined;
  }
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

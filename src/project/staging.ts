import {
  type Stats,
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { createHash } from "node:crypto";
import { errorCode } from "./refusal.ts";

/** Beside the file, because only a rename within one file system is atomic. */
export function stagedPath(absolute: string): string {
  // A digest, since the file's own name may already be as long as a name can be.
  return join(dirname(absolute), `.recodec-${digest(basename(absolute)).slice(0, 16)}.tmp`);
}

/** Writes what will replace a file, with that file's mode and owner. */
export function stage(absolute: string, bytes: Uint8Array): void {
  const staged = stagedPath(absolute);
  rmSync(staged, { force: true });
  createDurably(staged, bytes, statSync(absolute, { throwIfNoEntry: false }));
}

/** Fails if the file exists. */
export function createDurably(absolute: string, content: Uint8Array | string, like?: Stats): void {
  const descriptor = openSync(absolute, "wx", like?.mode);
  try {
    writeFileSync(descriptor, content);
    if (like !== undefined) {
      keepOwner(descriptor, like);
      fchmodSync(descriptor, like.mode);
    }
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function bytesIfPresent(absolute: string): Buffer | undefined {
  try {
    return readFileSync(absolute);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

export function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a === undefined || b === undefined ? a === b : Buffer.compare(a, b) === 0;
}

export function digest(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

export function keepOwner(descriptor: number, { uid, gid }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch (error) {
    // Only root may give a file away, and some file systems have no owners.
    if (!["EPERM", "EINVAL", "ENOSYS", "ENOTSUP"].includes(errorCode(error) ?? "")) throw error;
  }
}

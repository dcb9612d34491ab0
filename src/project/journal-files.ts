import { existsSync } from "node:fs";
import { join } from "node:path";

export const JOURNAL = ".recodec-journal";
export const UNSEALED_JOURNAL = ".recodec-journal.tmp";

/** Whether some of the files that belong together may be old, and others new. */
export function isHalfWritten(root: string): boolean {
  return existsSync(join(root, JOURNAL));
}

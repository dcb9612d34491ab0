import { mkdirSync, realpathSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { Refusal, causeOf } from "./refusal.ts";
import { bytesIfPresent, stage, stagedPath } from "./staging.ts";

/** Writes one file that stands alone, so that it is always wholly old or wholly new. */
export function replaceFile(path: string, content: string | Uint8Array, name = path): void {
  let staged: string | undefined;
  try {
    const bytes = Buffer.from(content);
    const present = bytesIfPresent(path);
    if (present?.equals(bytes)) return;
    const target = present ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    staged = stagedPath(target);
    stage(target, bytes);
    renameSync(staged, target);
  } catch (error) {
    if (staged !== undefined) rmSync(staged, { force: true });
    throw new Refusal(`Cannot write ${name}: ${causeOf(error)}.`);
  }
}

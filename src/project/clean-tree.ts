import { gitEntries } from "./git.ts";
import { isInstalled } from "./list-files.ts";
import { Refusal } from "./refusal.ts";
import type { Location } from "./root.ts";

const WAYS_OUT = "pass --dry-run to preview, or --allow-dirty to write anyway";

/** A migration should be one diff that git can take back. `excused` files may differ. */
export function requireCleanTree({ root, inGit }: Location, excused: readonly string[]): void {
  if (!inGit) {
    throw new Refusal(
      `${root} is not in a git repository, so a migration could not be undone. ` +
        `Commit it to one, ${WAYS_OUT}.`,
    );
  }
  const status = ["status", "--porcelain", "-z", "--no-renames", "--untracked-files=normal"];
  const dirty = gitEntries(root, status)
    .map((entry) => entry.slice("XY ".length))
    .filter((path) => !isInstalled(path) && !excused.includes(path));
  if (dirty.length === 0) return;
  throw new Refusal(
    `The git tree has uncommitted changes (${sample(dirty)}). Commit or stash them, ${WAYS_OUT}.`,
  );
}

/** An ignored file does not make the tree dirty, but git cannot bring it back either. */
export function requireTracked(root: string, files: readonly string[]): void {
  if (files.length === 0) return;
  const tracked = new Set(gitEntries(root, ["ls-files", "-z"]));
  const untracked = files.filter((file) => !tracked.has(file));
  if (untracked.length === 0) return;
  throw new Refusal(
    `Git does not track ${sample(untracked)}, so a migration could not be undone. ` +
      `Commit what it would change, ${WAYS_OUT}.`,
  );
}

function sample(paths: readonly string[]): string {
  const shown = paths.slice(0, 3).join(", ");
  return paths.length > 3 ? `${shown} and ${paths.length - 3} more` : shown;
}

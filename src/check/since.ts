import { git, gitEntries } from "../project/git.ts";
import { Refusal } from "../project/refusal.ts";
import type { Location } from "../project/root.ts";

/**
 * The files that this branch has touched since it left `ref`, committed or not. What `ref` itself
 * gained in the meantime is someone else's change.
 */
export function changedSince({ root, inGit }: Location, ref: string): Set<string> {
  if (!inGit) throw new Refusal(`--since needs a git repository, and ${root} is not in one.`);
  const base = mergeBase(root, ref);
  return new Set([
    ...gitEntries(root, ["diff", "--name-only", "--no-renames", "-z", base, "--"]),
    ...gitEntries(root, ["ls-files", "--others", "--exclude-standard", "-z"]),
  ]);
}

function mergeBase(root: string, ref: string): string {
  try {
    return git(root, ["merge-base", "--end-of-options", ref, "HEAD"]).trim();
  } catch {
    throw new Refusal(
      `--since: git finds no commit that "${ref}" and HEAD share. ` +
        "Check the name, and in a shallow clone fetch the history first.",
    );
  }
}

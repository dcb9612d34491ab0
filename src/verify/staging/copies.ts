import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Rewrite } from "../../pipeline/outcome.ts";
import { packageRoot } from "../../project/installation.ts";
import { isInstalled } from "../../project/list-files.ts";
import { ppxInputs } from "./compiler.ts";
import { copyCommit, copyFiles, unversionedFiles } from "./copy.ts";
import { linkPackages } from "./packages.ts";

/** The old code is a commit, or else the work tree. The new code is the work tree, with any rewrites. */
export interface Versions {
  readonly root: string;
  readonly paths: readonly string[];
  readonly commit?: string;
  /** False outside git, where `paths` are all that there is. */
  readonly inGit?: boolean;
  readonly rewrites?: readonly Rewrite[];
}

export function copiesOf(
  versions: Versions,
  folder: string,
  files: "all" | "code",
): { old: string; new: string } {
  const { root, paths, commit, inGit = true, rewrites = [] } = versions;
  const copies = { old: join(folder, "old"), new: join(folder, "new") };
  const wants = files === "all" ? (path: string): boolean => !isInstalled(path) : undefined;
  const unversioned = inGit ? unversionedFiles(root) : [];
  if (commit === undefined) copyFiles(root, paths, copies.old, wants);
  else copyCommit(root, commit, copies.old, wants);
  copyFiles(root, paths, copies.new, wants);
  for (const { file, after } of rewrites) {
    const target = join(copies.new, file);
    mkdirSync(dirname(target), { recursive: true });
    rmSync(target, { force: true });
    writeFileSync(target, after);
  }
  for (const copy of [copies.old, copies.new]) {
    copyFiles(root, unversioned, copy);
    copyFiles(root, ppxInputs(root, paths), copy, () => true);
    linkPackages(root, paths, copy);
    // Until the project has installed the runtime, the tool's own stands in.
    const runtime = join(copy, "node_modules/recodec");
    mkdirSync(dirname(runtime), { recursive: true });
    if (!existsSync(runtime)) symlinkSync(packageRoot, runtime, "junction");
  }
  return copies;
}

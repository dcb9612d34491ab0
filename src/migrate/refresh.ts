import { rmSync } from "node:fs";
import { join, posix } from "node:path";
import { RuntimeArchives } from "../pipeline/manifests/runtime-archives.ts";
import { rewriteOf } from "../pipeline/run.ts";
import { Disk } from "../project/disk.ts";
import { undoUnfinishedWrite } from "../project/journal.ts";
import { listFiles } from "../project/list-files.ts";
import { Manifests } from "../project/manifests.ts";
import { Refusal } from "../project/refusal.ts";
import { locate } from "../project/root.ts";
import { isArchive } from "../project/vendor/archive.ts";
import { isVendored } from "../project/vendor/banner.ts";
import { copiesLike, requireOurs } from "../project/vendor/copies.ts";
import { writeTogether } from "../project/write.ts";

/** Brings each copy of the runtime in the project to this release, and gives the paths that changed. */
export function refreshRuntime(cwd: string): { written: string[]; deleted: string[] } {
  const location = locate(cwd, []);
  undoUnfinishedWrite(location.root);
  const disk = new Disk(location.root, () => listFiles(location));
  const copies = new Map<string, string>();
  for (const path of disk.paths.filter((it) => /\.([cm]?[jt]s|res)$/.test(it))) {
    const text = disk.text(path)?.text ?? "";
    for (const [name, copy] of isVendored(text) ? copiesLike(path, text) : [])
      copies.set(requireOurs(disk, posix.join(posix.dirname(path), name)), copy);
  }
  const manifests = new Manifests(disk);
  const archives = new RuntimeArchives(disk, manifests);
  archives.renew();
  for (const { path, text } of manifests.edited()) copies.set(path, text);
  if (copies.size + archives.added.length === 0 && !disk.paths.some(isArchive))
    throw new Refusal(
      `${location.root} holds no copy of the runtime. \`recodec migrate\` makes one.`,
    );

  const rewrites = [...copies].flatMap(([path, text]) => rewriteOf(path, text, disk));
  rewrites.push(...archives.added);
  writeTogether(location.root, rewrites);
  for (const path of archives.replaced) rmSync(join(location.root, path));
  return { written: rewrites.map(({ file }) => file).sort(), deleted: [...archives.replaced] };
}

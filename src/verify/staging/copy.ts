import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { git, gitEntries } from "../../project/git.ts";
import { isInstalled } from "../../project/list-files.ts";
import { MAX_READ_BYTES } from "../../project/limits.ts";
import { Refusal } from "../../project/refusal.ts";
import { isInside } from "../../project/root.ts";

/** No decoder needs these, and an import of one gets a stand-in. */
export const ASSET =
  /\.(s?css|sass|less|styl|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|webm|wav|ogg|pdf|zip|gz)$/i;

/** What a build may need although git ignores it: generated sources, schemas, compiled packages. */
const GENERATED = /\.([cm]?[jt]sx?|resi?|rei?|mli?|json|graphql)$/;
const NEVER_NEEDED = /(^|\/)(node_modules|\.[^/]+|lib\/(bs|ocaml))(\/|$)/;

const BATCH_BYTES = 64 * 2 ** 20;

export function resolveCommit(root: string, revision: string): string {
  try {
    return git(root, ["rev-parse", "--verify", "--end-of-options", `${revision}^{commit}`]).trim();
  } catch {
    throw new Refusal(`Cannot verify against "${revision}": it names no commit in ${root}.`);
  }
}

interface Blob {
  readonly path: string;
  readonly mode: string;
  readonly id: string;
  readonly size: number;
}

/** Writes the files of a commit. Unlike a checkout, this needs no index and runs no filter or hook. */
export function copyCommit(root: string, commit: string, target: string, wants = isWanted): void {
  const blobs = gitEntries(root, ["ls-tree", "-r", "-z", "-l", commit]).flatMap((entry): Blob[] => {
    const [, mode, id, size, path] = /^(\d+) blob (\w+) +(\d+)\t(.*)$/s.exec(entry) ?? [];
    if (!mode || !id || !path || !wants(path, Number(size))) return [];
    return isInside(target, join(target, path)) ? [{ path, mode, id, size: Number(size) }] : [];
  });
  const links = new Map<string, string>();
  fs.mkdirSync(target, { recursive: true });
  for (const [{ path, mode }, content] of contentsOf(root, blobs)) {
    const file = join(target, path);
    fs.mkdirSync(dirname(file), { recursive: true });
    if (mode === "120000") links.set(file, content.toString());
    else fs.writeFileSync(file, content, { mode: mode === "100755" ? 0o755 : 0o644 });
  }
  for (const [file, destination] of links) linkWithin(target, file, destination);
}

function* contentsOf(root: string, blobs: readonly Blob[]): Generator<[Blob, Buffer]> {
  const batches: Blob[][] = [];
  let bytes = 0;
  for (const blob of blobs)
    (batches[Math.floor((bytes += blob.size) / BATCH_BYTES)] ??= []).push(blob);
  for (const batch of Object.values(batches)) {
    const input = batch.map(({ id }) => `${id}\n`).join("");
    const options = { cwd: root, input, maxBuffer: Infinity };
    const { status, stdout, stderr } = spawnSync("git", ["cat-file", "--batch"], options);
    if (status !== 0) throw new Refusal(`git cat-file failed in ${root}: ${String(stderr).trim()}`);
    let offset = 0;
    for (const blob of batch) {
      const start = stdout.indexOf("\n", offset) + 1;
      yield [blob, stdout.subarray(start, start + blob.size)];
      offset = start + blob.size + 1;
    }
  }
}

/** Copies files of the work tree, by their paths from the root. What `target` has already stays. */
export function copyFiles(
  root: string,
  paths: readonly string[],
  target: string,
  wants = isWanted,
): void {
  const links = new Map<string, string>();
  fs.mkdirSync(target, { recursive: true });
  for (const path of paths) {
    const [from, to] = [join(root, path), join(target, path)];
    const stats = fs.lstatSync(from, { throwIfNoEntry: false });
    if (!stats || !wants(path, stats.size) || fs.lstatSync(to, { throwIfNoEntry: false })) continue;
    fs.mkdirSync(dirname(to), { recursive: true });
    if (stats.isSymbolicLink()) links.set(to, fs.readlinkSync(from));
    else if (stats.isFile()) copyWritable(from, to, stats.mode);
  }
  for (const [file, destination] of links) linkWithin(target, file, destination);
}

export function copyWritable(from: string, to: string, mode: number): void {
  fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
  if ((mode & 0o200) === 0) fs.chmodSync(to, mode | 0o200);
}

/** The files that are in no commit of this repository, and that both sides may therefore lack. */
export function unversionedFiles(root: string): string[] {
  const flags = ["--others", "--ignored", "--exclude-standard", "--directory"];
  const submodules = gitEntries(root, ["ls-files", "-z", "--stage"])
    .filter((entry) => entry.startsWith("160000"))
    .map((entry) => `${entry.slice(entry.indexOf("\t") + 1)}/`);
  const expand = (path: string): string[] => {
    if (NEVER_NEEDED.test(path)) return [];
    if (!path.endsWith("/")) return GENERATED.test(path) ? [path] : [];
    return entriesOf(join(root, path)).flatMap((entry) =>
      expand(path + entry.name + (entry.isDirectory() ? "/" : "")),
    );
  };
  return [...gitEntries(root, ["ls-files", "-z", ...flags]), ...submodules].flatMap(expand);
}

export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // What is needed from it will be reported as missing.
    return [];
  }
}

function isWanted(path: string, size: number): boolean {
  // The copy has no index, so an ignore file would hide a file that was added in spite of it.
  if (/(^|\/)\.gitignore$/.test(path)) return false;
  return !isInstalled(path) && !ASSET.test(path) && size <= MAX_READ_BYTES;
}

/** A link that leaves the copy is dropped, because a compiler could write through it. */
function linkWithin(copy: string, file: string, destination: string): void {
  if (isAbsolute(destination) || !isInside(copy, resolve(dirname(file), destination))) return;
  fs.symlinkSync(destination, file);
}

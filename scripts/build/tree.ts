import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { pathFrom } from "../../src/project/root.ts";

/** File contents by path, with forward slashes. */
export type Tree = Map<string, Buffer>;

export function readTree(root: string, folders: readonly string[]): Tree {
  const files = folders
    .map((folder) => join(root, folder))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
    )
    .filter((file) => statSync(file).isFile())
    .sort();
  return new Map(files.map((file) => [pathFrom(root, file), readFileSync(file)]));
}

/** File by file and each by rename, so that a test that is running never meets a missing file. */
export function writeTree(root: string, tree: Tree): void {
  for (const [path, content] of tree) {
    const file = join(root, path);
    if (existsSync(file) && readFileSync(file).equals(content)) continue;
    mkdirSync(dirname(file), { recursive: true });
    const staged = `${file}.${process.pid}.tmp`;
    writeFileSync(staged, content, { mode: content.indexOf("#!") === 0 ? 0o755 : 0o644 });
    renameSync(staged, file);
  }
}

export function removeOthers(root: string, folder: string, tree: Tree): void {
  for (const path of readTree(root, [folder]).keys()) {
    if (!tree.has(path) && !path.endsWith(".tmp")) rmSync(join(root, path), { force: true });
  }
}

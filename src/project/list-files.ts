import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Ignore } from "ignore";
import { gitEntries } from "./git.ts";
import { Refusal, causeOf } from "./refusal.ts";
import { type Location, inFolder, isUnder } from "./root.ts";

const require = createRequire(import.meta.url);

/** Every path that git lists or would list, and what the user named although git ignores it. */
export function listFiles({ root, inGit, named }: Location): string[] {
  const listed = inGit ? listWithGit(root) : walk(root, "", []);
  const paths = new Set(listed);
  for (const { path, isFolder } of named) {
    if (isInstalled(path)) continue;
    if (!isFolder) paths.add(path);
    else if (!listed.some((other) => isUnder(path, other))) {
      for (const found of walk(root, path, [])) paths.add(found);
    }
  }
  return [...paths].sort();
}

export function isInstalled(path: string): boolean {
  return /(^|\/)node_modules(\/|$)/.test(path);
}

function listWithGit(root: string): string[] {
  const kinds = ["--cached", "--deleted", "--others"];
  const excludes = ["--exclude-standard", "--exclude=node_modules"];
  // Each entry has a tag. A file that was deleted but not staged comes twice, once tagged R.
  const entries = gitEntries(root, ["ls-files", "-z", "-t", ...kinds, ...excludes]);
  const pathOf = (entry: string): string => entry.slice("R ".length);
  const deleted = new Set(entries.filter((entry) => entry.startsWith("R")).map(pathOf));
  // A nested repository shows as a folder. It is a project of its own.
  return entries
    .map(pathOf)
    .filter((path) => !deleted.has(path) && !isInstalled(path) && !path.endsWith("/"));
}

interface IgnoreFile {
  readonly folder: string;
  readonly rules: Ignore;
}

/** Like git, this lists a symbolic link and does not follow it. */
function walk(root: string, folder: string, outer: readonly IgnoreFile[]): string[] {
  const entries = attempt(folder, () => readdirSync(join(root, folder), { withFileTypes: true }));
  const ignoreFiles = entries.some((entry) => entry.name === ".gitignore" && entry.isFile())
    ? [readIgnoreFile(root, folder), ...outer]
    : outer;
  return entries.flatMap((entry) => {
    if (entry.name === ".git" || entry.name === "node_modules") return [];
    const path = inFolder(folder, entry.name);
    if (entry.isDirectory()) {
      return isIgnored(`${path}/`, ignoreFiles) ? [] : walk(root, path, ignoreFiles);
    }
    const listable = entry.isFile() || entry.isSymbolicLink();
    return listable && !isIgnored(path, ignoreFiles) ? [path] : [];
  });
}

function readIgnoreFile(root: string, folder: string): IgnoreFile {
  // Loaded here because inside a repository, where start-up time counts, git does this work.
  const ignore: (options: object) => Ignore = require("ignore");
  const path = inFolder(folder, ".gitignore");
  const text = attempt(path, () => readFileSync(join(root, path), "utf8"));
  return { folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) };
}

/** The nearest ignore file with an opinion decides. */
function isIgnored(path: string, nearestFirst: readonly IgnoreFile[]): boolean {
  for (const { folder, rules } of nearestFirst) {
    const { ignored, unignored } = rules.test(folder === "" ? path : path.slice(folder.length + 1));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function attempt<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new Refusal(`Cannot read ${path || "."}: ${causeOf(error)}.`);
  }
}

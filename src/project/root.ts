import { existsSync, realpathSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { Refusal, causeOf } from "./refusal.ts";

export const manifestNames = ["package.json", "rescript.json", "bsconfig.json"] as const;

export interface NamedPath {
  /** From the root, with forward slashes. The root itself is the empty string. */
  readonly path: string;
  readonly isFolder: boolean;
}

export interface Location {
  readonly root: string;
  readonly inGit: boolean;
  readonly named: readonly NamedPath[];
}

/** Finds the whole project around the paths that the user named, so that every caller is seen. */
export function locate(cwd: string, paths: readonly string[]): Location {
  const targets = (paths.length > 0 ? paths : ["."]).map((path) => resolveTarget(cwd, path));
  const start = targets
    .map(({ absolute, isFolder }) => (isFolder ? absolute : dirname(absolute)))
    .reduce(commonFolder);
  const above = foldersUpFrom(start);
  const repository = above.find((folder) => existsSync(join(folder, ".git")));
  const root = repository ?? outermostPackage(above) ?? looseRoot(start, realpathSync(cwd));
  return {
    root,
    inGit: repository !== undefined,
    named: targets.map(({ absolute, isFolder }) => ({ path: pathFrom(root, absolute), isFolder })),
  };
}

export function pathFrom(root: string, absolute: string): string {
  return relative(root, absolute).split(sep).join("/");
}

export function isInside(folder: string, absolute: string): boolean {
  const path = relative(folder, absolute);
  return path !== ".." && !path.startsWith(`..${sep}`) && !isAbsolute(path);
}

/** For paths from the root. */
export function isUnder(folder: string, path: string): boolean {
  return folder === "" || path.startsWith(`${folder}/`);
}

/** The folders that hold a path from the root, nearest first. The last is the empty string. */
export function foldersOf(path: string): string[] {
  const parts = path.split("/");
  return parts.map((_, index) => parts.slice(0, parts.length - 1 - index).join("/"));
}

export function inFolder(folder: string, name: string): string {
  return folder === "" ? name : `${folder}/${name}`;
}

function resolveTarget(cwd: string, path: string): { absolute: string; isFolder: boolean } {
  try {
    const absolute = realpathSync(resolve(cwd, path));
    return { absolute, isFolder: statSync(absolute).isDirectory() };
  } catch (error) {
    throw new Refusal(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

function commonFolder(a: string, b: string): string {
  return foldersUpFrom(a).find((folder) => isInside(folder, b)) ?? a;
}

export function foldersUpFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** A stray manifest in a home or temporary folder does not make all that lies there one project. */
function isShared(folder: string): boolean {
  return [homedir(), tmpdir()].some(
    (shared) => existsSync(shared) && isInside(folder, realpathSync(shared)),
  );
}

function outermostPackage(folders: readonly string[]): string | undefined {
  return folders.findLast(
    (folder) => !isShared(folder) && manifestNames.some((name) => existsSync(join(folder, name))),
  );
}

function looseRoot(start: string, cwd: string): string {
  return isInside(cwd, start) && !isShared(cwd) ? cwd : start;
}

/** How one file imports another, both by their paths from the root. */
export function relativeSpecifier(from: string, to: string): string {
  const path = posix.relative(posix.dirname(from), to);
  return path.startsWith("../") ? path : `./${path}`;
}

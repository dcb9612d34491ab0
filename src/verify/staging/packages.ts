import * as fs from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { parse } from "jsonc-parser";
import { readText } from "../../project/encoding.ts";
import { isInstalled } from "../../project/list-files.ts";
import { fieldsOf } from "../../project/packages.ts";
import { foldersOf, foldersUpFrom, isInside, pathFrom } from "../../project/root.ts";
import { copyWritable, entriesOf } from "./copy.ts";

const LINK_ABOVE_BYTES = 2 ** 20;

/**
 * Gives a copy of the project the packages that are installed in the work tree, as links. A package
 * of the workspace itself leads into the copy, so that old code never calls new code.
 */
export function linkPackages(root: string, paths: readonly string[], copy: string): void {
  const redirect = (real: string): string =>
    isInside(root, real) && !isInstalled(pathFrom(root, real))
      ? join(copy, relative(root, real))
      : real;
  for (const above of foldersUpFrom(root)) {
    linkEach(join(above, "node_modules"), join(copy, "node_modules"), redirect);
  }
  for (const path of paths.filter((it) => it.endsWith("/package.json"))) {
    const modules = join(dirname(path), "node_modules");
    linkEach(join(root, modules), join(copy, modules), redirect);
  }
}

function linkEach(from: string, to: string, redirect = (real: string): string => real): void {
  for (const { name } of entriesOf(from)) {
    const [source, link] = [join(from, name), join(to, name)];
    if (name.startsWith("@")) linkEach(source, link, redirect);
    else if ((name === ".bin" || !name.startsWith(".")) && isFolder(source)) {
      if (fs.lstatSync(link, { throwIfNoEntry: false })) continue;
      fs.mkdirSync(to, { recursive: true });
      fs.symlinkSync(redirect(fs.realpathSync(source)), link, "junction");
    }
  }
}

function isFolder(path: string): boolean {
  return fs.existsSync(path) && fs.statSync(path).isDirectory();
}

export function findPackage(from: string, name: string): string | undefined {
  return foldersUpFrom(from)
    .map((folder) => join(folder, "node_modules", name))
    .find(isFolder);
}

/** Puts a copy in place of a link that leaves `copy`: the compiler builds a package in its folder. */
export function ownPackage(link: string, copy: string): void {
  const real = fs.realpathSync(link);
  if (isInside(copy, real) || !isInside(copy, fs.realpathSync(dirname(link)))) return;
  fs.unlinkSync(link);
  copyPackage(real, link);
  const modules = join(link, "node_modules");
  linkEach(join(real, "node_modules"), modules);
  // pnpm keeps the dependencies of a package beside it, out of the project's sight.
  const beside = foldersUpFrom(real).find((folder) => basename(folder) === "node_modules");
  if (beside?.includes(".pnpm")) linkEach(beside, join(copy, "node_modules"));
}

function copyPackage(from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const { name } of entriesOf(from)) {
    const [source, target] = [join(from, name), join(to, name)];
    const isBuildState = basename(from) === "lib" && (name === "bs" || name === "ocaml");
    if (name === "node_modules" || name === ".git" || isBuildState) continue;
    const stats = fs.existsSync(source) ? fs.statSync(source) : undefined;
    if (stats?.isDirectory() && !fs.lstatSync(source).isSymbolicLink()) copyPackage(source, target);
    if (!stats?.isFile()) continue;
    // A PPX is large, and is only read. Compiled JavaScript may be large, and is written.
    if (stats.size > LINK_ABOVE_BYTES && !/\.[cm]?js$/.test(name)) fs.symlinkSync(source, target);
    else copyWritable(source, target, stats.mode);
  }
}

export function readJson(file: string): Record<string, unknown> {
  return fs.existsSync(file) ? fieldsOf(parse(readText(file))) : {};
}

/** Says how to get a module that `file` needs, in the version that its own manifest asked for. */
export function howToInstall(specifier: string, copy: string, file: string): string {
  const inModules = specifier.split("node_modules/").at(-1) ?? specifier;
  // Anything else is a path, or a bundler's alias such as `~/a` or `@/a`.
  const name = /^(@\w[\w.-]*\/)?\w[\w.-]*(?=\/|$)/.exec(inModules)?.[0];
  if (name === undefined) return `${specifier} is not there`;
  if (findPackage(dirname(join(copy, file)), name)) {
    return `${name} is installed, but has no ${specifier}. If it is a ReScript package, build it`;
  }
  const version = foldersOf(file)
    .map((folder) => readJson(join(copy, folder, "package.json")))
    .flatMap((manifest) => [manifest["dependencies"], manifest["devDependencies"]])
    .map((dependencies) => fieldsOf(dependencies)[name])
    .find((spec) => typeof spec === "string");
  const spec = version === undefined ? name : JSON.stringify(`${name}@${version}`);
  return `${name} is not installed. Run \`npm install --no-save ${spec}\``;
}

import { existsSync, realpathSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, posix } from "node:path";
import { isInstalled } from "../../project/list-files.ts";
import { fieldsOf } from "../../project/packages.ts";
import { foldersOf, inFolder, isInside } from "../../project/root.ts";
import { SURY } from "../protocol.ts";
import type { Scratch } from "../scratch.ts";
import { findPackage, ownPackage, readJson } from "./packages.ts";

const CONFIGS = ["rescript.json", "bsconfig.json"];
const BUILD_MINUTES = 20;

export type BuildFailure = { readonly missing: string } | { readonly cause: string };

/** The configuration, by its path from the root, of the ReScript package that holds a file. */
export function configOf(copy: string, file: string): string | undefined {
  return foldersOf(file)
    .flatMap((folder) => CONFIGS.map((name) => inFolder(folder, name)))
    .find((path) => existsSync(join(copy, path)));
}

/**
 * The files that the `ppx-flags` of these configurations name, such as a style sheet whose classes a
 * PPX checks. The build needs them whatever their kind, and although git may ignore them.
 */
export function ppxInputs(root: string, paths: readonly string[]): string[] {
  return paths
    .filter((path) => CONFIGS.includes(posix.basename(path)))
    .flatMap((config) =>
      [readJson(join(root, config))["ppx-flags"]]
        .flat(2)
        .flatMap((flag) => (typeof flag === "string" ? flag.split(/[\s=]+/) : []))
        .map((word) => posix.join(posix.dirname(config), word)),
    )
    .filter((path) => isInside(root, join(root, path)) && !isInstalled(path))
    .filter((path) => existsSync(join(root, path)));
}

/** The lines by which a file gives the child process the Sury that it loads, if its package has Sury. */
export function suryHandover(copy: string, file: string): string {
  const path = configOf(copy, file);
  const config = path === undefined ? {} : readJson(join(copy, path));
  if (![config["dependencies"], config["bs-dependencies"]].flat().includes("sury")) return "";
  return [
    `\n@module external recodecSury: unknown = "sury"`,
    `@set external recodecHandOver: ({..}, unknown) => unit = "${SURY}"`,
    `let () = recodecHandOver(globalThis, recodecSury)\n`,
  ].join("\n");
}

/** Where the compiler puts the JavaScript of a source file. */
export function outputOf(copy: string, configPath: string, file: string): string {
  const config = readJson(join(copy, configPath));
  const [first] = [config["package-specs"]].flat();
  const spec = typeof first === "string" ? { module: first } : fieldsOf(first);
  const suffix = String(spec["suffix"] ?? config["suffix"] ?? ".js");
  const output = file.replace(/\.\w+$/, suffix);
  const folder = posix.dirname(configPath);
  const candidates = ["js", "es6", "es6_global"].map((system) =>
    posix.join(folder, "lib", system, posix.relative(folder, output)),
  );
  if (spec["in-source"] === true) return output;
  const commonJs = (spec["module"] ?? "commonjs") === "commonjs";
  const ordered = commonJs ? [...candidates, output] : [...candidates.slice(1), output];
  return ordered.find((path) => existsSync(join(copy, path))) ?? output;
}

/** Builds a package of the copy with the project's own compiler. */
export async function build(
  scratch: Scratch,
  copy: string,
  configPath: string,
): Promise<BuildFailure | undefined> {
  const folder = dirname(join(copy, configPath));
  const compiler = findPackage(folder, "rescript") ?? findPackage(folder, "bs-platform");
  if (compiler === undefined) return { missing: "rescript" };
  const missing = ownDependencies(folder, copy, true, new Set());
  if (missing !== undefined) return { missing };

  // The added lines must not fail the build by a warning, and no tool need see its output.
  const {
    gentypeconfig: _types,
    "js-post-build": _hook,
    ...config
  } = readJson(join(copy, configPath));
  writeFileSync(join(copy, configPath), JSON.stringify({ ...config, warnings: { number: "-a" } }));

  const manifest = readJson(join(compiler, "package.json"));
  const bins = fieldsOf(manifest["bin"]);
  const withDependencies = parseInt(String(manifest["version"])) < 11 ? ["-with-deps"] : [];
  const [script, ...args] = bins["rescript"]
    ? [String(bins["rescript"]), "build", ...withDependencies]
    : [String(bins["bsb"]), "-make-world"];
  const PATH = [join(dirname(compiler), ".bin"), process.env["PATH"]].join(delimiter);
  const options = { cwd: folder, env: { PATH }, minutes: BUILD_MINUTES };
  const { status, output } = await scratch.run(
    copy,
    process.execPath,
    [join(compiler, script), ...args],
    options,
  );
  if (status === undefined) return { cause: `it does not finish in ${BUILD_MINUTES} minutes` };
  return status === 0 ? undefined : { cause: firstErrorOf(output) };
}

/** Gives a copy its own ReScript dependencies, so that a build in it writes nothing outside. */
export function ownDependenciesIn(copy: string, paths: readonly string[]): void {
  for (const config of paths.filter((path) => CONFIGS.includes(posix.basename(path))))
    ownDependencies(dirname(join(copy, config)), copy, true, new Set());
}

/** Gives the first dependency that is not installed. */
function ownDependencies(
  folder: string,
  copy: string,
  isRoot: boolean,
  seen: Set<string>,
): string | undefined {
  const config = readJson(CONFIGS.map((name) => join(folder, name)).find(existsSync) ?? "");
  const keys = ["dependencies", ...(isRoot ? ["dev-dependencies"] : [])];
  const names = keys.flatMap((key) => [config[key], config[`bs-${key}`]].flat());
  for (const name of names.filter((it) => typeof it === "string")) {
    const link = findPackage(folder, name);
    if (link !== undefined) ownPackage(link, copy);
    const real = link && realpathSync(link);
    if (!real || !isInside(copy, real)) return name;
    if (seen.has(real)) continue;
    const missing = ownDependencies(real, copy, false, seen.add(real));
    if (missing !== undefined) return missing;
  }
  return undefined;
}

/** The place and the words of the first error, without its code frame. */
function firstErrorOf(text: string): string {
  const start = text.search(/We've found a bug|Syntax error|Error:|FAILED/);
  const lines = text.slice(Math.max(start, 0)).split("\n");
  return lines
    .filter((line) => !/[\u2502\u2506]|We've found a bug|^FAILED/.test(line))
    .join(" ")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, 300);
}

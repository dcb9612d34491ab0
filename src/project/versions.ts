import { createRequire } from "node:module";
import { posix } from "node:path";
import { lockFiles, parseYaml, type Dependency } from "./lock-files.ts";
import { fieldAt, foldersAround, packagesAround, rangeIn, readPackage } from "./packages.ts";
import type { Project } from "./project.ts";

const require = createRequire(import.meta.url);
const semver = (): typeof import("semver") => require("semver");

/** The releases of a package that a file may get. */
export interface Versions {
  /** One version where it is installed or locked, and otherwise a semver range. */
  readonly range: string;
  readonly source: "installed" | "locked" | "asked";
}

const known = new WeakMap<Project, Map<string, Versions | undefined>>();

/** Undefined where nothing says, as for `"latest"` with nothing installed or locked. */
export function versionsOf(project: Project, path: string, name: string): Versions | undefined {
  const cache = known.get(project) ?? new Map<string, Versions | undefined>();
  known.set(project, cache);
  const key = `${name} ${posix.dirname(path)}`;
  if (!cache.has(key)) cache.set(key, find(project, path, name));
  return cache.get(key);
}

/** Whether every release that the file may get is in the range. */
export function isWithin({ range }: Versions, supported: string): boolean {
  return semver().subset(range, supported);
}

/** What a finding says of the versions, as in "decoders 1.22.2 is installed". */
export function describeVersions(name: string, versions: Versions | undefined): string {
  if (versions === undefined) return `no version of ${name} is installed, locked or asked for`;
  return versions.source === "asked"
    ? `package.json asks for ${name} ${versions.range}, and none is installed or locked`
    : `${name} ${versions.range} is ${versions.source}`;
}

function find(project: Project, path: string, name: string): Versions | undefined {
  const owner = packagesAround(project, path).find((it) => rangeIn(it, name) !== undefined);
  const written = owner && rangeIn(owner, name);
  const asked = written === undefined ? undefined : rangeMeant(project, path, name, written);
  // What contradicts the manifest is stale, and the next install replaces it.
  const fits = (version: unknown): version is string =>
    typeof version === "string" &&
    semver().valid(version) !== null &&
    (asked === undefined || semver().satisfies(version, asked, { includePrerelease: true }));

  const installed = foldersAround(path)
    .map((folder) => readPackage(project, posix.join(folder, "node_modules", name)))
    .find(Boolean)?.fields.version;
  if (fits(installed)) return { range: installed, source: "installed" };
  const home = owner?.folder ?? ".";
  const locked = lockedVersion(project, { name, range: written, importer: home });
  if (fits(locked)) return { range: locked, source: "locked" };
  return asked === undefined ? undefined : { range: asked, source: "asked" };
}

function lockedVersion(project: Project, dependency: Dependency): unknown {
  for (const folder of foldersAround(posix.join(dependency.importer, "package.json"))) {
    const importer = posix.relative(folder, dependency.importer) || ".";
    for (const [file, read] of lockFiles) {
      const text = project.read(posix.join(folder, file));
      if (text?.includes(dependency.name)) return read(text, { ...dependency, importer });
    }
  }
  return undefined;
}

/** The semver range behind a manifest's entry, which may point into a workspace's catalog. */
function rangeMeant(
  project: Project,
  path: string,
  name: string,
  written: string,
): string | undefined {
  const catalog = /^catalog:(.*)/.exec(written)?.[1];
  const keys = !catalog || catalog === "default" ? ["catalog", name] : ["catalogs", catalog, name];
  const catalogs = (folder: string): unknown[] => {
    const fields = readPackage(project, folder)?.fields;
    const files = ["pnpm-workspace.yaml", ".yarnrc.yml"].map((it) => posix.join(folder, it));
    return [...files.map((it) => parseYaml(project.read(it) ?? "")), fields, fields?.workspaces];
  };
  const entry =
    catalog === undefined
      ? written
      : foldersAround(path)
          .flatMap(catalogs)
          .map((it) => fieldAt(it, ...keys))
          .find(Boolean);
  const range = typeof entry === "string" ? entry.replace(`npm:${name}@`, "") : undefined;
  return semver().validRange(range) === null ? undefined : range;
}

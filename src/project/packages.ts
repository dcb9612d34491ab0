import { posix } from "node:path";
import { parse } from "jsonc-parser";
import type { Project } from "./project.ts";

/** What a package.json says of how its files are reached and what they need. */
export interface Package {
  readonly folder: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The fields of a value from a manifest, which has none unless it is an object. */
export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? { ...value } : {};
}

/** What lies under these keys of parsed JSON or YAML, if anything does. */
export function fieldAt(value: unknown, ...keys: string[]): unknown {
  return keys.reduce((owner, key) => (isRecord(owner) ? owner[key] : undefined), value);
}

export function readPackage(project: Pick<Project, "read">, folder: string): Package | undefined {
  const text = project.read(posix.join(folder, "package.json"));
  const fields: unknown = text === undefined ? undefined : parse(text);
  return isRecord(fields) ? { folder, fields } : undefined;
}

/** The folders that hold a path, from the innermost out to the root. */
export function foldersAround(path: string): string[] {
  const folder = posix.dirname(path);
  return folder === "." || folder === path ? ["."] : [folder, ...foldersAround(folder)];
}

export function packagesAround(project: Project, path: string): Package[] {
  return foldersAround(path).flatMap((folder) => readPackage(project, folder) ?? []);
}

/** The version range that a package asks of a dependency, in any of the given sections. */
export function rangeIn(
  { fields }: Package,
  name: string,
  sections = ["dependencies", "devDependencies", "peerDependencies"],
): string | undefined {
  for (const section of sections) {
    const dependencies = fields[section];
    const range = isRecord(dependencies) ? dependencies[name] : undefined;
    if (typeof range === "string") return range;
  }
  return undefined;
}

/** Every path in an `exports` or `imports` entry, under any condition. */
export function targetsOf(entry: unknown): string[] {
  if (typeof entry === "string") return [entry];
  return typeof entry === "object" && entry !== null ? Object.values(entry).flatMap(targetsOf) : [];
}

export function mainsOf({ fields }: Package): string[] {
  return ["source", "module", "main", "browser", "types"].flatMap((it) => targetsOf(fields[it]));
}

import { posix } from "node:path";
import type { Project } from "../../../project/project.ts";
import { configOf, isSource, type Config } from "../config.ts";

/** The files of one top-level module. */
export interface Unit {
  implementation?: string;
  signature?: string;
}

export interface Package {
  readonly config: Config;
  readonly units: ReadonlyMap<string, Unit>;
}

const indexes = new WeakMap<Project, readonly Package[]>();

/** `src/user.res` gives `User`. */
export function moduleNameOf(path: string): string {
  const [name = ""] = posix.basename(path).split(".");
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** Every package of the project, found from paths alone. */
export function packagesOf(project: Project): readonly Package[] {
  const known = indexes.get(project);
  if (known) return known;
  const byConfig = new Map<Config, Map<string, Unit>>();
  for (const path of project.paths) {
    if (!/\.(res|re|ml)i?$/.test(path)) continue;
    const config = configOf(project, path);
    const units = byConfig.get(config) ?? new Map<string, Unit>();
    byConfig.set(config, units);
    if (!isSource(config, path)) continue;
    const unit = units.get(moduleNameOf(path)) ?? {};
    units.set(moduleNameOf(path), unit);
    unit[path.endsWith("i") ? "signature" : "implementation"] ??= path;
  }
  const packages = [...byConfig].map(([config, units]) => ({ config, units }));
  indexes.set(project, packages);
  return packages;
}

/** What a top-level name means in a file: a module's files, or the namespace of a package. */
export function topLevel(project: Project, from: string, name: string): Unit | Package | undefined {
  const config = configOf(project, from);
  const packages = packagesOf(project);
  const own = packages.find((candidate) => candidate.config === config);
  // A file cannot name itself, so there the name means some other module.
  const sibling = name === moduleNameOf(from) ? undefined : own?.units.get(name);
  if (sibling) return sibling;
  for (const other of packages) {
    const { name: packageName = "", namespace } = other.config;
    if (other === own || !config.dependencies.includes(packageName)) continue;
    if (namespace === name) return other;
    if (namespace === undefined && other.units.has(name)) return other.units.get(name);
  }
  return undefined;
}

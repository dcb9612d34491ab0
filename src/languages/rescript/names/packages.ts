import { posix } from "node:path";
import { readPackage } from "../../../project/packages.ts";
import type { Project } from "../../../project/project.ts";
import { memoize } from "../../memoize.ts";
import { configOf, isSource, type Config } from "../config.ts";

/** The files of one top-level module. */
export interface Unit {
  implementation?: string;
  signature?: string;
}

export interface Package {
  readonly config: Config;
  /** What the configs of other packages may list it as. */
  readonly names: readonly string[];
  readonly units: ReadonlyMap<string, Unit>;
}

/** `src/user.res` gives `User`. */
export function moduleNameOf(path: string): string {
  const [name = ""] = posix.basename(path).split(".");
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** Every package of the project, found from paths alone. */
export const packagesOf = memoize((project: Project): readonly Package[] => {
  const sources = project.paths.filter((path) => /\.(res|re|ml)i?$/.test(path));
  const configs = project.paths.filter((path) => /(^|\/)(rescript|bsconfig)\.json$/.test(path));
  const all = new Set([...sources, ...configs].map((path) => configOf(project, path)));
  return Array.from(all, (config): Package => {
    const isNearest = (path: string): boolean => configOf(project, path) === config;
    // `sources` may also reach out of the package's folder, or into that of another package.
    const borrowed = config.json.sources ? sources.filter((path) => !isNearest(path)) : [];
    const units = new Map<string, Unit>();
    for (const path of [...sources.filter(isNearest), ...borrowed]) {
      if (!isSource(config, path)) continue;
      const unit = units.get(moduleNameOf(path)) ?? {};
      units.set(moduleNameOf(path), unit);
      const stem = (unit.implementation ?? unit.signature ?? path).replace(/i$/, "");
      if (posix.dirname(stem) === posix.dirname(path))
        unit[path.endsWith("i") ? "signature" : "implementation"] ??= path;
    }
    const npmName = readPackage(project, config.folder)?.fields.name;
    const names = [config.name, npmName].filter((it) => typeof it === "string");
    return { config, names, units };
  });
});

/** What a top-level name means in a file: a module's files, or the namespace of a package. */
export function topLevel(project: Project, from: string, name: string): Unit | Package | undefined {
  const packages = packagesOf(project);
  const nearest = packages.filter(({ config }) => config === configOf(project, from));
  const builders = packages.filter(({ units }) => {
    const unit = units.get(moduleNameOf(from));
    return unit?.implementation === from || unit?.signature === from;
  });
  for (const own of new Set([...nearest, ...builders])) {
    // A file cannot name itself, so there the name means some other module.
    const sibling = name === moduleNameOf(from) ? undefined : own.units.get(name);
    if (sibling) return sibling;
    for (const other of packages) {
      const isUsed = other.names.some((it) => own.config.dependencies.includes(it));
      const found = isUsed && other !== own && shownBy(other, name);
      if (found) return found;
    }
  }
  return undefined;
}

function shownBy(dependency: Package, name: string): Unit | Package | undefined {
  const { namespace, entry } = dependency.config;
  if (namespace === undefined || entry === name) return dependency.units.get(name);
  // Only ReScript 12's build system reads `namespace-entry`. The others show the namespace.
  return namespace === name ? dependency : undefined;
}

import type { Observation } from "../../findings/finding.ts";
import type { Disk } from "../../project/disk.ts";
import type { Manifest, Manifests } from "../../project/manifests.ts";
import { isArchive } from "../../project/vendor/archive.ts";
import { RUNTIME, aliased, installSpec, isPortable, isWorkspace } from "./install-spec.ts";
import type { RuntimeArchives } from "./runtime-archives.ts";

/** The name under which a project keeps the command line, once `recodec` is the runtime alone. */
const TOOL = "recodec-tool";

const NO_MANIFEST =
  "The migrated code imports recodec, and there is no package.json to add it to. " +
  "Migrate with `--vendor <dir>`, or install recodec.";

export interface Packages {
  readonly disk: Disk;
  readonly manifests: Manifests;
  readonly archives: RuntimeArchives;
  /** The legacy libraries that the code used. */
  readonly libraries: readonly string[];
}

/** Makes the runtime a dependency of the packages that hold `files`, and says what is left to do. */
export function addToPackages(packages: Packages, files: readonly string[]): Observation[] {
  const { manifests, archives } = packages;
  const homeless = files.filter((file) => manifests.nearest(file, "npm").length === 0).slice(0, 1);
  const holders = [...new Set(files.flatMap((file) => manifests.nearest(file, "npm")))];
  if (holders.length > 0) archives.renew();
  const specs = holders.map((it) => installSpec(packages.disk.root, manifests, it));
  return [
    ...homeless.map((file) => notice(file, NO_MANIFEST)),
    ...holders.flatMap((manifest, index) => addToPackage(packages, manifest, specs[index])),
    ...[...archives.replaced].flatMap((file) =>
      holders.slice(0, 1).map(({ path }) => notice(path, `${file} is replaced: delete it.`)),
    ),
  ];
}

function addToPackage(packages: Packages, manifest: Manifest, spec?: string): Observation[] {
  const { disk, archives, libraries } = packages;
  const { json, path } = manifest;
  const has = (section: string, name = RUNTIME): boolean => json.get(section, name) !== undefined;
  if (has("peerDependencies") || has("optionalDependencies")) return [];
  const isForDevelopment = isBundled(json, libraries) && !has("dependencies");
  const section = isForDevelopment ? "devDependencies" : "dependencies";
  const own = json.string("dependencies", RUNTIME) ?? json.string("devDependencies", RUNTIME);
  const portable = spec !== undefined && isPortable(disk.root, manifest, spec);
  const dependOn = (next: string): void => {
    if (!isForDevelopment) json.remove("devDependencies", RUNTIME);
    json.setProperty(section, RUNTIME, next);
  };

  if (isForDevelopment && own !== undefined && portable) return [];
  if (spec !== undefined && (isArchive(spec) || isWorkspace(spec))) dependOn(spec);
  else if (spec !== undefined && usesTool(disk)) {
    dependOn(spec);
    const reason = "This project loads recodec's API or transforms, so it installs all of recodec";
    return [notice(path, `${reason}. With \`--vendor <dir>\`, production needs none of it.`)];
  } else dependOn(archives.specFor(manifest));

  const installed = json.string(section, RUNTIME) ?? "";
  if (!isArchive(installed) || installed === own) return [];
  if (!isForDevelopment && isPublished(manifest)) bundleRuntime(manifest);
  let message = `The runtime is in ${installed.slice("file:".length)}. Commit that file, and install.`;
  if (own !== undefined && portable) json.setProperty("devDependencies", TOOL, aliased(own));
  else if (own !== undefined) {
    message += ` That removes the command line, as ${own} is on this machine only: verify first.`;
  }
  return [notice(path, message)];
}

/** A package that bundles its code shows it by having its legacy library for development only. */
export function isBundled(json: Manifest["json"], libraries: readonly string[]): boolean {
  const has = (section: string): boolean =>
    libraries.some((name) => json.get(section, name) !== undefined);
  return has("devDependencies") && !has("dependencies");
}

/** Whether code or a script reaches into the package for more than its runtime and its command. */
function usesTool(disk: Disk): boolean {
  const reach = /(?:from|import|require)[\s(]*["']recodec["']|recodec\/transforms\//;
  return disk.paths
    .filter((path) => /\.([cm]?[jt]sx?|sh|ya?ml)$|(^|\/)(package\.json|Makefile)$/.test(path))
    .some((path) => reach.test(disk.text(path)?.text ?? ""));
}

function isPublished({ json }: Manifest): boolean {
  const offers = ["main", "exports", "bin", "files"].some((key) => json.get(key) !== undefined);
  return offers && json.get("private") !== true && json.get("version") !== undefined;
}

/** Those who install a published package cannot follow a path, so the runtime travels inside it. */
function bundleRuntime({ json }: Manifest): void {
  const key = json.get("bundledDependencies") ? "bundledDependencies" : "bundleDependencies";
  if (json.get(key) !== true && !json.items(key).includes(RUNTIME)) json.append(key, RUNTIME);
}

function notice(file: string, message: string): Observation {
  return { file, offset: 0, rule: "install-runtime", message };
}

export function addToBuilds(manifests: Manifests, files: readonly string[], name = RUNTIME): void {
  for (const { path, json } of new Set(
    files.flatMap((file) => manifests.nearest(file, "rescript")),
  )) {
    const sections = ["bs-dependencies", "dependencies"];
    if (sections.some((section) => json.items(section).includes(name))) continue;
    // ReScript 12 renamed the key. It still reads the old one, with a warning.
    const usual = (manifests.compilerMajor(path) ?? 0) >= 12 ? "dependencies" : "bs-dependencies";
    json.append(sections.find((section) => json.get(section) !== undefined) ?? usual, name);
  }
}

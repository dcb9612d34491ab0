import type { Observation } from "../../findings/finding.ts";
import type { Manifest, Manifests } from "../../project/manifests.ts";
import { RUNTIME, installSpec } from "./install-spec.ts";

const HOW_TO_INSTALL =
  "The migrated code imports recodec, which is not a dependency yet. " +
  "Run `npm install <git URL or tarball of recodec>`, or migrate with `--vendor <dir>`.";

/** Makes recodec a dependency of the packages that hold `files`, or says how to. */
export function addToPackages(
  root: string,
  manifests: Manifests,
  files: readonly string[],
  libraries: readonly string[],
): Observation[] {
  const unresolved = files
    .filter((file) => manifests.nearest(file, "npm").length === 0)
    .slice(0, 1);
  for (const manifest of new Set(files.flatMap((file) => manifests.nearest(file, "npm")))) {
    if (isServed(manifest, libraries)) continue;
    const spec = installSpec(root, manifests, manifest);
    if (spec === undefined) unresolved.push(manifest.path);
    else {
      manifest.json.remove("devDependencies", RUNTIME);
      manifest.json.addProperty("dependencies", RUNTIME, spec);
    }
  }
  return unresolved.map((file) => ({
    file,
    offset: 0,
    rule: "install-runtime",
    message: HOW_TO_INSTALL,
  }));
}

export function addToBuilds(manifests: Manifests, files: readonly string[]): void {
  for (const { path, json } of new Set(
    files.flatMap((file) => manifests.nearest(file, "rescript")),
  )) {
    const sections = ["bs-dependencies", "dependencies"];
    if (sections.some((section) => json.items(section).includes(RUNTIME))) continue;
    // ReScript 12 renamed the key. It still reads the old one, with a warning.
    const usual = (manifests.compilerMajor(path) ?? 0) >= 12 ? "dependencies" : "bs-dependencies";
    json.append(sections.find((section) => json.get(section) !== undefined) ?? usual, RUNTIME);
  }
}

/**
 * A tool is installed for development, but the runtime is needed in production. The exception is a
 * package that bundles its code, which shows by its legacy library being for development too.
 */
function isServed({ json }: Manifest, libraries: readonly string[]): boolean {
  const has = (section: string, name: string): boolean => json.get(section, name) !== undefined;
  if (
    ["dependencies", "peerDependencies", "optionalDependencies"].some((section) =>
      has(section, RUNTIME),
    )
  ) {
    return true;
  }
  return (
    has("devDependencies", RUNTIME) &&
    libraries.some((name) => has("devDependencies", name)) &&
    !libraries.some((name) => has("dependencies", name))
  );
}

import { isAbsolute, join, resolve } from "node:path";
import type { Manifest, Manifests } from "../../project/manifests.ts";
import { isInside, pathFrom } from "../../project/root.ts";

export const RUNTIME = "recodec";
export const SECTIONS = ["dependencies", "devDependencies"] as const;

/** The spec by which the project installs recodec, as `manifest` would write it. */
export function installSpec(
  root: string,
  manifests: Manifests,
  manifest: Manifest,
): string | undefined {
  for (const { folder, json } of [
    ...manifests.above(manifest.path, "npm"),
    ...manifests.of("npm"),
  ]) {
    const spec = json.string("dependencies", RUNTIME) ?? json.string("devDependencies", RUNTIME);
    if (spec !== undefined) return rebased(spec, join(root, folder), join(root, manifest.folder));
  }
  return undefined;
}

/** Whether the project holds the package itself, and so decides what is in it. */
export function isWorkspace(spec: string): boolean {
  return spec === "*" || spec.startsWith("workspace:");
}

/** Whether a clone on another machine can install it. */
export function isPortable(root: string, { folder }: Manifest, spec: string): boolean {
  const { path } = pathIn(spec);
  if (path === undefined) return !spec.startsWith("git+file:");
  return !isAbsolute(path) && !path.startsWith("~") && isInside(root, resolve(root, folder, path));
}

/** The spec under another name. Only a registry needs to be told the package's own. */
export function aliased(spec: string): string {
  return /[:/]/.test(spec) ? spec : `npm:${RUNTIME}@${spec}`;
}

function pathIn(spec: string): { protocol: string; path: string | undefined } {
  const [, protocol = "", path] = /^(file:|link:|portal:|(?=\.{0,2}\/|~\/))(.+)$/.exec(spec) ?? [];
  return { protocol, path };
}

/** A path in a spec is relative to the manifest that holds it. */
function rebased(spec: string, from: string, to: string): string {
  const { protocol, path } = pathIn(spec);
  if (path === undefined || from === to || isAbsolute(path) || path.startsWith("~")) return spec;
  const target = resolve(from, path);
  return protocol + (protocol === "" && isInside(to, target) ? "./" : "") + pathFrom(to, target);
}

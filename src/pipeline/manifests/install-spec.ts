import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { packageRoot } from "../../project/installation.ts";
import { JsonDocument } from "../../project/json-document.ts";
import type { Manifest, Manifests } from "../../project/manifests.ts";
import { isInside, pathFrom } from "../../project/root.ts";

export const RUNTIME = "recodec";

/**
 * The spec by which the user installed recodec, as `manifest` would write it. It is taken from the
 * project, or from the package that holds this copy, as under `npx`. No version is ever made up.
 */
export function installSpec(
  root: string,
  manifests: Manifests,
  manifest: Manifest,
): string | undefined {
  const holders = [...manifests.above(manifest.path, "npm"), ...manifests.of("npm")].map(
    ({ folder, json }) => ({ folder: join(root, folder), json }),
  );
  for (const { folder, json } of [...holders, ...installer()]) {
    const spec = json.string("dependencies", RUNTIME) ?? json.string("devDependencies", RUNTIME);
    if (spec !== undefined) return rebased(spec, folder, join(root, manifest.folder));
  }
  return undefined;
}

function installer(): { folder: string; json: JsonDocument }[] {
  const folder = resolve(packageRoot, "../..");
  const path = join(folder, "package.json");
  if (basename(dirname(packageRoot)) !== "node_modules" || !existsSync(path)) return [];
  return [{ folder, json: new JsonDocument(readFileSync(path, "utf8")) }];
}

/** A path in a spec is relative to the manifest that holds it. */
function rebased(spec: string, from: string, to: string): string {
  const [, protocol = "", path] = /^(file:|link:|portal:|(?=\.\.?\/))(.+)$/.exec(spec) ?? [];
  if (path === undefined || from === to || isAbsolute(path) || path.startsWith("~")) return spec;
  const target = resolve(from, path);
  return protocol + (protocol === "" && isInside(to, target) ? "./" : "") + pathFrom(to, target);
}

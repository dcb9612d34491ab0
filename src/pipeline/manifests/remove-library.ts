import type { Observation } from "../../findings/finding.ts";
import type { Draft } from "../../project/draft.ts";
import { kindOf } from "../../project/file-kinds.ts";
import { JsonDocument, type JsonPath } from "../../project/json-document.ts";
import type { Manifest, Manifests } from "../../project/manifests.ts";
import { isUnder } from "../../project/root.ts";
import type { LibraryUse } from "../../transform/transform.ts";
import {
  BUNDLED,
  filesMentioning,
  namesPackage,
  reasonToKeep,
  tracedFiles,
} from "./library-mentions.ts";

const npmSections = ["dependencies", "devDependencies", "optionalDependencies"];
const buildSections = [
  "bs-dependencies",
  "bs-dev-dependencies",
  "dependencies",
  "dev-dependencies",
  "pinned-dependencies",
];

export interface Removal {
  readonly draft: Draft;
  readonly manifests: Manifests;
  /** Whether the run reached into this manifest's package. Others are left as they are. */
  isInScope(manifest: Manifest): boolean;
  textBefore(path: string): string;
}

/** Takes a library out of each manifest that no longer needs it, given what every pass said of it. */
export function removeLibrary(
  removal: Removal,
  name: string,
  uses: readonly LibraryUse[],
): Observation[] {
  const { draft, manifests } = removal;
  const builds = manifests.of("rescript").filter((manifest) => declares(manifest, name));
  const packages = manifests.of("npm").filter((manifest) => declares(manifest, name));
  const needed = uses.flatMap(({ neededBy }) => neededBy);
  const isCandidate = (manifest: Manifest, holders: readonly Manifest[]): boolean =>
    removal.isInScope(manifest) && firstRelying(manifest, holders, needed) === undefined;
  const candidates = [
    ...builds.filter((manifest) => isCandidate(manifest, builds)),
    ...packages.filter((manifest) => isCandidate(manifest, packages)),
  ];
  if (candidates.length === 0) return [];

  const mentions = uses.flatMap((use) => filesMentioning(draft, use));
  if (builds.length > 0 && !uses.some(({ traces }) => traces))
    mentions.push(...tracedFiles(draft, /\S/));

  const notices: Observation[] = [];
  const goes = (manifest: Manifest, reason: string | undefined): boolean => {
    if (reason === undefined) return true;
    const before = { ...manifest, json: new JsonDocument(removal.textBefore(manifest.path)) };
    const offset = before.json.offsetOf(...(entriesFor(before, name)[0] ?? []));
    const message = `\`${name}\` stays, because ${reason}.`;
    notices.push({ file: manifest.path, offset, rule: "kept-library", message });
    return false;
  };
  const mentioned = (manifest: Manifest, holders: readonly Manifest[]): string | undefined => {
    const file = firstRelying(manifest, holders, mentions);
    return file && `${file} may still use it`;
  };

  for (const build of builds.filter((manifest) => candidates.includes(manifest))) {
    if (goes(build, mentioned(build, builds))) removeEntries(build, name);
  }
  const stillBuilt = builds.filter((build) => declares(build, name)).map(({ path }) => path);
  for (const npm of packages.filter((manifest) => candidates.includes(manifest))) {
    if (firstRelying(npm, packages, stillBuilt) !== undefined) continue;
    if (goes(npm, mentioned(npm, packages) ?? reasonToKeep(draft, npm, name)?.reason))
      removeEntries(npm, name);
  }
  return notices;
}

/**
 * A file gets a library from the nearest manifest that declares it. With none above it, it gets it
 * by hoisting from some other package, and then every manifest has to keep it.
 */
export function firstRelying(
  manifest: Manifest,
  holders: readonly Manifest[],
  files: readonly string[],
): string | undefined {
  return files.find((file) => {
    const above = holders.filter(({ folder }) => isUnder(folder, file));
    if (above.length === 0)
      return manifest.kind === "npm" || kindOf(file)?.language !== "javascript";
    const depth = Math.max(...above.map(({ folder }) => folder.length));
    return above.includes(manifest) && manifest.folder.length === depth;
  });
}

function declares(manifest: Manifest, name: string): boolean {
  return entriesFor(manifest, name).length > 0;
}

function removeEntries(manifest: Manifest, name: string): void {
  // From the end, so that the indexes of the others hold.
  const { json } = manifest;
  const paths = entriesFor(manifest, name);
  for (const path of paths.toReversed()) json.remove(...path);
  for (const key of manifest.kind === "npm" ? BUNDLED : []) {
    const index = json.items(key).indexOf(name);
    if (index !== -1) json.remove(...(json.items(key).length === 1 ? [key] : [key, index]));
  }
  const hadFlag = paths.some(([section]) => section === "ppx-flags");
  if (hadFlag && json.items("ppx-flags").length === 0) json.remove("ppx-flags");
}

export function entriesFor({ kind, json }: Manifest, name: string): JsonPath[] {
  if (kind === "npm") {
    return npmSections
      .map((section) => [section, name])
      .filter((path) => json.get(...path) !== undefined);
  }
  const matching = (section: string, matches: (item: unknown) => boolean): JsonPath[] =>
    json.items(section).flatMap((item, index) => (matches(item) ? [[section, index]] : []));
  return [
    ...buildSections.flatMap((section) => matching(section, (item) => item === name)),
    // A flag is a command, or an array of a command and its arguments.
    ...matching("ppx-flags", (flag) => namesPackage(String([flag].flat()[0]), name)),
  ];
}

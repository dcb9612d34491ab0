import type { Observation } from "../../findings/finding.ts";
import { isTypeScript } from "../../languages/javascript/parse.ts";
import type { Disk } from "../../project/disk.ts";
import type { Draft } from "../../project/draft.ts";
import { type Manifest, Manifests } from "../../project/manifests.ts";
import type { SourceFile } from "../../project/project.ts";
import { inFolder, isUnder } from "../../project/root.ts";
import { isArchive } from "../../project/vendor/archive.ts";
import {
  type Copies,
  bundleCopies,
  declarationCopies,
  requireOurs,
  sourceCopies,
} from "../../project/vendor/copies.ts";
import type { RuntimeHome, RuntimeImport } from "../../project/vendor/runtime-home.ts";
import type { Target } from "../../targets/target.ts";
import type { LibraryUse } from "../../transform/transform.ts";
import type { Rewrite } from "../outcome.ts";
import { addToBuilds, addToPackages } from "./add-runtime.ts";
import { addTarget } from "./add-target.ts";
import { RUNTIME } from "./install-spec.ts";
import { type Removal, removeLibrary } from "./remove-library.ts";
import { RuntimeArchives } from "./runtime-archives.ts";
import { vendorForReScript } from "./vendor-rescript.ts";

export interface Settlement {
  readonly files: readonly { readonly path: string; readonly text: string }[];
  readonly archives: readonly Rewrite[];
  readonly observations: readonly Observation[];
}

export interface Dependencies {
  readonly disk: Disk;
  readonly draft: Draft;
  readonly home: RuntimeHome;
  readonly libraries: readonly LibraryUse[];
  readonly targets?: readonly Target[];
  /** False when a pass failed, and so did not say what it needs. */
  readonly mayRemove: boolean;
}

/** Brings the manifests, and any vendored runtime, in line with the code as the passes left it. */
export function settleDependencies(dependencies: Dependencies): Settlement {
  const { disk, draft, libraries } = dependencies;
  const manifests = new Manifests(disk);
  const { copies, importers } = vendorRuntime(dependencies, manifests);
  const names = [...new Set(libraries.map(({ name }) => name))];
  const pathsOf = (files: readonly SourceFile[]): string[] => files.map(({ path }) => path).sort();

  // The compiler looks for a dependency from the folder of its config, and not from each source.
  const users = importers.map(({ path, language }) =>
    language === "rescript" ? (manifests.nearest(path, "rescript")[0]?.path ?? path) : path,
  );
  const archives = new RuntimeArchives(disk, manifests);
  const observations = addToPackages({ disk, manifests, archives, libraries: names }, users.sort());
  addToBuilds(manifests, pathsOf(importers.filter(({ language }) => language === "rescript")));
  for (const target of dependencies.targets ?? []) {
    const files = draft.edited.filter(
      (it) => it.language === target.language && target.isUsedIn(it),
    );
    observations.push(...addTarget(manifests, target, files, names));
    if (target.language === "rescript") addToBuilds(manifests, pathsOf(files), target.package.name);
  }

  const removal: Removal = {
    draft,
    manifests,
    isInScope: ({ path, folder }: Manifest) =>
      draft.isEditable(path) || draft.edited.some((file) => isUnder(folder, file.path)),
    textBefore: (path) => disk.text(path)?.text ?? "",
  };
  for (const name of dependencies.mayRemove ? names : []) {
    const uses = libraries.filter((use) => use.name === name);
    const archived = name === RUNTIME ? archivesOf(manifests) : [];
    observations.push(...removeLibrary(removal, name, uses));
    for (const { manifest, file } of archived.filter(
      (it) => !it.manifest.json.get("dependencies", RUNTIME),
    ))
      observations.push({
        file: manifest.path,
        offset: 0,
        rule: "empty-file",
        message: `${file} is no longer installed.`,
      });
  }
  const vendored = Array.from(copies, ([path, text]) => ({ path, text }));
  return { files: [...manifests.edited(), ...vendored], archives: archives.added, observations };
}

/** The archives from which packages install the runtime. */
function archivesOf(manifests: Manifests): { manifest: Manifest; file: string }[] {
  return manifests.of("npm").flatMap((manifest) => {
    const spec = manifest.json.string("dependencies", RUNTIME) ?? "";
    return isArchive(spec) ? [{ manifest, file: spec.slice("file:".length) }] : [];
  });
}

/** Copies the runtime for the changed files that use a copy, and gives those that use the package. */
function vendorRuntime(
  { disk, draft, home }: Dependencies,
  manifests: Manifests,
): { copies: Map<string, string>; importers: SourceFile[] } {
  const copies = new Map<string, string>();
  const importers: SourceFile[] = [];
  const done = new Set<string>();
  const copyOnce = (folder: string, key: string, make: () => Copies): void => {
    if (done.has(`${folder}\0${key}`)) return;
    done.add(`${folder}\0${key}`);
    for (const [name, text] of make()) copies.set(requireOurs(disk, inFolder(folder, name)), text);
  };

  for (const file of draft.edited) {
    if (file.language === "rescript" && /\bRecodec/.test(file.text)) {
      const folder = home.folderFor(file.path);
      const configs = manifests.nearest(file.path, "rescript");
      if (folder === undefined) importers.push(file);
      else copyOnce(folder, `${configs[0]?.path}`, () => vendorForReScript(configs, folder));
    }
    for (const use of file.language === "javascript" ? runtimeImports(home, file) : []) {
      const { entry } = use;
      if (use.from === "package") importers.push(file);
      else if (use.from === "sources") {
        copyOnce(use.folder, entry, () => sourceCopies(entry, use.ending));
      } else {
        const { folder, system } = use;
        copyOnce(folder, `${entry} ${system}`, () => bundleCopies(entry, system));
        // The declarations are many files, which a project without TypeScript is spared.
        if (isTypeScript(file.path) || disk.has(inFolder(folder, "types/index.d.cts"))) {
          copyOnce(folder, `${entry} ${system} types`, () => declarationCopies(entry, system));
        }
      }
    }
  }
  return { copies, importers };
}

function runtimeImports(home: RuntimeHome, { path, text }: SourceFile): RuntimeImport[] {
  return (["codec", "result"] as const)
    .flatMap((entry) => [
      home.importFor(path, entry, "esm"),
      home.importFor(path, entry, "commonjs"),
    ])
    .filter(({ specifier }) => text.includes(`"${specifier}"`) || text.includes(`'${specifier}'`));
}

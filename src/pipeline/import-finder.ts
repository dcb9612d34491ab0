import { readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { packageNameOf, Resolver } from "../languages/javascript/modules/resolver.ts";
import { specifiersOf } from "../languages/javascript/modules/specifiers.ts";
import type { Disk } from "../project/disk.ts";
import { gitEntries } from "../project/git.ts";
import { isInstalled } from "../project/list-files.ts";
import { type Location, foldersOf } from "../project/root.ts";

/** Resolves imports by looking at the disk, and lists the project only for one that needs it. */
export class ImportFinder {
  readonly #disk: Disk;
  readonly #location: Location;
  readonly #direct: Resolver;
  readonly #folders = new Map<string, ReadonlySet<string>>();
  #withWorkspaces: Resolver | undefined;

  constructor(disk: Disk, location: Location) {
    this.#disk = disk;
    this.#location = location;
    this.#direct = this.#resolver([]);
  }

  /** The project's files that this one imports. */
  importsOf(path: string): string[] {
    const { imports, whole } = specifiersOf(this.#disk.text(path) ?? { text: undefined });
    const specifiers = new Set([...imports, ...whole].map(({ specifier }) => specifier));
    return [...specifiers].flatMap((it) => (isBuiltin(it) ? [] : this.#resolve(path, it)));
  }

  #resolve(path: string, specifier: string): readonly string[] {
    const files = this.#direct.resolveAll(path, specifier);
    // A folder's own manifest may name another entry than its index.
    const hasManifest = (file: string): boolean =>
      posix.parse(file).name === "index" && this.#disk.has(posix.join(file, "../package.json"));
    if (files.length > 0 ? !files.some(hasManifest) : this.#isThirdParty(path, specifier))
      return files;
    this.#withWorkspaces ??= this.#resolver(this.#packageManifests());
    return this.#withWorkspaces.resolveAll(path, specifier);
  }

  /** A workspace is installed too, but as a link that leads out of `node_modules`. */
  #isThirdParty(path: string, specifier: string): boolean {
    const name = packageNameOf(specifier);
    if (name === undefined) return false;
    return foldersOf(path).some((folder) => {
      const manifest = this.#disk.target(posix.join(folder, "node_modules", name, "package.json"));
      return manifest !== undefined && isInstalled(manifest);
    });
  }

  /** The index alone is quick to read. For a full listing git walks the whole tree. */
  #packageManifests(): string[] {
    const { root, inGit } = this.#location;
    const listed = inGit
      ? gitEntries(root, ["ls-files", "-z", "--", "*package.json"])
      : this.#disk.paths;
    return listed.filter((path) => !isInstalled(path));
  }

  /** A specifier has dozens of spellings, and one listing is cheaper than a look for each. */
  #namesIn(folder: string): ReadonlySet<string> {
    let names = this.#folders.get(folder);
    try {
      names ??= new Set(readdirSync(join(this.#disk.root, folder)));
    } catch {
      names = new Set();
    }
    this.#folders.set(folder, names);
    return names;
  }

  #resolver(paths: readonly string[]): Resolver {
    const disk = this.#disk;
    const read = (path: string): string | undefined => disk.text(path)?.text;
    return new Resolver(
      { root: disk.root, paths, read },
      (path) =>
        !isInstalled(path) &&
        this.#namesIn(posix.dirname(path)).has(posix.basename(path)) &&
        disk.has(path),
    );
  }
}

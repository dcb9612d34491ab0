import type { Disk } from "./disk.ts";
import { isSource } from "./file-kinds.ts";
import { isInstalled } from "./list-files.ts";
import { type NamedPath, isUnder, manifestNames } from "./root.ts";

/** One part in this many. */
const SLIVER = 20;

/** The part of the project that the user named, and that a run may therefore edit. */
export class Selection {
  readonly namedFiles: ReadonlySet<string>;
  readonly #folders: readonly string[];
  readonly #excluded: (path: string) => boolean;

  constructor(named: readonly NamedPath[], excluded: (path: string) => boolean = () => false) {
    const files = named.filter(({ path, isFolder }) => !isFolder && !excluded(path));
    this.namedFiles = new Set(files.map(({ path }) => path));
    this.#folders = named.filter(({ isFolder }) => isFolder).map(({ path }) => path);
    this.#excluded = excluded;
  }

  includes(path: string): boolean {
    if (isInstalled(path)) return false;
    if (this.namedFiles.has(path)) return true;
    return this.#folders.some((folder) => isUnder(folder, path)) && !this.#excluded(path);
  }

  /** Whether it is so little of the project that reading the rest would be most of the work. */
  isSliver(disk: Disk): boolean {
    if (this.#folders.length === 0) return true;
    const included = disk.paths.filter((path) => this.includes(path));
    // A run that covers a manifest also looks for libraries that nothing uses any more.
    const hasManifest = included.some((path) => manifestNames.some((name) => path.endsWith(name)));
    return !hasManifest && included.length * SLIVER < disk.paths.length;
  }

  /** When only files were named, the project is not listed. */
  sources(disk: Disk): string[] {
    const candidates = this.#folders.length > 0 ? disk.paths : [...this.namedFiles];
    return candidates.filter((path) => isSource(path) && this.includes(path));
  }
}

import type { Disk } from "./disk.ts";
import { isSource } from "./file-kinds.ts";
import { isInstalled } from "./list-files.ts";
import { type NamedPath, isUnder } from "./root.ts";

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

  /** When only files were named, the project is not listed. */
  sources(disk: Disk): string[] {
    const candidates = this.#folders.length > 0 ? disk.paths : [...this.namedFiles];
    return candidates.filter((path) => isSource(path) && this.includes(path));
  }
}

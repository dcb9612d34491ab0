import { posix } from "node:path";
import type { Disk } from "../../project/disk.ts";
import type { Manifest, Manifests } from "../../project/manifests.ts";
import { inFolder } from "../../project/root.ts";
import { isArchive, ownArchive } from "../../project/vendor/archive.ts";
import type { Rewrite } from "../outcome.ts";
import { RUNTIME, SECTIONS } from "./install-spec.ts";

/** The archives of the runtime that a project's packages install. */
export class RuntimeArchives {
  /** The new files. */
  readonly added: Rewrite[] = [];
  /** Those of other releases, which no manifest names any longer. */
  readonly replaced = new Set<string>();
  readonly #disk: Disk;
  readonly #manifests: Manifests;

  constructor(disk: Disk, manifests: Manifests) {
    this.#disk = disk;
    this.#manifests = manifests;
  }

  /** The archive lies beside the outermost `package.json`, so that workspaces share it. */
  specFor(manifest: Manifest): string {
    const { folder } = this.#manifests.above(manifest.path, "npm").at(-1) ?? manifest;
    return this.#spec(manifest, folder);
  }

  /** Brings each package that installs an archive to this release's, in the same folder. */
  renew(): void {
    for (const manifest of this.#manifests.of("npm")) {
      for (const section of SECTIONS) {
        const spec = manifest.json.string(section, RUNTIME);
        if (spec === undefined || !spec.startsWith("file:") || !isArchive(spec)) continue;
        const old = posix.join(manifest.folder, spec.slice("file:".length));
        if (old.startsWith("../")) continue;
        const next = this.#spec(manifest, posix.dirname(old).replace(/^\.$/, ""));
        if (posix.basename(old) === ownArchive().name) continue;
        manifest.json.setProperty(section, RUNTIME, next);
        if (this.#disk.has(old)) this.replaced.add(old);
      }
    }
  }

  #spec(manifest: Manifest, folder: string): string {
    const { name, bytes } = ownArchive();
    const file = inFolder(folder, name);
    const isThere = this.#disk.content(file).kind !== "absent";
    if (!isThere && !this.added.some((it) => it.file === file))
      this.added.push({ file, before: undefined, after: bytes });
    return `file:${posix.relative(`/${manifest.folder}`, `/${file}`)}`;
  }
}

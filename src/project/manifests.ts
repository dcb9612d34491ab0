import { posix } from "node:path";
import type { Disk } from "./disk.ts";
import { JsonDocument } from "./json-document.ts";
import { Refusal } from "./refusal.ts";
import { foldersOf, manifestNames } from "./root.ts";

export type ManifestKind = "npm" | "rescript";

export interface Manifest {
  readonly kind: ManifestKind;
  readonly path: string;
  readonly folder: string;
  readonly json: JsonDocument;
}

/** The project's `package.json`, `rescript.json` and `bsconfig.json` files, open for editing. */
export class Manifests {
  readonly #disk: Disk;
  readonly #all: readonly Manifest[];

  constructor(disk: Disk) {
    this.#disk = disk;
    this.#all = disk.paths.flatMap((path) => {
      const name = manifestNames.find((known) => path === known || path.endsWith(`/${known}`));
      if (name === undefined || disk.content(path).kind === "absent") return [];
      const kind = name === "package.json" ? "npm" : "rescript";
      const json = new JsonDocument(disk.text(path)?.text ?? "");
      return [{ kind, path, folder: foldersOf(path)[0] ?? "", json }];
    });
  }

  /** Those that parse. A broken one, such as a test's fixture, matters only to the files under it. */
  of(kind: ManifestKind): Manifest[] {
    return this.#all.filter((manifest) => manifest.kind === kind && !manifest.json.fault);
  }

  /** Nearest first, broken ones included. */
  above(path: string, kind: ManifestKind): Manifest[] {
    return foldersOf(path).flatMap((folder) =>
      this.#all.filter((manifest) => manifest.kind === kind && manifest.folder === folder),
    );
  }

  /** Those that a file's dependencies belong in: two where a folder has both ReScript configs. */
  nearest(path: string, kind: ManifestKind): Manifest[] {
    const above = this.above(path, kind);
    const first = above.find((manifest) => !onlySetsModuleType(manifest)) ?? above.at(-1);
    const nearest = above.filter(({ folder }) => folder === first?.folder);
    for (const manifest of nearest) this.#requireValid(manifest);
    return nearest;
  }

  /** A manifest that is a symbolic link is edited where the link leads. */
  edited(): { path: string; text: string }[] {
    const changed = this.#all.filter(
      ({ path, json }) => json.text !== (this.#disk.text(path)?.text ?? ""),
    );
    const byTarget = new Map(changed.map(({ path, json }) => [this.#target(path), json.text]));
    return Array.from(byTarget, ([path, text]) => ({ path, text }));
  }

  /** The major version of ReScript that the package around this file asks for, if it says. */
  compilerMajor(path: string): number | undefined {
    const specs = this.above(path, "npm").flatMap(({ json }) =>
      ["dependencies", "devDependencies"].map((section) => json.string(section, "rescript")),
    );
    const installed = foldersOf(path).map((folder) => {
      const text = this.#disk.text(posix.join(folder, "node_modules/rescript/package.json"))?.text;
      return text && new JsonDocument(text).string("version");
    });
    const major = [...specs, ...installed]
      .map((spec) => /^\D{0,2}(\d+)/.exec(spec ?? "")?.[1])
      .find(Boolean);
    return major === undefined ? undefined : Number(major);
  }

  #target(path: string): string {
    const target = this.#disk.target(path);
    if (target !== undefined) return target;
    throw new Refusal(`Cannot edit ${path}: it is a link to a file outside the project.`);
  }

  #requireValid({ path, json: { fault, text } }: Manifest): void {
    if (fault === undefined) return;
    const content = this.#disk.content(path);
    if (content.kind === "unreadable") throw new Refusal(`Cannot read ${path}: ${content.cause}.`);
    const lines = text.slice(0, fault.offset).split("\n");
    const place = `${path}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
    throw new Refusal(
      `${place}: ${fault.message}. The migration has to edit this file, so nothing was changed.`,
    );
  }
}

/** Such a `package.json` marks a folder inside a package, and nothing is installed from it. */
function onlySetsModuleType({ kind, json }: Manifest): boolean {
  const keys = json.keys();
  // With a name and an entry point it is a package, which may have no dependencies yet.
  const markers = keys.includes("name")
    ? ["type", "name", "version", "private"]
    : ["type", "main", "module", "types", "sideEffects"];
  if (keys.includes("name") && !keys.includes("type")) return false;
  return kind === "npm" && keys.length > 0 && keys.every((key) => markers.includes(key));
}

import { posix } from "node:path";
import type { Project, SourceFile } from "../../../project/project.ts";
import { foldersAround, mainsOf, targetsOf } from "../../../project/packages.ts";
import { Resolver } from "./resolver.ts";
import { specifiersOf, type Specifiers } from "./specifiers.ts";

/** Who imports whom, read from the text alone so that nothing has to be parsed for it. */
export class ImportGraph {
  readonly resolver: Resolver;
  readonly #project: Project;
  readonly #imports = new Map<string, Set<string>>();
  readonly #importers = new Map<string, SourceFile[]>();
  readonly #takenWhole = new Set<string>();
  readonly #mocked = new Set<string>();
  readonly #unresolvedNames = new Set<string>();
  readonly #openFolders: string[] = [];
  readonly #reachable = new Map<string, ReadonlySet<string>>();

  constructor(project: Project, resolver = new Resolver(project)) {
    this.#project = project;
    this.resolver = resolver;
    const files = project.search("javascript", /import|require|from|mock/i);
    for (const file of files) this.#scan(file.path, specifiersOf(file), file);
    for (const file of project.unparsed("javascript")) {
      if (file.text === undefined) this.#openFolders.push("./");
      else this.#scan(file.path, specifiersOf(file));
    }
    for (const language of ["rescript", "reason"] as const) {
      for (const file of project.search(language, /module\s*[("]|%raw/))
        this.#scan(file.path, specifiersOf(file));
    }
    this.#scanEntryPoints();
  }

  importersOf(path: string): readonly SourceFile[] {
    return this.#importers.get(path) ?? [];
  }

  /** Whether code that cannot be seen or changed may use any export of the file. */
  hasUnseenUsers(path: string): boolean {
    return (
      !this.#project.complete ||
      this.#takenWhole.has(path) ||
      this.#unresolvedNames.has(moduleName(path)) ||
      this.#openFolders.some((folder) => `./${path}`.startsWith(folder))
    );
  }

  /** Whether a test replaces the module, so that its importers must keep calling the old names. */
  isMocked(path: string): boolean {
    return this.#mocked.has(path);
  }

  /** Whether each of two files leads to the other, so that either may be the first to run. */
  inCycle(a: string, b: string): boolean {
    return this.reachableFrom(a).has(b) && this.reachableFrom(b).has(a);
  }

  /** The files that may run in one program with any of these: by imports, or in one package. */
  linkedTo(paths: Iterable<string>): ReadonlySet<string> {
    const owners = this.resolver.packages.map((it) => it.folder);
    const byOwner = new Map<string, string[]>();
    const ownerOf = (path: string): string =>
      foldersAround(path).find((it) => owners.includes(it)) ?? ".";
    for (const path of this.#imports.keys()) {
      const owner = ownerOf(path);
      if (byOwner.get(owner)?.push(path) === undefined) byOwner.set(owner, [path]);
    }
    const found = new Set(paths);
    for (const path of found) {
      const importers = this.importersOf(path).map((it) => it.path);
      const fellows = byOwner.get(ownerOf(path)) ?? [];
      byOwner.delete(ownerOf(path));
      for (const it of [...(this.#imports.get(path) ?? []), ...importers, ...fellows])
        found.add(it);
    }
    return found;
  }

  reachableFrom(start: string): ReadonlySet<string> {
    const known = this.#reachable.get(start);
    if (known) return known;
    const found = new Set(this.#imports.get(start));
    for (const path of found) for (const next of this.#imports.get(path) ?? []) found.add(next);
    this.#reachable.set(start, found);
    return found;
  }

  #scan(path: string, { named, whole, computed }: Specifiers, file?: SourceFile): void {
    const resolve = (specifier: string): string | undefined => {
      const target = this.resolver.resolve(path, specifier);
      // It may be a bundler's alias for a file of ours.
      if (target === undefined && specifier.includes("/")) {
        this.#unresolvedNames.add(moduleName(specifier));
      }
      return target;
    };
    const targets = new Set<string>();
    for (const specifier of named) {
      const target = resolve(specifier);
      if (target !== undefined) targets.add(target);
    }
    this.#imports.set(path, targets);
    for (const target of targets) {
      if (file === undefined) this.#takenWhole.add(target);
      else if (this.#importers.get(target)?.push(file) === undefined) {
        this.#importers.set(target, [file]);
      }
    }
    for (const { specifier, mocked } of whole) {
      const target = resolve(specifier);
      if (target === undefined) continue;
      this.#takenWhole.add(target);
      if (mocked) this.#mocked.add(target);
    }
    for (const start of file ? computed : []) {
      const folder = start.startsWith(".") ? posix.join(posix.dirname(path), start) : "";
      this.#openFolders.push(folder.startsWith(".") ? "./" : `./${folder}`);
    }
  }

  /** An entry point often names built output, so the same path under `src` counts too. */
  #scanEntryPoints(): void {
    for (const owner of this.resolver.packages) {
      const declared = [...targetsOf(owner.fields.exports), ...mainsOf(owner)];
      const { name, version, bin } = owner.fields;
      // Such a package, as any ReScript library is, can only be used by importing its files.
      if (declared.length === 0 && name && version && !bin && owner.fields.private !== true) {
        this.#openFolders.push(owner.folder === "." ? "./" : `./${owner.folder}/`);
      }
      for (const target of declared.length > 0 ? declared : ["index"]) {
        const unbuilt = posix
          .normalize(target)
          .replace(/^(dist|lib|build|out)\/((esm|cjs)\/)?/, "");
        const stem = unbuilt.replace(/(\.d)?\.[cm]?[jt]s$/, "");
        for (const path of [target, stem, `src/${stem}`].map((it) =>
          posix.join(owner.folder, it),
        )) {
          if (path.includes("*")) this.#openFolders.push(`./${path.split("*")[0]}`);
          const file = this.resolver.fileAt(path);
          if (file !== undefined) this.#takenWhole.add(file);
        }
      }
    }
  }
}

/** What an import of a file ends with: its name with no ending, or for an index its folder's. */
export function moduleName(path: string): string {
  const stem = posix.basename(path).replace(/\..*$/, "");
  return stem === "index" ? posix.basename(posix.dirname(path)) : stem;
}

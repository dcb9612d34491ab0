import { posix } from "node:path";
import { foldersAround } from "../../../project/packages.ts";
import type { Project, SourceFile } from "../../../project/project.ts";
import { append } from "../../keyed-lists.ts";
import { memoize } from "../../memoize.ts";
import { cyclesOf } from "./cycles.ts";
import { entryPoints } from "./entry-points.ts";
import { Resolver } from "./resolver.ts";
import { specifiersOf, type Import, type Specifiers } from "./specifiers.ts";

/** A specifier with such an ending means a style sheet, an image or data, and never a script. */
const ASSET = /\.(css|s[ac]ss|less|json|svg|png|jpe?g|gif|webp|wasm|graphql|md|ya?ml|txt)(\?.*)?$/;

/** One import of a file, from the side of that file. */
export interface Importer extends Import {
  readonly file: SourceFile;
}

/** Who imports whom, read from the text alone so that nothing has to be parsed for it. */
export class ImportGraph {
  readonly resolver: Resolver;
  readonly #project: Project;
  readonly #imports = new Map<string, Set<string>>();
  readonly #importers = new Map<string, Importer[]>();
  readonly #unparsedImporters = new Map<string, string[]>();
  readonly #passedOn = new Map<string, string[]>();
  readonly #loaders = new Map<string, SourceFile[]>();
  readonly #takenWhole = new Map<string, string>();
  readonly #replaceable = new Set<string>();
  /** The files with an import that is not resolved, and whether they pass all of it on. */
  readonly #unresolved = new Map<string, boolean>();
  readonly #unresolvedNames = new Set<string>();
  /** The strings that look like a path but lead nowhere from their file, by their `moduleName`. */
  readonly #loosePaths = new Map<string, string[]>();
  /** Path prefixes under which any file may be imported, each with a clause that says why. */
  readonly #openFolders = new Map<string, string>();
  readonly #listedFolders: string[] = [];
  /** Some file runs a module whose name is computed, and so may run any. */
  #loadsUnknown = false;
  readonly #reachable = new Map<string, ReadonlySet<string>>();
  #cycles: ReadonlyMap<string, ReadonlySet<string>> | undefined;

  static readonly of = memoize((project: Project) => new ImportGraph(project));

  private constructor(project: Project) {
    this.#project = project;
    this.resolver = Resolver.of(project);
    for (const file of project.search("javascript", /["'`]|require|import/))
      this.#scan(file.path, specifiersOf(file), file);
    for (const file of project.unparsed("javascript")) {
      if (file.text === undefined) this.#openFolders.set("./", `${file.path} cannot be read`);
      else this.#scan(file.path, { ...specifiersOf(file), paths: [] });
    }
    for (const language of ["rescript", "reason"] as const) {
      for (const file of project.search(language, /module\s*[("]|%raw/))
        this.#scan(file.path, { ...specifiersOf(file), paths: [] });
    }
    const { files, folders } = entryPoints(project);
    for (const file of files)
      this.#takenWhole.set(file, `${file} is an entry point of its package`);
    for (const folder of folders) this.#openFolders.set(folder, "its package offers it to others");
    for (const [path, passesAll] of this.#unresolved) {
      for (const { file, passesOn } of passesAll ? this.importsInto(path) : []) {
        if (this.#unresolved.get(file.path)) continue;
        // Set anew, so that the loop comes to it again.
        if (passesOn === "all") this.#unresolved.delete(file.path);
        this.#unresolved.set(file.path, passesOn === "all");
      }
    }
  }

  importsInto(path: string): readonly Importer[] {
    return this.#importers.get(path) ?? [];
  }

  importsOf(path: string): ReadonlySet<string> {
    return this.#imports.get(path) ?? new Set();
  }

  /** The files that name this one to `import()` or its like. */
  loadersOf(path: string): readonly SourceFile[] {
    return this.#loaders.get(path) ?? [];
  }

  importersOf(path: string): readonly SourceFile[] {
    return [...new Set(this.importsInto(path).map(({ file }) => file))];
  }

  /** Why code that cannot be seen or changed may use any export of the file, as a clause. */
  unseenUse(path: string): string | undefined {
    if (!this.#project.complete) return "other files are not part of this run";
    if (this.isReplaceable(path)) return `${path} may be replaced, or have its exports listed`;
    if (this.#unresolvedNames.has(moduleName(path)))
      return `an import that is not resolved may mean ${path}`;
    return (
      this.#takenWhole.get(path) ??
      [...this.#openFolders].find(([it]) => `./${path}`.startsWith(it))?.[1]
    );
  }

  /**
   * Whether an importer may get other code or types than this file's: a test's mock, a bundler's
   * alias, a declaration file, or the file for another platform. Only the old names are known to be
   * there.
   */
  isReplaceable(path: string): boolean {
    const loose = this.#loosePaths.get(moduleName(path)) ?? [];
    return (
      this.#replaceable.has(path) ||
      this.#listedFolders.some((it) => `./${path}`.startsWith(it)) ||
      loose.some((it) => `/${stemOf(path)}`.endsWith(`/${it}`))
    );
  }

  /** Whether a file takes names from a module that was not found, directly or through a barrel. */
  hasUnresolvedImport(path: string): boolean {
    return this.#unresolved.has(path);
  }

  /** Whether a file passes on all the exports of a module that was not found. */
  hasUnknownExports(path: string): boolean {
    return this.#unresolved.get(path) === true;
  }

  /** The file, and those that pass on some of its exports, however indirectly. */
  barrelsOf(path: string): ReadonlySet<string> {
    const found = new Set([path]);
    for (const module of found)
      for (const { file, passesOn } of this.importsInto(module)) if (passesOn) found.add(file.path);
    return found;
  }

  /** The file, and those of which it passes on some exports, however indirectly. */
  passedOnBy(barrel: string): ReadonlySet<string> {
    const found = new Set([barrel]);
    for (const path of found) for (const it of this.#passedOn.get(path) ?? []) found.add(it);
    return found;
  }

  /** Whether each of two files leads to the other, so that either may be the first to run. */
  inCycle(a: string, b: string): boolean {
    return this.cycleOf(a)?.has(b) === true;
  }

  /** All the files that are in a cycle with this one, if any is. */
  cycleOf(path: string): ReadonlySet<string> | undefined {
    return (this.#cycles ??= cyclesOf(this.#imports)).get(path);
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

  /** Whether no chain of imports, in either direction and resolved or not, joins a file to any of these. */
  isApartFrom(start: string, others: readonly string[]): boolean {
    const joined = (paths: readonly string[]): string[] => {
      const found = new Set(paths);
      for (const path of found) {
        const users = [...this.importersOf(path), ...this.loadersOf(path)].map((it) => it.path);
        const unparsed = this.#unparsedImporters.get(path) ?? [];
        for (const it of [...this.importsOf(path), ...users, ...unparsed]) found.add(it);
      }
      return [...found];
    };
    const isOpen = (path: string): boolean =>
      this.#loadsUnknown || this.hasUnresolvedImport(path) || this.unseenUse(path) !== undefined;
    const own = joined([start]);
    return !own.some((it) => others.includes(it) || isOpen(it)) && !joined(others).some(isOpen);
  }

  reachableFrom(start: string): ReadonlySet<string> {
    const known = this.#reachable.get(start);
    if (known) return known;
    const found = new Set(this.#imports.get(start));
    for (const path of found) for (const next of this.#imports.get(path) ?? []) found.add(next);
    this.#reachable.set(start, found);
    return found;
  }

  #scan(path: string, specifiers: Specifiers, file?: SourceFile): void {
    const targets = new Set<string>();
    this.#imports.set(path, targets);
    for (const entry of specifiers.imports) {
      for (const target of this.#resolve(path, entry)) {
        targets.add(target);
        if (!file) append(this.#unparsedImporters, target, path);
        if (file && entry.passesOn) append(this.#passedOn, path, target);
        if (file) append(this.#importers, target, { ...entry, file });
        else if (!entry.byName || entry.passesOn)
          this.#takenWhole.set(target, `${path} imports all of ${target}`);
      }
    }
    for (const { specifier, mocked } of specifiers.whole) {
      for (const target of this.#resolve(path, { specifier, byName: false, passesOn: undefined })) {
        if (mocked) this.#replaceable.add(target);
        else this.#takenWhole.set(target, `${path} loads ${target} as a whole`);
        if (file) append(this.#loaders, target, file);
      }
    }
    this.#loadsUnknown ||= !!file && specifiers.loadsUnknown && specifiers.computed.length === 0;
    for (const start of file ? specifiers.computed : []) {
      const folder = start.startsWith(".") ? posix.join(posix.dirname(path), start) : "";
      const prefix = folder.startsWith(".") ? "./" : `./${folder}`;
      this.#openFolders.set(prefix, `${path} imports a module by a computed name`);
      if (specifiers.listsModules)
        this.#listedFolders.push(...(prefix === "./" ? this.#foldersNamedIn(path) : [prefix]));
    }
    for (const { path: named, after } of specifiers.paths) this.#scanPath(path, named, after);
  }

  /** The folders that a file may list: those whose names it quotes, or else its own. */
  #foldersNamedIn(path: string): string[] {
    const words = new Set(this.#project.read(path)?.match(/(?<=["'`/])[\w-]+(?=["'`/])/g));
    const folders = new Set(this.#project.paths.map((it) => posix.dirname(it)));
    const named = [...folders].filter((it) => words.has(posix.basename(it)));
    return (named.length > 0 ? named : [posix.dirname(path)]).map((it) =>
      it === "." ? "./" : `./${it}/`,
    );
  }

  #resolve(from: string, { specifier, byName, passesOn }: Import): readonly string[] {
    const targets = this.resolver.resolveAll(from, specifier);
    if (targets.length > 1) for (const target of targets) this.#replaceable.add(target);
    if (targets.length > 0 || ASSET.test(specifier)) return targets;
    if (this.resolver.isThirdParty(from, specifier)) return [];
    // It may be a bundler's alias for a file of ours.
    this.#unresolved.set(from, passesOn === "all" || this.#unresolved.get(from) === true);
    if (!byName && specifier.includes("/")) this.#unresolvedNames.add(moduleName(specifier));
    return [];
  }

  /** Any function may load or replace a module whose path it is given. */
  #scanPath(from: string, path: string, after: string): void {
    const targets = this.resolver.resolveAll(from, path);
    // A folder's path is far more often a setting than a way to load its index.
    const isLoaded = /(?<!URL|join|(?<!require\.)resolve)\(\s*$/.test(after);
    for (const target of targets) {
      const isFolder = stemOf(target).endsWith("/index") && !/index[.\w]*$/.test(path);
      if (isLoaded || !isFolder) this.#replaceable.add(target);
    }
    const loose = stemOf(path).replace(/^(<\w+>|[.@~]*\/)+/, "");
    if (targets.length === 0 && /^\.|\.[cm]?[jt]sx?$/.test(path) && !ASSET.test(path))
      append(this.#loosePaths, moduleName(path), loose);
  }
}

function stemOf(path: string): string {
  return path.replace(/\.[cm]?[jt]sx?$/, "");
}

/** What an import of a file ends with: its name with no ending, or for an index its folder's. */
export function moduleName(path: string): string {
  const stem = posix.basename(path).replace(/\..*$/, "");
  return stem === "index" ? posix.basename(posix.dirname(path)) : stem;
}

import { realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { isInstalled } from "../../../project/list-files.ts";
import { foldersAround, rangeIn, readPackage, type Package } from "../../../project/packages.ts";
import type { Project } from "../../../project/project.ts";
import { pathFrom } from "../../../project/root.ts";
import { memoize } from "../../memoize.ts";
import { isDeclaration } from "../parse.ts";
import { PackageResolver } from "./package-resolver.ts";
import { TsconfigPaths } from "./tsconfig-paths.ts";

export const extensions = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts"];
/** What may follow a specifier that has no ending. React Native picks a file for each platform. */
const endings = [
  ...extensions,
  ".d.ts",
  ".js.flow",
  ...["ios", "android", "native", "web"].flatMap((platform) =>
    extensions.slice(0, 4).map((it) => `.${platform}${it}`),
  ),
];
const SECTIONS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

type Files = Pick<Project, "root" | "paths" | "read">;

/**
 * Finds the project files behind an import. Node, TypeScript and each bundler may pick another one,
 * so a specifier means every file that any of them could pick.
 */
export class Resolver {
  readonly packages: readonly Package[];
  readonly #project: Files;
  readonly #exists: (path: string) => boolean;
  readonly #aliases: TsconfigPaths;
  readonly #manifests: PackageResolver;
  readonly #resolved = new Map<string, readonly string[]>();
  readonly #dependencies = new Map<string, boolean>();
  readonly #realPaths = new Map<string, string>();

  static readonly of = memoize((project: Project) => new Resolver(project));

  /** With `exists`, the project need list only its `package.json` files. */
  constructor(project: Files, exists?: (path: string) => boolean) {
    this.#project = project;
    const paths = new Set(project.paths);
    this.#exists = exists ?? ((path) => paths.has(path));
    this.packages = project.paths
      .filter((path) => posix.basename(path) === "package.json")
      .flatMap((path) => readPackage(project, posix.dirname(path)) ?? []);
    this.#aliases = new TsconfigPaths(project, this.#exists);
    this.#manifests = new PackageResolver(project.root, this.packages, extensions);
  }

  /** The file whose code runs, if that is always the same one. */
  resolve(from: string, specifier: string): string | undefined {
    const [only, other] = this.resolveAll(from, specifier).filter((it) => !isDeclaration(it));
    return other === undefined ? only : undefined;
  }

  /** Every file that the specifier may mean, declaration files too, with links resolved. */
  resolveAll(from: string, specifier: string): readonly string[] {
    const key = `${posix.dirname(from)}\0${specifier}`;
    let files = this.#resolved.get(key);
    if (files === undefined) {
      const found = this.#find(from, specifier.replace(/(?!^)[?#].*$/, ""));
      files = [...new Set(found.map((it) => this.#realPath(it)))];
      this.#resolved.set(key, files);
    }
    return files;
  }

  /** Whether a specifier that means no file of the project is known to mean someone else's. */
  isThirdParty(from: string, specifier: string): boolean {
    if (isBuiltin(specifier) || /^(npm|jsr|https?|bun):/.test(specifier)) return true;
    const name = packageNameOf(specifier);
    if (name === undefined) return false;
    const key = `${posix.dirname(from)}\0${name}`;
    const isKnown = this.#dependencies.get(key) ?? this.#isDependency(from, name);
    this.#dependencies.set(key, isKnown);
    return isKnown;
  }

  #isDependency(from: string, name: string): boolean {
    if (this.#workspaces(from, name).length > 0) return false;
    return foldersAround(from).some(
      (folder) =>
        this.packages.some((it) => it.folder === folder && rangeIn(it, name, SECTIONS)) ||
        this.#project.read(posix.join(folder, "node_modules", name, "package.json")) !== undefined,
    );
  }

  /** The files that a path means, with or without its ending, or as a folder. */
  filesAt(path: string): string[] {
    const base = posix.normalize(path).replace(/\/$/, "");
    const files = path.endsWith("/") ? [] : this.#spellings(base);
    return files.length > 0 ? files : this.#spellings(posix.join(base, "index"));
  }

  #spellings(path: string): string[] {
    const [, stem, module = ""] = /^(.*)\.([cm]?)jsx?$/.exec(path) ?? [];
    const twins =
      stem === undefined
        ? endings.map((it) => path + it)
        : [`${stem}.${module}ts`, `${stem}.tsx`, `${stem}.d.${module}ts`, `${path}.flow`];
    return [path, ...twins].filter((it) => this.#exists(it));
  }

  #find(from: string, specifier: string): string[] {
    const folder = posix.dirname(from);
    const byManifests = (start: string, request: string): string[] =>
      this.#manifests.resolve(start, request).flatMap((it) => this.#spellings(it));

    if (/^\.\.?(\/|$)/.test(specifier)) {
      const path = posix.join(folder, /\.$/.test(specifier) ? `${specifier}/` : specifier);
      const files = this.filesAt(path);
      // A link to a folder is listed as a file, and what lies behind it is not listed.
      const isLinked = files.length === 0 && foldersAround(`${path}/index`).some(this.#exists);
      const isPlain = !isLinked && !this.#manifests.mayRedirect(path);
      return isPlain ? files : [...byManifests(folder, specifier), ...files];
    }
    if (isBuiltin(specifier)) return [];
    const aliased = this.#aliases
      .candidates(from, specifier)
      .flatMap((paths) => paths.map((it) => this.filesAt(it)).find((it) => it.length > 0) ?? []);
    if (specifier.startsWith("#")) return [...aliased, ...byManifests(folder, specifier)];
    const name = packageNameOf(specifier) ?? specifier;
    const subpath = specifier.slice(name.length);
    // A workspace need not be installed. Seen from inside, it answers to its own name.
    const inWorkspaces = this.#workspaces(from, name).flatMap(({ folder: home, fields }) =>
      byManifests(home, fields.exports ? `${fields.name}${subpath}` : `.${subpath || "/"}`),
    );
    return [...aliased, ...inWorkspaces];
  }

  /** The project's own packages that a file may know by this name. */
  #workspaces(from: string, name: string): Package[] {
    const around = foldersAround(from);
    const linked = this.packages.flatMap((owner) => {
      const range = around.includes(owner.folder) ? rangeIn(owner, name, SECTIONS) : undefined;
      const path = /^(?:file:|link:|portal:|workspace:(?=\.))(.+?)\/?$/.exec(range ?? "")?.[1];
      return path === undefined ? [] : [posix.join(owner.folder, path)];
    });
    return this.packages.filter((it) => it.fields.name === name || linked.includes(it.folder));
  }

  #realPath(path: string): string {
    let real = this.#realPaths.get(path);
    if (real !== undefined) return real;
    try {
      real = pathFrom(this.#project.root, realpathSync.native(join(this.#project.root, path)));
    } catch {
      // A listed file is absent outside a sparse checkout.
    }
    if (real === undefined || isInstalled(real) || !this.#exists(real)) real = path;
    this.#realPaths.set(path, real);
    return real;
  }
}

export function packageNameOf(specifier: string): string | undefined {
  return /^(@[^/]+\/)?[^/.#][^/]*/.exec(specifier)?.[0];
}

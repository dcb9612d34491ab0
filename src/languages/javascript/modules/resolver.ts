import { createRequire } from "node:module";
import { join, posix, relative, sep } from "node:path";
import type { Project } from "../../../project/project.ts";
import {
  foldersAround,
  mainsOf,
  mapped,
  readPackage,
  type Package,
} from "../../../project/packages.ts";

const require = createRequire(import.meta.url);
const extensions = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts"];

type PathsMatcher = (specifier: string) => string[];

/** Finds the project file behind an import, as Node, TypeScript and the usual bundlers would. */
export class Resolver {
  readonly packages: readonly Package[];
  readonly #project: Pick<Project, "root">;
  readonly #exists: (path: string) => boolean;
  readonly #resolved = new Map<string, string | undefined>();
  readonly #matchers = new Map<string, PathsMatcher | undefined>();

  /** With `exists`, the project need list only its `package.json` files. */
  constructor(
    project: Pick<Project, "root" | "paths" | "read">,
    exists?: (path: string) => boolean,
  ) {
    this.#project = project;
    const paths = new Set(project.paths);
    this.#exists = exists ?? ((path) => paths.has(path));
    this.packages = project.paths
      .filter((path) => posix.basename(path) === "package.json")
      .flatMap((path) => readPackage(project, posix.dirname(path)) ?? []);
  }

  resolve(from: string, specifier: string): string | undefined {
    const key = `${posix.dirname(from)}\0${specifier}`;
    if (!this.#resolved.has(key)) {
      const candidates = this.#candidates(from, specifier.replace(/\?.*$/, ""));
      this.#resolved.set(key, candidates.map((it) => this.fileAt(it)).find(Boolean));
    }
    return this.#resolved.get(key);
  }

  /** The file that a path means, with or without its ending, or as a folder. */
  fileAt(path: string): string | undefined {
    const base = posix.normalize(path).replace(/\/$/, "");
    const typescript = base.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
    return (
      [base, typescript, `${typescript}x`].find((it) => this.#exists(it)) ??
      this.#withExtension(base) ??
      this.#withExtension(posix.join(base, "index"))
    );
  }

  #withExtension(stem: string): string | undefined {
    const extension = extensions.find((it) => this.#exists(stem + it));
    return extension && stem + extension;
  }

  #candidates(from: string, specifier: string): string[] {
    if (/^\.\.?(\/|$)/.test(specifier)) {
      const path = posix.join(posix.dirname(from), specifier).replace(/\/$/, "");
      const inner = this.packages.find((it) => it.folder === path);
      return inner ? this.#inPackage(inner, ".") : [path];
    }
    if (specifier.startsWith("#")) {
      const folders = foldersAround(from);
      return this.packages
        .filter((it) => folders.includes(it.folder))
        .flatMap((it) => mapped(it.fields.imports, specifier).map((to) => `${it.folder}/${to}`));
    }
    const workspace = this.packages.find(({ fields: { name } }) => {
      return typeof name === "string" && `${specifier}/`.startsWith(`${name}/`);
    });
    const subpath = `.${specifier.slice(String(workspace?.fields.name).length)}`;
    return [
      ...this.#aliased(from, specifier),
      ...(workspace ? this.#inPackage(workspace, subpath) : []),
    ];
  }

  #inPackage(owner: Package, subpath: string): string[] {
    const targets = [
      ...mapped(owner.fields.exports, subpath),
      ...(subpath === "." ? mainsOf(owner) : []),
      subpath,
    ];
    return targets.map((target) => posix.join(owner.folder, target));
  }

  #aliased(from: string, specifier: string): string[] {
    const config = foldersAround(from)
      .flatMap((folder) => ["tsconfig.json", "jsconfig.json"].map((it) => posix.join(folder, it)))
      .find((it) => this.#exists(it));
    if (config === undefined) return [];
    if (!this.#matchers.has(config)) this.#matchers.set(config, this.#matcher(config));
    return (this.#matchers.get(config)?.(specifier) ?? []).map((path) =>
      relative(this.#project.root, path).replaceAll(sep, "/"),
    );
  }

  #matcher(config: string): PathsMatcher | undefined {
    const tsconfig: typeof import("get-tsconfig") = require("get-tsconfig");
    const path = join(this.#project.root, config);
    try {
      return (
        tsconfig.createPathsMatcher({ path, config: tsconfig.parseTsconfig(path) }) ?? undefined
      );
    } catch {
      // As when it extends a package that is not installed. Its aliases then stay unresolved, and
      // what they may name keeps its old exports.
      return undefined;
    }
  }
}

import { posix } from "node:path";
import { foldersAround } from "../../../project/packages.ts";
import type { Project } from "../../../project/project.ts";
import { pathFrom } from "../../../project/root.ts";
import { getTsconfig, readTsconfig } from "../../../project/tsconfig.ts";

type Matcher = (specifier: string) => string[];

/** The `paths` and `baseUrl` of every TypeScript config that may apply to a file. */
export class TsconfigPaths {
  readonly #root: string;
  readonly #exists: (path: string) => boolean;
  /** Such as `tsconfig.test.json`, which a script names with `-p`. */
  readonly #variants: readonly string[];
  readonly #matchers = new Map<string, readonly Matcher[] | undefined>();

  constructor(project: Pick<Project, "root" | "paths">, exists: (path: string) => boolean) {
    this.#root = project.root;
    this.#exists = exists;
    this.#variants = project.paths.filter((it) => /(^|\/)[jt]sconfig\.[^/]+\.json$/.test(it));
  }

  /** For each config, the paths that it would try, in order. */
  candidates(from: string, specifier: string): string[][] {
    for (const folder of foldersAround(from)) {
      if (!this.#matchers.has(folder)) this.#matchers.set(folder, this.#matchersIn(folder));
      const matchers = this.#matchers.get(folder);
      if (matchers)
        return matchers.map((it) => it(specifier).map((to) => pathFrom(this.#root, to)));
    }
    return [];
  }

  #matchersIn(folder: string): Matcher[] | undefined {
    const paths = new Set([
      ...["tsconfig.json", "jsconfig.json"]
        .map((it) => posix.join(folder, it))
        .filter(this.#exists),
      ...this.#variants.filter((it) => posix.dirname(it) === folder),
    ]);
    if (paths.size === 0) return undefined;
    const matchers: Matcher[] = [];
    for (const path of paths) {
      const found = readTsconfig(this.#root, path);
      if (found === undefined) continue;
      // A referenced folder has a config of its own, which is the nearest one to its files.
      for (const { path: other } of found.config.references ?? [])
        if (/(?<!\/tsconfig)\.json$/.test(other)) paths.add(posix.join(posix.dirname(path), other));
      const matcher = attempt(() => getTsconfig().createPathsMatcher(found));
      if (matcher) matchers.push(matcher);
    }
    return matchers;
  }
}

/** Aliases that are not valid stay unresolved, so what they may name keeps its old exports. */
function attempt<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

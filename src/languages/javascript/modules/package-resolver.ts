import fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Resolver } from "enhanced-resolve";
import { isRecord, type Package } from "../../../project/packages.ts";
import { pathFrom } from "../../../project/root.ts";

const require = createRequire(import.meta.url);

/** The conditions and entry fields of the usual tools: Node twice, bundlers, and TypeScript. */
const environments = [
  { conditionNames: ["node", "require"], mainFields: ["main"] },
  { conditionNames: ["node", "import"], mainFields: ["module", "main"] },
  {
    conditionNames: ["browser", "import"],
    mainFields: ["browser", "main"],
    aliasFields: ["browser"],
  },
  { conditionNames: ["types", "import"], mainFields: ["types", "typings", "main"] },
  { conditionNames: ["import"], mainFields: ["source", "react-native", "main"] },
];

/** Resolves what a `package.json` has a say in, once for every environment that the project names. */
export class PackageResolver {
  readonly #root: string;
  readonly #packages: readonly Package[];
  readonly #extensions: readonly string[];
  #resolvers: readonly Resolver[] | undefined;

  constructor(root: string, packages: readonly Package[], extensions: readonly string[]) {
    this.#root = root;
    this.#packages = packages;
    this.#extensions = extensions;
  }

  /** Whether a manifest may lead an import of this path to another file than the one that is there. */
  mayRedirect(path: string): boolean {
    return this.#packages.some(
      ({ folder, fields }) =>
        folder === path.replace(/\/$/, "") ||
        (isRecord(fields.browser) && (folder === "." || path.startsWith(`${folder}/`))),
    );
  }

  /** Paths from the root, which may lie outside the project or be ignored. */
  resolve(folder: string, specifier: string): string[] {
    if (specifier.startsWith("#") && !this.#packages.some((it) => it.fields.imports)) return [];
    return (this.#resolvers ??= this.#create()).flatMap((resolver) => {
      try {
        const path = resolver.resolveSync({}, join(this.#root, folder), specifier);
        return path ? [pathFrom(this.#root, path)] : [];
      } catch {
        // In this environment the specifier means nothing.
        return [];
      }
    });
  }

  #create(): Resolver[] {
    const library: typeof import("enhanced-resolve") = require("enhanced-resolve");
    const fileSystem = new library.CachedInputFileSystem(fs, Infinity);
    const named = this.#packages.flatMap(({ fields }) =>
      conditionsIn([fields.exports, fields.imports]),
    );
    const usual = environments.flatMap((it) => it.conditionNames);
    const custom = [...new Set(named)]
      .filter((it) => !usual.includes(it))
      .map((it) => ({ conditionNames: [it, "import"], mainFields: ["main"] }));
    return [...environments, ...custom].map((environment) =>
      library.ResolverFactory.createResolver({
        ...environment,
        fileSystem,
        useSyncFileSystemCalls: true,
        extensions: [...this.#extensions, ".d.ts"],
        extensionAliasForExports: true,
        extensionAlias: {
          ".js": [".js", ".ts", ".tsx"],
          ".mjs": [".mjs", ".mts"],
          ".cjs": [".cjs", ".cts"],
        },
      }),
    );
  }
}

function conditionsIn(entry: unknown): string[] {
  if (Array.isArray(entry)) return entry.flatMap(conditionsIn);
  return Object.entries(isRecord(entry) ? entry : {}).flatMap(([key, inner]) => [
    ...(/^[.#]|^default$/.test(key) ? [] : [key]),
    ...conditionsIn(inner),
  ]);
}

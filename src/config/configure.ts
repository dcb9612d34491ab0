import { existsSync, realpathSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { librariesOnRequest } from "../transform/transform.ts";
import { foldersOf, inFolder, isInside, isUnder, locate, pathFrom } from "../project/root.ts";
import type { Config, Settings } from "./parse.ts";

const CONFIG = "recodec.config.json";

export interface Request extends Settings {
  readonly cwd: string;
  readonly paths?: readonly string[];
}

export interface Configured extends Settings {
  /** Whether the config's `ignore` covers a path from the root. */
  readonly exclude: (path: string) => boolean;
  /** The absolute path of the config's `baseline`. */
  readonly baseline: string | undefined;
}

/** Fills in from the config file what the request leaves open. */
export async function configure(request: Request): Promise<Configured> {
  const { root, named } = locate(request.cwd, request.paths ?? []);
  const cwd = realpathSync(request.cwd);
  // Not the folder of the paths, or a hook would get other settings for other staged files.
  const start = isInside(root, cwd) ? pathFrom(root, cwd) : (named[0]?.path ?? "");
  const folder = foldersOf(inFolder(start, CONFIG)).find((it) =>
    existsSync(join(root, it, CONFIG)),
  );

  const base = join(root, folder ?? "");
  const config = folder === undefined ? {} : await load(join(base, CONFIG), cwd);
  return {
    only: request.only ?? config.only,
    skip: request.skip ?? (request.only ? undefined : config.skip),
    from: request.from ?? config.from,
    to: request.to ?? config.to,
    plain: request.plain ?? config.plain,
    // Who asks only to read a form must not find that the config made the writers move.
    variants: request.variants ?? (request.readVariants ? undefined : config.variants),
    readVariants: request.readVariants ?? config.readVariants,
    vendor: request.vendor ?? (config.vendor && resolve(base, config.vendor)),
    baseline: config.baseline && resolve(base, config.baseline),
    exclude: config.ignore ? await matcher(folder ?? "", config.ignore) : () => false,
  };
}

/** Imported late: most runs have no config, and a commit hook waits for each import. */
async function load(path: string, cwd: string): Promise<Config> {
  const { parseConfig } = await import("./parse.ts");
  const { TextFile } = await import("./text-file.ts");
  const { transforms } = await import("../../transforms/registry.ts");
  const names = transforms.map(({ name }) => name);
  return parseConfig(
    TextFile.read(path, relative(cwd, path)),
    names,
    librariesOnRequest(transforms),
  );
}

async function matcher(
  folder: string,
  patterns: readonly string[],
): Promise<Configured["exclude"]> {
  const { default: ignore } = await import("ignore");
  // People write `./src/old`, which a .gitignore would never match.
  const anchored = patterns.map((pattern) => pattern.replace(/^(!?)\.\//, "$1/"));
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(anchored);
  return (path) => isUnder(folder, path) && rules.ignores(path.slice(inFolder(folder, "").length));
}

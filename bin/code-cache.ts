import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";

/** The name of the bundled command line. Its first line is a comment with the hash of the rest. */
export const BUNDLE = "command.js";

export interface Bundle {
  readonly script: Script;
  /** Where the build leaves V8's bytecode. Another bundle, Node or machine has another name. */
  readonly cacheFile: string;
  readonly run: () => void;
}

/** Compiles the bundle in a folder, from its bytecode if there is some. Nothing is written. */
export function compileBundle(folder: string): Bundle {
  const filename = join(folder, BUNDLE);
  // The bundle is ASCII, and this reads it quickest.
  const source = readFileSync(filename, "latin1");
  const hash = source.slice("// ".length, source.indexOf("\n"));
  const cacheFile = join(
    folder,
    `${[hash, process.version, process.platform, process.arch].join("-")}.cache`,
  );
  const script = new Script(`(function (require, __dirname) {${source}\n})`, {
    filename,
    ...(existsSync(cacheFile) && { cachedData: readFileSync(cacheFile) }),
  });
  const run = (): void => script.runInThisContext()(createRequire(filename), dirname(filename));
  return { script, cacheFile, run };
}

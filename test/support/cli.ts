import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../../src/project/installation.ts";

export const cli = join(packageRoot, "dist/bin/recodec.js");

/** Runs the built command line. The global setup keeps it fresh. */
export function recodec(cwd: string, args: readonly string[], options: SpawnSyncOptions = {}) {
  const env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...options.env };
  return spawnSync(process.execPath, [cli, ...args], {
    cwd,
    maxBuffer: Infinity,
    ...options,
    env,
    encoding: "utf8",
  });
}

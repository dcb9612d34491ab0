// Runs the built command line on its arguments, then saves the bytecode of all that ran.

import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileBundle } from "../../bin/code-cache.ts";
import { packageRoot } from "../../src/project/installation.ts";

const { script, cacheFile, run } = compileBundle(join(packageRoot, "dist/bin"));
process.on("exit", () => {
  const staged = `${cacheFile}.${process.pid}.tmp`;
  writeFileSync(staged, script.createCachedData());
  renameSync(staged, cacheFile);
});
run();

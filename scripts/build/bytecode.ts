import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot } from "../../src/project/installation.ts";

/**
 * Leaves V8's bytecode beside the built command line, from what a commit hook runs: `check` on a few
 * files with no legacy code. More would only lengthen the time that it takes to load.
 */
export function saveBytecode(): void {
  const cwd = mkdtempSync(join(tmpdir(), "recodec-build-"));
  try {
    cpSync(join(packageRoot, "src/pipeline"), cwd, { recursive: true });
    const loader = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
    const warmUp = join(packageRoot, "scripts/build/warm-up.ts");
    const check = ["check", "ledger.ts", "run.ts"];
    // V8 takes bytecode only under the flags that made it.
    const env = { ...process.env, NODE_OPTIONS: undefined };
    execFileSync(process.execPath, ["--import", loader, warmUp, ...check], { cwd, env });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

// Migrates a copy of examples/orders, shows the diff, and runs the result with bs-json absent.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const copy = mkdtempSync(join(tmpdir(), "recodec-example-"));
cpSync(join(root, "examples/orders"), copy, { recursive: true });

function run(shown: string, ...args: string[]): void {
  console.log(`\n$ ${shown}`);
  execFileSync(process.execPath, args, { cwd: copy, stdio: "inherit" });
}

function recodec(...args: string[]): void {
  run(`recodec ${args.join(" ")}`, join(root, "dist/bin/recodec.js"), ...args);
}

recodec("migrate", "--dry-run");
recodec("migrate", "--allow-dirty", "--vendor", "vendor");
run("node main.js", "main.js");
console.log(`\nThe migrated copy is in ${copy}`);

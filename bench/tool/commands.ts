import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { packageRoot } from "../../src/project/installation.ts";
import type { Command } from "./measure.ts";

const require = createRequire(import.meta.url);

export function recodec(root: string, ...args: string[]): Command {
  return node(root, join(packageRoot, "dist/bin/recodec.js"), ...args);
}

export function node(cwd: string, ...args: string[]): Command {
  return { file: process.execPath, args, cwd };
}

/** With a transform that only parses, which it writes into `scratch`. */
export function jscodeshift(root: string, scratch: string): Command {
  const transform = join(scratch, "parse-only.cjs");
  writeFileSync(transform, "module.exports = (file, api) => void api.jscodeshift(file.source);\n");
  const flags = ["--dry", "--parser", "ts", "--extensions", "ts,js,mjs,cjs", "-t", transform];
  const runner = require.resolve("jscodeshift/bin/jscodeshift.js");
  return node(root, runner, ...flags, "--ignore-pattern", "**/node_modules/**", ".");
}

/** The native binary, since a wrapper in Node would count against the peer. */
export function astGrep(root: string): Command {
  const manifest: { optionalDependencies: object } = require("@ast-grep/cli/package.json");
  const folder = Object.keys(manifest.optionalDependencies).find((name) =>
    name.includes(`${process.platform}-${process.arch}`),
  );
  const name = process.platform === "win32" ? "ast-grep.exe" : "ast-grep";
  return {
    file: join(dirname(require.resolve(`${folder}/package.json`)), name),
    args: ["run", "--pattern", "Json_decode.field($$$)", "."],
    cwd: root,
  };
}

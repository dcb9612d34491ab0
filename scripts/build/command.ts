import { readFileSync } from "node:fs";
import { type Plugin, build, transform } from "esbuild";
import { packageRoot } from "../../src/project/installation.ts";
import { pathFrom } from "../../src/project/root.ts";
import type { Tree } from "./tree.ts";

const PRELUDE = `"use strict";
function importMetaOf(mirror) {
  const { join, dirname } = require("node:path");
  const filename = join(__dirname, mirror);
  const url = require("node:url").pathToFileURL(filename).href;
  return { url, filename, dirname: dirname(filename) };
}`;

/** A module that finds a file next to itself must still find it, so it keeps its place in `dist`. */
const keepPlaces: Plugin = {
  name: "keep-places",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = readFileSync(path, "utf8");
      if (!source.includes("import.meta")) return undefined;
      const mirror = `../${pathFrom(packageRoot, path).replace(/\.ts$/, ".js")}`;
      const { code } = await transform(source, {
        loader: "ts",
        define: { "import.meta": "importMeta" },
      });
      return {
        contents: `const importMeta = importMetaOf(${JSON.stringify(mirror)});\n${code}`,
        loader: "js",
      };
    });
  },
};

/**
 * The command line as one CommonJS file. A commit hook waits for start-up, and Node loads this
 * several times faster than a few hundred ES modules. What the sources import late still runs late.
 */
export async function commandFiles(): Promise<Tree> {
  const { outputFiles } = await build({
    absWorkingDir: packageRoot,
    entryPoints: ["bin/recodec.ts"],
    bundle: true,
    packages: "external",
    format: "cjs",
    platform: "node",
    target: "node20",
    banner: { js: PRELUDE },
    logOverride: { "empty-import-meta": "error" },
    plugins: [keepPlaces],
    write: false,
  });
  return new Map([
    ["recodec.js", Buffer.concat(outputFiles.map(({ contents }) => contents))],
    ["package.json", Buffer.from('{ "type": "commonjs" }\n')],
  ]);
}

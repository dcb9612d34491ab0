import { readFileSync } from "node:fs";
import { type Plugin, build } from "esbuild";
import { packageRoot } from "../../src/project/installation.ts";
import { pathFrom } from "../../src/project/root.ts";
import type { Tree } from "./tree.ts";

/** A module that finds a file next to itself must still find it, so it keeps its place in `dist`. */
const keepPlaces: Plugin = {
  name: "keep-places",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const mirror = JSON.stringify(`../${pathFrom(packageRoot, path).replace(/\.ts$/, ".js")}`);
      const file = `nodeRequire("node:path").join(__dirname, ${mirror})`;
      const contents = readFileSync(path, "utf8")
        .replaceAll("import.meta.url", `nodeRequire("node:url").pathToFileURL(${file}).href`)
        .replaceAll("import.meta.filename", file)
        .replaceAll("import.meta.dirname", `nodeRequire("node:path").dirname(${file})`);
      return { contents, loader: "ts" };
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
    // Some modules have a `require` of their own.
    banner: { js: '"use strict";\nconst nodeRequire = require;' },
    logOverride: { "empty-import-meta": "error" },
    plugins: [keepPlaces],
    write: false,
  });
  return new Map([
    ["recodec.js", Buffer.concat(outputFiles.map(({ contents }) => contents))],
    ["package.json", Buffer.from('{ "type": "commonjs" }\n')],
  ]);
}

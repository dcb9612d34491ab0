import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { VISITOR_KEYS } from "@babel/types";
import { type Plugin, build, transform } from "esbuild";
import { BUNDLE } from "../../bin/code-cache.ts";
import type { BabelTables } from "../../src/languages/javascript/scopes.ts";
import { packageRoot } from "../../src/project/installation.ts";
import { pathFrom } from "../../src/project/root.ts";
import { licencesOf } from "./licences.ts";
import type { Tree } from "./tree.ts";

const PRELUDE = `"use strict";
function importMetaOf(mirror) {
  const { join, dirname } = require("node:path");
  const filename = join(__dirname, mirror);
  const url = require("node:url").pathToFileURL(filename).href;
  return { url, filename, dirname: dirname(filename) };
}`;

/** The bundle has a `require` already, and esbuild follows only that one. */
const OWN_REQUIRE = "const require = createRequire(import.meta.url);";

/** A module that finds a file next to itself must still find it, so it keeps its place in `dist`. */
const keepPlaces: Plugin = {
  name: "keep-places",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = readFileSync(path, "utf8");
      if (!source.includes("import.meta")) return undefined;
      const mirror = `../${pathFrom(packageRoot, path).replace(/\.ts$/, ".js")}`;
      const { code } = await transform(source.replace(OWN_REQUIRE, ""), {
        loader: "ts",
        define: { "import.meta": "importMeta" },
      });
      return {
        contents: `const importMeta = /* @__PURE__ */ importMetaOf(${JSON.stringify(mirror)});\n${code}`,
        loader: "js",
      };
    });
  },
};

const BABEL_TABLES: Record<BabelTables, string> = {
  VISITOR_KEYS: JSON.stringify(VISITOR_KEYS),
  getAssignmentIdentifiers: 'require("./lib/retrievers/getAssignmentIdentifiers.js").default',
  getBindingIdentifiers: 'require("./lib/retrievers/getBindingIdentifiers.js").default',
  isBinding: 'require("./lib/validators/isBinding.js").default',
  isReferenced: 'require("./lib/validators/isReferenced.js").default',
};

/** The package builds a validator for every field of every node as it loads. */
const onlyBabelTables: Plugin = {
  name: "only-babel-tables",
  setup(bundler) {
    bundler.onLoad({ filter: /@babel[\\/]types[\\/]lib[\\/]index\.js$/ }, ({ path }) => ({
      contents: Object.entries(BABEL_TABLES)
        .map(([name, code]) => `exports.${name} = ${code};`)
        .join("\n"),
      resolveDir: join(path, "../.."),
    }));
  },
};

/** What nearly every run loads. The other packages stay outside, and load when they are needed. */
const BUNDLED =
  /^(@babel\/(parser|types)|commander|ignore|jsonc-parser.*|picocolors|prettier\/doc)$/;

const leaveOutPackages: Plugin = {
  name: "leave-out-packages",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, importer, kind }) => {
      const isOurs = kind !== "entry-point" && importer.endsWith(".ts");
      return isOurs && !BUNDLED.test(path) ? { external: true } : undefined;
    });
  },
};

/**
 * The command line as one CommonJS file, and its launcher. A commit hook waits for start-up, and Node
 * loads this several times faster than a few hundred modules. What is imported late still runs late.
 */
export async function commandFiles(): Promise<Tree> {
  const { code, inputs } = await bundle("bin/recodec.ts", [
    keepPlaces,
    onlyBabelTables,
    leaveOutPackages,
  ]);
  const hash = createHash("sha256").update(code).digest("hex").slice(0, 16);
  const launcher = await bundle("bin/launch.ts", []);
  return new Map([
    ["recodec.js", Buffer.from(launcher.code)],
    [BUNDLE, Buffer.from(`// ${hash}\n${code}`)],
    ["LICENSES.md", Buffer.from(licencesOf(inputs))],
    ["package.json", Buffer.from('{ "type": "commonjs" }\n')],
  ]);
}

async function bundle(
  entry: string,
  plugins: Plugin[],
): Promise<{ code: string; inputs: string[] }> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: packageRoot,
    entryPoints: [entry],
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    lineLimit: 200,
    // Its main file hides its `require` calls from a bundler.
    alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
    banner: { js: PRELUDE },
    logOverride: { "empty-import-meta": "error" },
    plugins,
    metafile: true,
    write: false,
  });
  return {
    code: outputFiles.map(({ text }) => text).join(""),
    inputs: Object.keys(metafile.inputs),
  };
}

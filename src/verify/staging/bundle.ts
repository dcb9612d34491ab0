import { isBuiltin } from "node:module";
import { dirname, extname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { SyntaxFault } from "../../languages/syntax-fault.ts";
import { readText } from "../../project/encoding.ts";
import { MAX_PARSED_BYTES } from "../../project/limits.ts";
import { isInstalled } from "../../project/list-files.ts";
import { isInside, pathFrom } from "../../project/root.ts";
import { isVendored } from "../../project/vendor/banner.ts";
import { STAND_IN } from "../protocol.ts";
import { ASSET } from "./copy.ts";
import { type Branch, instrument } from "./instrument.ts";

const SERVE = fileURLToPath(new URL(`../child/serve${extname(import.meta.url)}`, import.meta.url));
const LOADABLE = /\.([cm]?[jt]sx?|json)$/;
const ATTEMPTS = 20;

export interface Bundle {
  readonly file: string;
  /** The files of the project that each one imports, by their paths from the root. */
  readonly imports: ReadonlyMap<string, readonly string[]>;
  readonly branches: readonly Branch[];
  readonly unresolved: readonly { readonly file: string; readonly specifier: string }[];
}

/**
 * One program that can load each of `entries` on request. Bundling reads TypeScript, JSX, path
 * aliases and both module systems as the project's own tools do. A module that cannot be had
 * fails only the code that uses it.
 */
export async function bundle(
  copy: string,
  entries: readonly string[],
  libraries: readonly string[],
): Promise<Bundle> {
  const file = `${copy}.mjs`;
  const loaders = entries.map(
    (entry) => `[${JSON.stringify(entry)}, () => import(${JSON.stringify(`./${entry}`)})]`,
  );
  const contents = `import { serve } from ${JSON.stringify(SERVE)};serve(new Map([${loaders}]));`;
  const absent = new Set<string>();
  const broken = new Map<string, string>();
  const requiring = new Set<string>();
  const branches: Branch[] = [];
  const texts = new Map<string, string>();
  const textOf = (path: string): string => {
    const text = texts.get(path) ?? instrumented(copy, path, libraries, branches);
    texts.set(path, text);
    return text;
  };
  for (let attempt = 1; ; attempt++) {
    try {
      const { metafile } = await esbuild.build({
        stdin: { contents, resolveDir: copy },
        absWorkingDir: copy,
        outfile: file,
        bundle: true,
        metafile: true,
        format: "esm",
        platform: "node",
        target: `node${process.versions.node}`,
        jsx: "automatic",
        loader: { ".js": "jsx" },
        keepNames: true,
        ignoreAnnotations: true,
        logLevel: "silent",
        banner: { js: banner(copy) },
        plugins: [substitutes(copy, absent, broken, textOf), asRequired(requiring)],
      });
      const inProject = (path: string): boolean => !/^\.\.\/|:/.test(path) && !isInstalled(path);
      const imports = Object.entries(metafile.inputs).map(([path, input]): [string, string[]] => [
        path,
        input.imports.filter((it) => !it.external && inProject(it.path)).map((it) => it.path),
      ]);
      const unresolved = [...absent].map((it) => {
        const [importer = "", specifier = ""] = it.split("\0");
        return { file: pathFrom(copy, importer), specifier };
      });
      return { file, imports: new Map(imports), branches, unresolved };
    } catch (error) {
      if (!isBuildFailure(error) || attempt === ATTEMPTS) throw error;
      for (const { text, location } of error.errors) {
        const importer = resolve(copy, location?.file ?? "");
        const quoted = /^Could not resolve (".*")$/.exec(text)?.[1];
        if (quoted !== undefined) absent.add(`${importer}\0${JSON.parse(quoted)}`);
        else if (text.startsWith("No matching export") && !requiring.has(importer))
          requiring.add(importer);
        else broken.set(importer, `${location?.file}:${location?.line}: ${text}`);
      }
    }
  }
}

/** The project's code tells of its branches and comparisons, and a legacy library of its comparisons. */
function instrumented(
  copy: string,
  file: string,
  libraries: readonly string[],
  branches: Branch[],
): string {
  const text = readText(file);
  const path = pathFrom(copy, file);
  const isOwn = isInside(copy, file) && !isInstalled(path) && !isVendored(text);
  const isLegacy = libraries.some((name) => path.includes(`node_modules/${name}/`));
  if ((!isOwn && !isLegacy) || file.endsWith(".json") || text.length > MAX_PARSED_BYTES)
    return text;
  try {
    return instrument(path, text, isOwn ? branches : undefined);
  } catch (error) {
    // The build reports a syntax error, with its place.
    if (error instanceof SyntaxFault || error instanceof RangeError) return text;
    throw error;
  }
}

function isBuildFailure(error: unknown): error is esbuild.BuildFailure {
  return error instanceof Error && "errors" in error;
}

function banner(copy: string): string {
  return [
    `import { createRequire as __recodecRequire } from "node:module";`,
    `globalThis.require = __recodecRequire(${JSON.stringify(join(copy, "package.json"))});`,
  ].join("\n");
}

function substitutes(
  copy: string,
  absent: ReadonlySet<string>,
  broken: ReadonlyMap<string, string>,
  textOf: (path: string) => string,
): esbuild.Plugin {
  const standIn = (name: string, isAsset: boolean): esbuild.OnLoadResult => ({
    contents: `module.exports = globalThis.${STAND_IN}(${JSON.stringify(name)}, ${isAsset});`,
    loader: "js",
  });
  return {
    name: "substitutes",
    setup(build) {
      build.onResolve({ filter: /./ }, ({ path, importer, namespace }) => {
        const from = namespace === "file" ? importer : join(copy, "<stdin>");
        if (isBuiltin(path) || !absent.has(`${from}\0${path}`)) return undefined;
        // The ending decides the module system, and a stand-in is CommonJS.
        return { path: `${path}.cjs`, namespace: "absent", pluginData: path };
      });
      build.onLoad({ filter: /./, namespace: "absent" }, ({ pluginData: name }) =>
        standIn(name, ASSET.test(name.replace(/\?.*/, ""))),
      );
      build.onLoad({ filter: /./, namespace: "file" }, ({ path }) => {
        const fault = broken.get(path);
        if (fault !== undefined) {
          return { contents: `throw new Error(${JSON.stringify(fault)});module.exports = {};` };
        }
        if (path.endsWith(".node")) {
          return { contents: `module.exports = globalThis.require(${JSON.stringify(path)});` };
        }
        if (LOADABLE.test(path)) return withOwnLocation(path, textOf(path));
        return standIn(isInside(copy, path) ? pathFrom(copy, path) : path, true);
      });
    },
  };
}

/** TypeScript that is compiled to CommonJS may import a name that only a package's CommonJS entry has. */
function asRequired(importers: ReadonlySet<string>): esbuild.Plugin {
  return {
    name: "as-required",
    setup(build) {
      build.onResolve({ filter: /^[^.]/ }, ({ path, importer, resolveDir, kind }) =>
        kind === "import-statement" && importers.has(importer)
          ? build.resolve(path, { importer, resolveDir, kind: "require-call" })
          : undefined,
      );
    },
  };
}

/** A module that reads a file beside itself must still find it. */
async function withOwnLocation(path: string, text: string): Promise<esbuild.OnLoadResult> {
  const extension = extname(path);
  if (extension === ".json") return { contents: text, loader: "json" };
  const loader = extension === ".tsx" ? "tsx" : extension.endsWith("ts") ? "ts" : "jsx";
  if (!/__dirname|__filename|import\.meta/.test(text)) return { contents: text, loader };
  const [file, folder] = [JSON.stringify(path), JSON.stringify(dirname(path))];
  const url = JSON.stringify(pathToFileURL(path).href);
  const meta = Object.entries({ filename: file, dirname: folder, url, env: "process.env" });
  const define = {
    __filename: file,
    __dirname: folder,
    ...Object.fromEntries(meta.map(([key, value]) => [`import.meta.${key}`, value])),
  };
  return esbuild.transform(text, { loader, define, jsx: "preserve", keepNames: true }).then(
    ({ code }) => ({ contents: code, loader: "jsx" }),
    // The build reports the same error, with its place.
    () => ({ contents: text, loader }),
  );
}

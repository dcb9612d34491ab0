import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Codec } from "../../codec/index.ts";
import { isNode } from "../../codec/node.ts";
import { Refusal, causeOf, errorCode } from "../project/refusal.ts";

/** Runs the user's module, and takes from it the codec that `module#export` names. */
export async function loadCodec(cwd: string, name: string): Promise<Codec<unknown>> {
  const cut = name.lastIndexOf("#");
  const [module, exported] =
    cut > 0 ? [name.slice(0, cut), name.slice(cut + 1)] : [name, "default"];
  if (/\.resi?$/.test(module)) {
    throw new Refusal(`Build ${module}, and give --codec the JavaScript that it compiles to.`);
  }
  const exports = await load(cwd, module);
  const path = exported.split(".");
  // Node does not see every export of a CommonJS module by name.
  const found = path.reduce(member, exports) ?? ["default", ...path].reduce(member, exports);
  if (!isCodec(found)) {
    const others = [
      ...new Set([exports, member(exports, "default")].flatMap((it) => codecsIn(it))),
    ];
    const fault = found === undefined ? "is not exported" : "is not a codec";
    const hint = others.length > 0 ? `Its codecs: ${others.join(", ")}.` : "It exports no codec.";
    throw new Refusal(`\`${exported}\` of ${module} ${fault}. ${hint}`);
  }
  return found;
}

async function load(cwd: string, module: string): Promise<unknown> {
  try {
    const local = resolve(cwd, module);
    const path = existsSync(local) ? local : createRequire(join(cwd, "index.js")).resolve(module);
    if (/\.([cm]?ts|[jt]sx)$/.test(path)) return await importBundled(path);
    return await import(pathToFileURL(path).href).catch((error: unknown) => {
      // Code for a bundler: `import` in a CommonJS package, or an import with no file ending.
      const unlinked = /^ERR_(MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT|UNKNOWN_FILE_EXTENSION)/;
      if (error instanceof SyntaxError || unlinked.test(errorCode(error) ?? ""))
        return importBundled(path);
      throw error;
    });
  } catch (error) {
    const [cause = ""] = causeOf(error).split("\nRequire stack:");
    throw new Refusal(`Cannot load ${module}: ${cause.replace(/^Build failed.*\n/, "")}`);
  }
}

async function importBundled(path: string): Promise<unknown> {
  const { build } = await import("esbuild");
  const folder = mkdtempSync(join(tmpdir(), "recodec-data-"));
  const outfile = join(folder, "codec.mjs");
  const url = JSON.stringify(pathToFileURL(path).href);
  try {
    await build({
      entryPoints: [path],
      outfile,
      bundle: true,
      platform: "node",
      format: "esm",
      target: `node${process.versions.node}`,
      logLevel: "silent",
      define: {
        "import.meta.url": url,
        __filename: JSON.stringify(path),
        __dirname: JSON.stringify(dirname(path)),
      },
      banner: { js: `const require = (await import("node:module")).createRequire(${url});` },
    });
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function member(owner: unknown, key: string): unknown {
  return typeof owner === "object" && owner !== null ? Reflect.get(owner, key) : undefined;
}

function isCodec(value: unknown): value is Codec<unknown> {
  return isNode(value);
}

/** Those of ReScript's submodules too. */
function codecsIn(exports: unknown, prefix = ""): string[] {
  if (typeof exports !== "object" || exports === null) return [];
  return Object.entries(exports).flatMap(([key, value]) => {
    if (isCodec(value)) return [prefix + key];
    return prefix === "" && /^[A-Z]/.test(key) ? codecsIn(value, `${key}.`) : [];
  });
}

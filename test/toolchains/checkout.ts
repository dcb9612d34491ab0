import { buildSync } from "esbuild";
import fs from "node:fs";
import path from "node:path";
import { plainExports } from "../../scripts/build/plain-exports.ts";
import { cached } from "./cache.ts";

export const checkout = path.resolve(import.meta.dirname, "../..");

const entries = {
  codec: ["codec/index.ts"],
  result: ["codec/result.ts", "codec/result/index.ts"],
};

let staged: string | undefined;

/**
 * The runtime of this checkout as the package `recodec`, made from the sources so that a test never
 * meets a stale `dist`.
 */
export function runtimePackage(): string {
  if (staged !== undefined) return staged;
  const files = [...filesUnder("codec"), "bsconfig.json", "rescript.json"].filter(exists);
  const key = [...files, "test/toolchains/checkout.ts"].flatMap((file) => [
    file,
    fs.readFileSync(path.join(checkout, file), "utf8"),
  ]);
  return (staged = cached("recodec", key, (dir) => {
    for (const file of files) fs.cpSync(path.join(checkout, file), path.join(dir, file));
    const exports: Record<string, unknown> = { "./*": "./*" };
    for (const [name, candidates] of Object.entries(entries)) {
      const entry = candidates.find(exists);
      if (entry === undefined) continue;
      const targets = { import: `./dist/${name}.mjs`, require: `./dist/${name}.cjs` };
      bundle(entry, "esm", path.join(dir, targets.import));
      bundle(entry, "cjs", path.join(dir, targets.require));
      exports[`./${name}`] = { types: `./${entry}`, ...targets };
    }
    const manifest = { name: "recodec", version: "0.0.0", exports };
    fs.writeFileSync(path.join(dir, "package.json"), JSON.stringify(manifest));
  }));
}

function bundle(entry: string, format: "esm" | "cjs", outfile: string): void {
  const entryPoints = [path.join(checkout, entry)];
  const footer = plainExports(format);
  buildSync({
    entryPoints,
    format,
    outfile,
    footer,
    bundle: true,
    platform: "node",
    target: "node20",
  });
}

function exists(file: string): boolean {
  return fs.statSync(path.join(checkout, file), { throwIfNoEntry: false })?.isFile() ?? false;
}

function filesUnder(folder: string): string[] {
  const dir = path.join(checkout, folder);
  if (!fs.existsSync(dir)) return [];
  const names = fs.readdirSync(dir, { recursive: true, encoding: "utf8" });
  // The build puts files there too, and those lead to `dist`.
  return names
    .filter((name) => /\.(ts|resi?)$/.test(name))
    .map((name) => `${folder}/${name}`)
    .sort();
}

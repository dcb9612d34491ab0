import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { packageRoot } from "../../src/project/installation.ts";
import { apiFiles } from "./api.ts";
import { archiveFile } from "./archive.ts";
import { saveBytecode } from "./bytecode.ts";
import { commandFiles } from "./command.ts";
import { embeddedRuntime } from "./embedded.ts";
import { jscodeshiftFiles } from "./jscodeshift.ts";
import { reScriptScopes } from "./rescript.ts";
import { entryFolders, runtimeFiles } from "./runtime.ts";
import { type Tree, readTree, removeOthers, writeTree } from "./tree.ts";

const STAMP = "dist/.sources";
const GENERATED = /\/(package\.json|link-\w+\.[cm]js)$/;
const SETTINGS = ["package.json", "tsconfig.json", "tsconfig.build.json"];

/** `dist` mirrors the sources file for file, apart from what the other modules here make. */
export async function build(): Promise<void> {
  const sources = readSources();
  const compiled = compile();
  const assets = [...sources].filter(
    ([path]) => /^(src|transforms)\//.test(path) && !/\.[cm]?ts$/.test(path),
  );
  const runtime = await runtimeFiles(compiled);
  const tree: Tree = new Map([
    ...under("dist", [...compiled, ...assets]),
    ...under("dist/runtime", [...runtime]),
    ...under("dist/bin", [...(await commandFiles())]),
    ...apiFiles(),
    ...entryFolders(runtime),
    ...reScriptScopes(runtime),
    ...embeddedRuntime(runtime, sources),
    ...jscodeshiftFiles(sources),
    [STAMP, Buffer.from(fingerprint(sources))],
  ]);
  const reScript = [...sources].filter(([path]) => /^codec\/rescript\/\w+\.resi?$/.test(path));
  for (const [path, content] of archiveFile(new Map([...tree, ...reScript])))
    tree.set(path, content);
  writeTree(packageRoot, tree);
  removeOthers(packageRoot, "dist", tree);
  saveBytecode();
}

export async function buildIfStale(): Promise<void> {
  const stamp = join(packageRoot, STAMP);
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== fingerprint(readSources()))
    await build();
}

function readSources(): Tree {
  const tree = readTree(packageRoot, ["bin", "codec", "src", "transforms", "scripts"]);
  for (const path of tree.keys()) if (GENERATED.test(path)) tree.delete(path);
  for (const path of SETTINGS) tree.set(path, readFileSync(join(packageRoot, path)));
  return tree;
}

function fingerprint(sources: Tree): string {
  const hash = createHash("sha256");
  for (const [path, content] of sources)
    hash.update(`${path}\0${content.length}\0`).update(content);
  return hash.digest("hex");
}

function compile(): Tree {
  const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  const outDir = mkdtempSync(join(tmpdir(), "recodec-build-"));
  try {
    const args = [join(typescript, "bin/tsc"), "-p", "tsconfig.build.json", "--outDir", outDir];
    execFileSync(process.execPath, args, { cwd: packageRoot, stdio: "inherit" });
    return readTree(outDir, ["."]);
  } finally {
    rmSync(outDir, { recursive: true });
  }
}

function under(folder: string, files: readonly [string, Buffer][]): [string, Buffer][] {
  return files.map(([path, content]) => [`${folder}/${path}`, content]);
}

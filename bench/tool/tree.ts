import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { packageRoot } from "../../src/project/installation.ts";
import { listFiles } from "../../src/project/list-files.ts";
import { type GeneratedFile, jsonFile } from "./dense.ts";
import { legacyFiles } from "./legacy.ts";

/** Real code that `npm ci` brings: these packages ship their TypeScript sources. */
const INSTALLED = [
  "zod/src",
  "ajv/lib",
  "@jridgewell/trace-mapping/src",
  "@jridgewell/gen-mapping/src",
];

export interface SourceText {
  readonly path: string;
  readonly text: string;
  readonly lines: number;
}

export interface Tree {
  readonly root: string;
  /** The TypeScript files, from the root. */
  readonly sources: readonly SourceText[];
  readonly lines: number;
  readonly legacyFiles: number;
}

/** The TypeScript under a folder of the user's, or else that of the installed packages. */
export function readSources(folder: string | undefined): SourceText[] {
  const folders =
    folder === undefined
      ? INSTALLED.map((name) => ({ name, root: join(packageRoot, "node_modules", name) }))
      : [{ name: "given", root: resolve(folder) }];
  const sources = folders.flatMap(({ name, root }) =>
    listFiles({ root, inGit: false, named: [] })
      .filter((path) => /\.tsx?$/.test(path) && !path.endsWith(".d.ts"))
      .map((path) => {
        const text = readFileSync(join(root, path), "utf8");
        return { path: `${name}/${path}`, text, lines: text.split("\n").length };
      }),
  );
  if (sources.length === 0) throw new Error(`There is no TypeScript in ${folder}.`);
  return sources;
}

/** A monorepo that repeats the sources, a package a time, until it has enough lines. */
export function sparseTree(
  root: string,
  all: readonly SourceText[],
  size: { readonly lines: number; readonly legacyFiles: number },
): Tree {
  const dependencies = { "@glennsl/bs-json": "^5.0.4", recodec: "file:recodec.tgz" };
  const manifests = [jsonFile("package.json", { name: "tree", type: "module", dependencies })];
  const sources: SourceText[] = [];
  let lines = 0;
  for (let copy = 0; lines < size.lines; copy++) {
    manifests.push(
      jsonFile(`packages/p${copy}/package.json`, { name: `p${copy}`, type: "module" }),
    );
    for (const source of all) {
      if (lines >= size.lines) break;
      lines += source.lines;
      sources.push({ ...source, path: `packages/p${copy}/${source.path}` });
    }
  }
  commit(root, [...manifests, ...sources, ...legacyFiles(size.legacyFiles)]);
  return { root, sources, lines, legacyFiles: size.legacyFiles };
}

/** Makes a repository that holds these files. */
export function commit(root: string, files: readonly GeneratedFile[]): void {
  for (const { path, text } of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const settings = ["user.name=bench", "user.email=bench@example.com", "gc.auto=0"];
  const git = (...args: string[]): Buffer =>
    execFileSync("git", [...settings.flatMap((it) => ["-c", it]), ...args], { cwd: root });
  git("init", "-q");
  git("add", "-A");
  git("commit", "-qm", "Tree");
}

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { packageRoot } from "../../src/project/installation.ts";
import { listFiles } from "../../src/project/list-files.ts";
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

/** A committed monorepo that repeats the sources, a package a time, until it has enough lines. */
export function makeTree(
  root: string,
  all: readonly SourceText[],
  size: { readonly lines: number; readonly legacyFiles: number },
): Tree {
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  const sources: SourceText[] = [];
  let lines = 0;
  for (let copy = 0; lines < size.lines; copy++) {
    write(`packages/p${copy}/package.json`, JSON.stringify({ name: `p${copy}`, type: "module" }));
    for (const source of all) {
      if (lines >= size.lines) break;
      lines += source.lines;
      sources.push({ ...source, path: `packages/p${copy}/${source.path}` });
    }
  }
  for (const { path, text } of [...sources, ...legacyFiles(size.legacyFiles)]) write(path, text);
  const dependencies = { "@glennsl/bs-json": "^5.0.4", recodec: "file:recodec.tgz" };
  write(
    "package.json",
    JSON.stringify({ name: "tree", type: "module", dependencies }, undefined, 2),
  );

  const git = (...args: string[]): Buffer => execFileSync("git", args, { cwd: root });
  git("init", "-q");
  git("add", "-A");
  git(
    "-c",
    "user.name=bench",
    "-c",
    "user.email=bench@example.com",
    "-c",
    "gc.auto=0",
    "commit",
    "-qm",
    "Tree",
  );
  return { root, sources, lines, legacyFiles: size.legacyFiles };
}

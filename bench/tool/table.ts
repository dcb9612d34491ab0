import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { buildIfStale } from "../../scripts/build/package.ts";
import { syntaxFaults } from "../../src/pipeline/syntax-check.ts";
import { packageRoot } from "../../src/project/installation.ts";
import type { SourceFile } from "../../src/project/project.ts";
import { type Command, medianSeconds, run, runWithMemory } from "./measure.ts";
import { type Tree, makeTree, readSources } from "./tree.ts";

const LINES = 350_000;
const LEGACY_FILES = 100;
const SCALE = 10;
const HOOK_FILES = 21;

const require = createRequire(import.meta.url);

/** The tool against its peers, on a tree made from `folder` or from installed TypeScript. */
export async function toolTable(folder?: string): Promise<string> {
  await buildIfStale();
  const sources = readSources(folder);
  const scratch = mkdtempSync(join(tmpdir(), "recodec-bench-"));
  const treeOf = (scale: number): Tree =>
    makeTree(join(scratch, `x${scale}`), sources, {
      lines: LINES * scale,
      legacyFiles: LEGACY_FILES * scale,
    });
  try {
    const [small, large] = [treeOf(1), treeOf(SCALE)];
    const rows = [
      ...wholeTrees(small, large, scratch),
      ...commitHook(large),
      ...(await threads(small)),
    ];
    return [
      `Node ${process.version}, ${availableParallelism()} cores. The tree: ${describe(small)}. The large tree: ${describe(large)}.`,
      "",
      "| Run | Time | Ratio | Peak memory |",
      "| --- | ---: | --- | ---: |",
      ...rows.map((cells) => `| ${cells.join(" | ")} |`),
    ].join("\n");
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function wholeTrees(small: Tree, large: Tree, scratch: string): string[][] {
  const memory = [small, large].map((tree) => `${checkedDryRun(tree).toFixed(0)} MB`);
  const commands = [dryRun(small), jscodeshift(small, scratch), astGrep(small), dryRun(large)];
  const [ours = NaN, stock = NaN, search = NaN, scaled = NaN] = medianSeconds(commands, 3);
  const seconds = (time: number): string => `${time.toFixed(2)} s`;
  return [
    ["`recodec migrate --dry-run`", seconds(ours), "1", memory[0] ?? ""],
    ["jscodeshift, parsing only", seconds(stock), `${times(stock / ours)} recodec`, ""],
    ["ast-grep, one search", seconds(search), `${times(search / ours)} recodec`, ""],
    [
      "`recodec migrate --dry-run`, large tree",
      seconds(scaled),
      `${times(scaled / ours)} the first row`,
      memory[1] ?? "",
    ],
  ];
}

/** Files differ in how much they import, so this takes files from all over the tree. */
function commitHook(tree: Tree): string[][] {
  const step = Math.floor(tree.sources.length / HOOK_FILES);
  const checks = tree.sources
    .filter((_, index) => index % step === 0)
    .slice(0, HOOK_FILES)
    .map(({ path }) => recodec(tree, "check", path))
    .filter((check) => run({ ...check, exits: [0, 1] }).stdout.includes("Nothing to fix"));
  const bare: Command = { file: process.execPath, args: ["-e", "0"], cwd: tree.root };
  const all = medianSeconds(
    checks.flatMap((check) => [bare, check]),
    5,
  );
  const sorted = (parity: number): number[] =>
    all.filter((_, index) => index % 2 === parity).sort((a, b) => a - b);
  const middle = Math.floor(checks.length / 2);
  const startUp = sorted(0)[middle] ?? NaN;
  const row = (name: string, time = NaN): string[] => [
    name,
    `${(time * 1000).toFixed(0)} ms`,
    `${times(time / startUp)} bare Node`,
    "",
  ];
  return [
    row("`node -e 0`", startUp),
    row(
      `\`recodec check\` on one file of the large tree, median of ${checks.length} files`,
      sorted(1)[middle],
    ),
    row("the slowest of those files", sorted(1).at(-1)),
  ];
}

/** The step that threads share: parsing files only to see that they parse. */
async function threads({ sources }: Tree): Promise<string[][]> {
  const timeOn = async (count: number): Promise<number> => {
    const files = sources.map(({ path, text }): SourceFile => ({
      path,
      text,
      language: "javascript",
      editable: true,
    }));
    const start = performance.now();
    await syntaxFaults(files, count);
    return (performance.now() - start) / 1000;
  };
  const cores = availableParallelism();
  const [alone, shared] = [await timeOn(0), await timeOn(cores)];
  return [
    ["the syntax check of the whole tree, on the main thread", `${alone.toFixed(2)} s`, "", ""],
    [
      `the same on ${cores} worker threads`,
      `${shared.toFixed(2)} s`,
      `${times(alone / shared)} as fast`,
      "",
    ],
  ];
}

/** A run that skipped its work would be fast too. Gives the peak memory. */
function checkedDryRun(tree: Tree): number {
  const { megabytes } = runWithMemory(dryRun(tree));
  const report: { summary: { changed: number } } = JSON.parse(
    run(recodec(tree, "migrate", "--dry-run", "--format", "json")).stdout,
  );
  if (report.summary.changed >= tree.legacyFiles) return megabytes;
  throw new Error(
    `Only ${report.summary.changed} of ${tree.legacyFiles} legacy files were migrated.`,
  );
}

function dryRun(tree: Tree): Command {
  return recodec(tree, "migrate", "--dry-run");
}

function recodec({ root }: Tree, ...args: string[]): Command {
  return {
    file: process.execPath,
    args: [join(packageRoot, "dist/bin/recodec.js"), ...args],
    cwd: root,
  };
}

function jscodeshift({ root }: Tree, scratch: string): Command {
  const transform = join(scratch, "parse-only.cjs");
  writeFileSync(transform, "module.exports = (file, api) => void api.jscodeshift(file.source);\n");
  const flags = ["--dry", "--parser", "ts", "--extensions", "ts,tsx,js", "-t", transform];
  return {
    file: process.execPath,
    args: [require.resolve("jscodeshift/bin/jscodeshift.js"), ...flags, "."],
    cwd: root,
  };
}

function astGrep({ root }: Tree): Command {
  return {
    file: astGrepBinary(),
    args: ["run", "--pattern", "Json_decode.field($$$)", "."],
    cwd: root,
  };
}

/** The native binary, since a wrapper in Node would count against the peer. */
function astGrepBinary(): string {
  const manifest: { optionalDependencies: object } = require("@ast-grep/cli/package.json");
  const folder = Object.keys(manifest.optionalDependencies).find((name) =>
    name.includes(`${process.platform}-${process.arch}`),
  );
  const name = process.platform === "win32" ? "ast-grep.exe" : "ast-grep";
  return join(dirname(require.resolve(`${folder}/package.json`)), name);
}

function describe({ lines, sources, legacyFiles }: Tree): string {
  const count = (amount: number): string => amount.toLocaleString("en-US");
  return `${count(lines)} lines of TypeScript in ${count(sources.length)} files, and ${count(legacyFiles)} legacy files`;
}

function times(ratio: number): string {
  return `${ratio.toFixed(1)} ×`;
}

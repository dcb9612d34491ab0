import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { buildIfStale } from "../../scripts/build/package.ts";
import { astGrep, jscodeshift, node, recodec } from "./commands.ts";
import { DECODERS_PER_FILE, type GeneratedFile, denseReScript, denseTypeScript } from "./dense.ts";
import { type Command, type Run, medianRuns, run, runWithMemory } from "./measure.ts";
import { type Tree, commit, readSources, sparseTree } from "./tree.ts";

export interface ToolOptions {
  /** Which of `PARTS` to run. Without this, all. */
  readonly part?: readonly string[] | undefined;
  /** Checkouts to time as they are. */
  readonly repository?: readonly string[] | undefined;
  /** A folder whose TypeScript the sparse tree repeats. */
  readonly tree?: string | undefined;
  /** The size of the sparse tree. */
  readonly lines?: string | undefined;
  /** The size of a dense tree. */
  readonly files?: string | undefined;
  /** How many times larger a large tree is. With 1, there is none. */
  readonly scale?: string | undefined;
  /** How often each command runs. A large dense tree runs once. */
  readonly rounds?: string | undefined;
}

type Row = readonly [tree: string, run: string, time: string, ratio: string, memory: string];

interface Bench {
  readonly scratch: string;
  readonly files: number;
  readonly scale: number;
  readonly rounds: number;
  readonly repositories: readonly string[];
  sparse(scale: number): Tree;
}

const LINES_PER_LEGACY_FILE = 3_500;
const HOOK_FILES = 21;
const DRY_RUN = "`recodec migrate --dry-run`";

const PARTS = new Map<string, (bench: Bench) => Row[]>([
  ["typescript", (bench) => dense(bench, "TypeScript", denseTypeScript)],
  ["rescript", (bench) => dense(bench, "ReScript", denseReScript)],
  ["repository", (bench) => bench.repositories.flatMap((it) => repository(bench, it))],
  ["sparse", sparse],
  ["check", commitHook],
]);

/** The tool against its peers. Each row goes to stderr too, as soon as it is known. */
export async function toolTable(options: ToolOptions): Promise<string> {
  const parts = (options.part ?? [...PARTS.keys()]).map((name) => {
    const part = PARTS.get(name);
    if (part) return { name, part };
    throw new Error(`No part ${name}. There are: ${[...PARTS.keys()].join(", ")}.`);
  });
  const lines = countOf(options, "lines", 350_000);
  const sizes = {
    files: countOf(options, "files", 1_000),
    scale: countOf(options, "scale", 10),
    rounds: countOf(options, "rounds", 3),
  };
  await buildIfStale();
  const scratch = mkdtempSync(join(tmpdir(), "recodec-bench-"));
  const trees = new Map<number, Tree>();
  const bench: Bench = {
    ...sizes,
    scratch,
    repositories: options.repository ?? [],
    sparse(scale) {
      const tree =
        trees.get(scale) ??
        sparseTree(join(scratch, `sparse${scale}`), readSources(options.tree), {
          lines: lines * scale,
          legacyFiles: Math.ceil(lines / LINES_PER_LEGACY_FILE) * scale,
        });
      trees.set(scale, tree);
      return tree;
    },
  };
  try {
    const rows = parts.flatMap(({ name, part }) => {
      console.error(`Timing ${name}`);
      const found = part(bench).map((cells) => `| ${cells.join(" | ")} |`);
      for (const row of found) console.error(row);
      return found;
    });
    return [
      "| Tree | Run | Time | Ratio | Peak memory |",
      "| --- | --- | ---: | --- | ---: |",
      ...rows,
      "",
      `Node ${process.version}, ${availableParallelism()} cores.`,
    ].join("\n");
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function countOf(
  options: ToolOptions,
  name: "lines" | "files" | "scale" | "rounds",
  otherwise: number,
): number {
  const value = Number(options[name] ?? otherwise);
  if (Number.isInteger(value) && value > 0) return value;
  throw new Error(`--${name} takes a whole number above 0.`);
}

function dense(
  { scratch, files, scale, rounds }: Bench,
  language: "TypeScript" | "ReScript",
  filesOf: (count: number) => GeneratedFile[],
): Row[] {
  const treeOf = (size: number): { root: string; name: string; task: () => Run } => {
    const root = join(scratch, `${language}${size}`);
    commit(root, filesOf(size));
    const name = `Dense ${language}, ${count(size)} files`;
    return { root, name, task: () => dryRun(root, size * DECODERS_PER_FILE) };
  };
  const { root, name, task } = treeOf(files);
  const peers = language === "TypeScript" ? [() => run(jscodeshift(root, scratch))] : [];
  const [ours, stock] = medianRuns([task, ...peers], rounds);
  const rows = [
    row(name, DRY_RUN, ours, stock && ratio(ours, stock, "jscodeshift")),
    ...(stock ? [row("", "jscodeshift, parsing only", stock)] : []),
  ];
  if (scale === 1) return rows;
  const large = treeOf(files * scale);
  const scaled = large.task();
  return [...rows, row(large.name, DRY_RUN, scaled, ratio(scaled, ours, `${count(files)} files`))];
}

function repository({ scratch, rounds }: Bench, folder: string): Row[] {
  const root = resolve(folder);
  const [ours, stock] = medianRuns(
    [() => dryRun(root, 1), () => run(jscodeshift(root, scratch))],
    rounds,
  );
  const name = `${basename(root)}, ${count(definitionsIn(ours?.stdout ?? ""))} definitions`;
  return [
    row(name, DRY_RUN, ours, ratio(ours, stock, "jscodeshift")),
    row("", "jscodeshift, parsing only", stock),
  ];
}

function sparse(bench: Bench): Row[] {
  const small = bench.sparse(1);
  const large = bench.scale > 1 ? [bench.sparse(bench.scale)] : [];
  const taskOf = (tree: Tree) => () => dryRun(tree.root, tree.legacyFiles);
  const [ours, search, stock, scaled] = medianRuns(
    [
      taskOf(small),
      () => run(astGrep(small.root)),
      () => run(jscodeshift(small.root, bench.scratch)),
      ...large.map(taskOf),
    ],
    bench.rounds,
  );
  const nameOf = ({ sources, legacyFiles }: Tree): string =>
    `Sparse, ${count(sources.length + legacyFiles)} files, ${count(legacyFiles)} legacy`;
  return [
    row(nameOf(small), DRY_RUN, ours, ratio(ours, search, "ast-grep")),
    row("", "ast-grep, one search", search),
    row("", "jscodeshift, parsing only", stock),
    ...large.map((it) => row(nameOf(it), DRY_RUN, scaled, ratio(scaled, ours, "the smaller"))),
  ];
}

/** Files differ in how much they import, so this takes files from all over the tree. */
function commitHook(bench: Bench): Row[] {
  const { root, sources } = bench.sparse(bench.scale);
  const step = Math.ceil(sources.length / HOOK_FILES);
  const checks = sources
    .filter((_, index) => index % step === 0)
    .map(({ path }) => recodec(root, "check", path))
    .filter((check) => run({ ...check, exits: [0, 1] }).stdout.includes("Nothing to fix"));
  const commands: Command[] = checks.flatMap((check) => [node(root, "-e", "0"), check]);
  const runs = medianRuns(
    commands.map((it) => () => run(it)),
    bench.rounds,
  );
  const sorted = (parity: number): Run[] =>
    runs.filter((_, index) => index % 2 === parity).sort((a, b) => a.seconds - b.seconds);
  const middle = checks.length >> 1;
  const [bare, median, slowest] = [sorted(0)[middle], sorted(1)[middle], sorted(1).at(-1)];
  const name = `\`recodec check\`, median of ${checks.length} files`;
  return [
    row("One file of the largest sparse tree", name, median, ratio(median, bare, "bare Node")),
    row("", "the slowest of those files", slowest, ratio(slowest, bare, "bare Node")),
    row("", "`node -e 0`", bare),
  ];
}

/** A run that skipped its work would be fast too, so it has to migrate this many definitions. */
function dryRun(root: string, definitions: number): Run {
  const result = runWithMemory(recodec(root, "migrate", "--dry-run"));
  const migrated = definitionsIn(result.stdout);
  console.error(`  ${basename(root)}: ${timeOf(result)}`);
  if (migrated >= definitions) return result;
  throw new Error(`${migrated} definitions were migrated in ${root}, and not ${definitions}.`);
}

function definitionsIn(report: string): number {
  return Number(/^Would migrate ([\d,]+) definition/m.exec(report)?.[1]?.replaceAll(",", "") ?? 0);
}

function row(tree: string, name: string, result: Run | undefined, comparison = ""): Row {
  const memory = result?.megabytes === undefined ? "" : `${count(result.megabytes)} MB`;
  return [tree, name, result ? timeOf(result) : "", comparison, memory];
}

function ratio(ours: Run | undefined, other: Run | undefined, name: string): string {
  return ours && other ? `${(ours.seconds / other.seconds).toFixed(1)} × ${name}` : "";
}

function timeOf({ seconds }: Run): string {
  return seconds < 0.5 ? `${(seconds * 1000).toFixed(0)} ms` : `${seconds.toFixed(2)} s`;
}

function count(amount: number): string {
  return Math.round(amount).toLocaleString("en-US");
}

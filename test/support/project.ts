import { execFileSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import type { Outcome } from "../../src/pipeline/outcome.ts";
import { type RunRequest, runPipeline } from "../../src/pipeline/run.ts";
import type { Transform } from "../../src/transform/transform.ts";

export type Files = Record<string, string | Uint8Array>;

/** A folder of these files. The global setup removes it when the tests end. */
export function makeProject(files: Files): string {
  const parent = process.env.RECODEC_TEST_FOLDER ?? tmpdir();
  const root = realpathSync(mkdtempSync(join(parent, "project-")));
  writeFiles(root, files);
  return root;
}

export function writeFiles(root: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

/** The text of every file, apart from git's own and installed packages. */
export function readFiles(root: string, folder = root): Record<string, string> {
  const files: Record<string, string> = {};
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.name === ".git" || entry.name === "node_modules") continue;
    if (entry.isDirectory()) Object.assign(files, readFiles(root, path));
    else if (entry.isFile()) files[relative(root, path)] = readFileSync(path, "utf8");
  }
  return files;
}

export function git(root: string, ...args: string[]): string {
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
  const flags = settings.flatMap((setting) => ["-c", setting]);
  return execFileSync("git", [...flags, ...args], { cwd: root, encoding: "utf8", stdio: "pipe" });
}

/** Makes the folder a git repository, if it is none, and commits all that is in it. */
export function commitAll(root: string): string {
  git(root, "init", "-q");
  git(root, "add", "-A");
  git(root, "commit", "-q", "--allow-empty", "-m", "Snapshot");
  return root;
}

/** Runs transforms over these files, and gives the text of every file afterwards. */
export async function migrateFiles(
  files: Files,
  transforms: readonly Transform[],
  request: Partial<RunRequest> = {},
): Promise<Outcome & { after: Record<string, string> }> {
  const root = makeProject(files);
  try {
    const outcome = await runPipeline({ cwd: root, transforms, ...request });
    writeFiles(root, Object.fromEntries(outcome.rewrites.map(({ file, after }) => [file, after])));
    return { ...outcome, after: readFiles(root) };
  } finally {
    rmSync(root, { recursive: true });
  }
}

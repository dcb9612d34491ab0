import fs from "node:fs";
import path from "node:path";
import { migrateProject } from "../../src/migrate/migrate.ts";
import type { Sandbox } from "../toolchains/sandbox.ts";
import { execute, stage, type Execution } from "./execute.ts";
import { generate, type GeneratedProject } from "./generate.ts";

export interface Trial {
  /** Why the project did not run before it was migrated. Nothing else is then known. */
  readonly discarded?: string;
  /** Each broken promise, as its kind, a colon and a detail. */
  readonly failures: readonly string[];
  /** Whether it crashed or printed something else. That is among the failures too. */
  readonly differs: boolean;
  readonly migrated: boolean;
  /** Whether it migrated with no manual finding. */
  readonly finished: boolean;
}

/** Runs a seed's project before and after migration. One that fails is copied into `keepIn`. */
export async function trial(seed: number, keepIn?: string): Promise<Trial> {
  const project = generate(seed);
  const sandbox = stage(project);
  try {
    const result = await judge(project, sandbox);
    if (keepIn !== undefined && (result.discarded || result.failures.length > 0)) {
      fs.rmSync(keepIn, { recursive: true, force: true });
      fs.cpSync(stage(project).dir, path.join(keepIn, "before"), { recursive: true });
      fs.cpSync(sandbox.dir, path.join(keepIn, "after"), { recursive: true });
    }
    return result;
  } finally {
    fs.rmSync(sandbox.dir, { recursive: true });
  }
}

async function judge(project: GeneratedProject, sandbox: Sandbox): Promise<Trial> {
  const before = execute(project, sandbox);
  if (before.crash !== undefined)
    return {
      discarded: before.crash,
      failures: [],
      differs: false,
      migrated: false,
      finished: false,
    };

  const migrate = (write: boolean) => migrateProject({ cwd: sandbox.dir, write, allowDirty: true });
  const { findings, rewrites } = await migrate(true);
  const { library } = project;
  if (library && !(library.name in JSON.parse(sandbox.read("package.json")).dependencies))
    sandbox.uninstall(library.name);
  const changed = rewrites.length > 0;
  const difference = changed ? compare(before, execute(project, sandbox)) : undefined;
  const again = changed ? (await migrate(false)).rewrites : [];

  const failures = [
    ...(difference === undefined ? [] : [difference]),
    ...findings
      .filter(({ rule, status }) => rule === "broken-link" || status === "error")
      .map(({ rule, file, line, message }) => `${rule}: ${file}:${line} ${message}`),
    ...again.map(({ file }) => `second run: changes ${file}`),
    ...Object.entries(project.headers).flatMap(([file, header]) =>
      commentFaults(file, sandbox.read(file), header),
    ),
  ];
  const migrated = findings.some(({ status }) => status === "migrated");
  const finished = migrated && !findings.some(({ status }) => status === "manual");
  return { failures, differs: difference !== undefined, migrated, finished };
}

/** A program prints a line that starts with `#` before each of its parts, to say what the part does. */
function compare(before: Execution, after: Execution): string | undefined {
  if (after.crash !== undefined) return `crash: ${after.crash.replace(/\s+/g, " ")}`;
  if (after.printed === before.printed) return undefined;
  const [old, now] = [before.printed.split("\n"), after.printed.split("\n")];
  const index = old.findIndex((line, at) => line !== now[at]);
  const part = old.slice(0, index).findLast((line) => line.startsWith("# ")) ?? "# while loading";
  return `output: ${part.slice(2)}: \`${old[index]}\` became \`${now[index]}\``;
}

/** A comment for the next line, above a line with no code of its own. */
const STRANDED = /(eslint-disable-next-line|@ts-ignore).*\r?\n[ \t]*(\r?\n|[)\]}]|\/[/*]|$)/;

function commentFaults(file: string, text: string, header: string): string[] {
  return [
    ...(text.startsWith(header) ? [] : [`licence: no longer first in ${file}`]),
    ...(STRANDED.test(text) ? [`directive: has lost its line in ${file}`] : []),
  ];
}

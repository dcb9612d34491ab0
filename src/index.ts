import { checkProject } from "./check/check.ts";
import { configure } from "./config/configure.ts";
import type { Settings } from "./config/parse.ts";
import { migrateProject } from "./migrate/migrate.ts";
import type { Rewrite } from "./pipeline/outcome.ts";
import { jsonReport, type JsonReport } from "./report/formats/json.ts";
import { render, type Format } from "./report/render.ts";
import type { Mode, Subject } from "./report/report.ts";

export type { Finding } from "./findings/finding.ts";
export type { Hold, LibraryStatus } from "./pipeline/outcome.ts";
export { Refusal } from "./project/refusal.ts";
export type { Format };

/** Each option is the flag of the same name, and wins over the config file. */
export interface Options extends Settings {
  /** Where relative paths start. By default, the working directory. */
  readonly cwd?: string;
  /** The files and folders that may change. By default, `cwd`. */
  readonly paths?: readonly string[];
}

export interface MigrateOptions extends Options {
  readonly dryRun?: boolean;
  readonly allowDirty?: boolean;
}

export interface CheckOptions extends Options {
  readonly fix?: boolean;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly since?: string;
}

/** The JSON report, and what the command line would do with it. */
export interface Report extends JsonReport {
  /** Whether the command would exit with 0. */
  readonly ok: boolean;
  /** The absolute folder that every `file` starts at. */
  readonly root: string;
  /** The files that were written, or would be. */
  readonly changes: readonly Rewrite[];
  /** A `patch` is bytes, as its files may have any encoding. */
  render(format: "patch"): Uint8Array;
  render(format: Exclude<Format, "patch">): string;
  render(format: Format): string | Uint8Array;
}

/** `recodec migrate`. Bad options and a refused tree reject with a `Refusal`. */
export async function migrate(options: MigrateOptions = {}): Promise<Report> {
  const request = { ...options, cwd: options.cwd ?? process.cwd() };
  const settings = await configure(request);
  const outcome = await migrateProject({ ...request, ...settings, write: !options.dryRun });
  return reportOf(outcome, options.dryRun ? "dry-run" : "migrate", false);
}

/** `recodec check`. Bad options reject with a `Refusal`. */
export async function check(options: CheckOptions = {}): Promise<Report> {
  const request = { ...options, cwd: options.cwd ?? process.cwd() };
  const { subject, mode, found } = await checkProject(request);
  return reportOf(subject, mode, found);
}

function reportOf(subject: Subject, mode: Mode, found: boolean): Report {
  function renderAs(format: "patch"): Uint8Array;
  function renderAs(format: Exclude<Format, "patch">): string;
  function renderAs(format: Format): string | Uint8Array;
  function renderAs(format: Format): string | Uint8Array {
    return render(subject, { mode, format });
  }
  const report = jsonReport(subject);
  const ok = !found && report.summary.errors === 0;
  return { ...report, ok, root: subject.root, changes: subject.rewrites, render: renderAs };
}

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { transforms } from "../../transforms/registry.ts";
import { configure, type Request } from "../config/configure.ts";
import type { Finding } from "../findings/finding.ts";
import { choose } from "../pipeline/choose.ts";
import { PIPELINE } from "../pipeline/ledger.ts";
import { migrateProject, type MigrateRequest } from "../migrate/migrate.ts";
import { locate } from "../project/root.ts";
import { Selection } from "../project/selection.ts";
import { withStatus, type Subject } from "../report/report.ts";
import { changedSince } from "./since.ts";

const DEFAULT_BASELINE = "recodec-baseline.json";

export interface CheckRequest extends Request, Pick<MigrateRequest, "onProgress"> {
  readonly fix?: boolean | undefined;
  readonly baseline?: string | undefined;
  readonly updateBaseline?: boolean | undefined;
  readonly since?: string | undefined;
}

export interface Checked {
  readonly subject: Subject;
  readonly mode: "check" | "fix";
  /** Whether legacy code is left that neither a comment nor the baseline excuses. */
  readonly found: boolean;
}

export async function checkProject(request: CheckRequest): Promise<Checked> {
  const { cwd, fix = false, updateBaseline = false, since } = request;
  const location = locate(cwd, request.paths ?? []);
  const settings = await configure(request);
  const changed = since === undefined ? undefined : changedSince(location, since);
  const untouched = (path: string): boolean => changed !== undefined && !changed.has(path);

  const named = request.baseline === undefined ? settings.baseline : resolve(cwd, request.baseline);
  const path = named ?? join(location.root, DEFAULT_BASELINE);
  // Read before the run, so that `--fix` writes nothing when the baseline is unusable.
  const excuse =
    named !== undefined || updateBaseline || existsSync(path)
      ? (await import("./excuse.ts")).excuser(path, cwd, updateBaseline)
      : undefined;

  const outcome = await migrateProject({
    ...request,
    ...settings,
    exclude: (file) => settings.exclude(file) || untouched(file),
    write: fix,
    allowDirty: true,
  });

  const leftIn = ({ findings }: Subject): Finding[] =>
    fix ? withStatus(findings, "manual") : withStatus(findings, "migrated", "manual");
  const selection = new Selection(location.named, untouched);
  const ran = [PIPELINE, ...choose(transforms, settings).map(({ name }) => name)];
  const subject: Subject =
    excuse?.({
      outcome,
      left: leftIn(outcome),
      sees: ({ file, transform }) => selection.includes(file) && ran.includes(transform),
    }) ?? outcome;

  const found = leftIn(subject).length > 0;
  // A check that passes has nothing to propose.
  const rewrites = fix || found ? subject.rewrites : [];
  return { subject: { ...subject, rewrites }, mode: fix ? "fix" : "check", found };
}

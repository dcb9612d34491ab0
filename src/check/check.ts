import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { transforms } from "../../transforms/registry.ts";
import { configure, type Request } from "../config/configure.ts";
import type { Finding } from "../findings/finding.ts";
import { choose } from "../pipeline/choose.ts";
import { PIPELINE, inFileOrder } from "../pipeline/ledger.ts";
import type { Outcome } from "../pipeline/outcome.ts";
import { migrateProject, type MigrateRequest } from "../migrate/migrate.ts";
import { locate } from "../project/root.ts";
import { Selection } from "../project/selection.ts";
import { withStatus, type Subject } from "../report/report.ts";
import { changedSince } from "./since.ts";

const DEFAULT_BASELINE = "recodec-baseline.json";

export interface CheckRequest extends Request, Pick<MigrateRequest, "onProgress" | "interruption"> {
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

  const exclude = (file: string): boolean => settings.exclude(file) || untouched(file);
  const run = { ...request, ...settings, exclude, write: false, allowDirty: true };
  const isAll = !changed && location.named.some((it) => it.path === "");
  const asPartOfAll = (): Promise<Outcome> =>
    migrateProject({ ...run, planAllBut: settings.exclude });
  const withManualOfAll: MigrateRequest["review"] = async (plan) => {
    const own = await plan([]);
    if (own.findings.length === 0) return own;
    const others = own.findings.filter(({ status }) => status !== "manual");
    const findings = [...others, ...withStatus((await asPartOfAll()).findings, "manual")];
    return { ...own, findings: inFileOrder(findings) };
  };
  const outcome =
    isAll || fix
      ? await migrateProject({ ...run, write: fix, review: isAll ? undefined : withManualOfAll })
      : await asPartOfAll();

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
  // A check that passes has nothing to propose, and one that fails proposes what `--fix` would write.
  const proposal = isAll || fix ? subject : found ? await migrateProject(run) : undefined;
  const rewrites = fix || found ? (proposal?.rewrites ?? []) : [];
  return {
    subject: {
      ...subject,
      rewrites,
      ...(proposal?.libraries && { libraries: proposal.libraries }),
    },
    mode: fix ? "fix" : "check",
    found,
  };
}

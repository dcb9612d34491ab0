import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { configure } from "../config/configure.ts";
import type { Observation } from "../findings/finding.ts";
import { choose } from "../pipeline/choose.ts";
import type { Outcome } from "../pipeline/outcome.ts";
import type { Transform } from "../transform/transform.ts";
import { listFiles } from "../project/list-files.ts";
import { Refusal } from "../project/refusal.ts";
import { locate } from "../project/root.ts";
import { Selection } from "../project/selection.ts";
import type { Subject } from "../report/report.ts";
import {
  type Definition,
  inOrderOfUse,
  planOldCode,
  newTargets,
  oldTargets,
} from "./definitions.ts";
import { type VerifierSettings, Verifier } from "./verifier.ts";
import { type Results, subjectOf } from "./findings.ts";
import { readSamples } from "./inputs/samples.ts";
import type { Limits } from "./runner.ts";
import { Side } from "./side.ts";
import { ppxInputs } from "./staging/compiler.ts";
import { copyCommit, copyFiles, resolveCommit, unversionedFiles } from "./staging/copy.ts";
import { linkPackages } from "./staging/packages.ts";
import { stage } from "./staging/stage.ts";
import type { Verdict } from "./verdict.ts";

export interface VerifyRequest {
  readonly cwd: string;
  readonly paths?: readonly string[];
  /** The git revision that holds the old code. */
  readonly against?: string | undefined;
  /** A folder of JSON, from `cwd`. */
  readonly samples?: string | undefined;
  /** The most inputs to generate for one definition. */
  readonly runs?: number | undefined;
  readonly seed?: number | undefined;
  readonly limits?: Limits;
  /** What the project was migrated with, in place of the built-in transforms. */
  readonly registry?: readonly Transform[];
  readonly onProgress?: (step: string) => void;
}

const DEFAULT_LIMITS: Limits = { call: 10_000, load: 60_000 };

/** Runs the old code and the new on the same inputs. All that it writes is in a temporary folder. */
export async function verifyProject(request: VerifyRequest): Promise<Subject> {
  const { cwd, against = "HEAD", runs = 2000, seed = 1, onProgress } = request;
  const location = locate(cwd, request.paths ?? []);
  const { root } = location;
  if (!location.inGit) {
    throw new Refusal(
      `${root} is not in a git repository, so there is no old code to compare with.`,
    );
  }
  const commit = resolveCommit(root, against);
  const samples = request.samples === undefined ? [] : readSamples(cwd, request.samples);
  const settings = await configure({ cwd, paths: request.paths });
  const registry = request.registry ?? (await import("../../transforms/registry.ts")).transforms;
  const selection = new Selection(location.named, settings.exclude);

  return withScratch(async (scratch, signal) => {
    const [before, after] = [join(scratch, "old"), join(scratch, "new")];
    onProgress?.(`Reading ${against}`);
    const paths = listFiles(location);
    copyCommit(root, commit, before);
    linkPackages(root, paths, before);
    const plan = await planOldCode(before, choose(registry, settings), (it) =>
      selection.includes(it),
    );
    const isChanged = (file: string): boolean => !isSameFile(join(before, file), join(root, file));
    const definitions = plan.definitions.filter(({ file }) => isChanged(file));
    const run = {
      root,
      files: plan.outcome.files,
      against,
      seed,
      untouched: plan.definitions.length - definitions.length,
      uses: plan.outcome.findings.filter((it) => it.rule === "use" && isChanged(it.file)).length,
      errors: errorsOf(plan.outcome, against).filter(({ file }) => file === "." || isChanged(file)),
    };
    if (definitions.length === 0) return subjectOf(run, undefined);

    onProgress?.("Building the old code and the new");
    const unversioned = unversionedFiles(root);
    copyFiles(root, unversioned, before);
    copyFiles(root, [...paths, ...unversioned], after);
    for (const copy of [before, after]) copyFiles(root, ppxInputs(root, paths), copy, () => true);
    linkPackages(root, paths, after);
    const stages = await Promise.all([
      stage(before, oldTargets(definitions), signal),
      stage(after, newTargets(definitions), signal),
    ]);
    const limits = request.limits ?? DEFAULT_LIMITS;
    const [old, current] = [new Side(stages[0], limits), new Side(stages[1], limits)];
    for (const side of [old, current]) signal.addEventListener("abort", () => side.close());
    const verifierSettings = { samples, runs, seed };
    return subjectOf(run, await verifyAll(definitions, old, current, verifierSettings, onProgress));
  });
}

async function verifyAll(
  definitions: readonly Definition[],
  old: Side,
  current: Side,
  verifierSettings: VerifierSettings,
  onProgress: VerifyRequest["onProgress"],
): Promise<Results> {
  const verifier = new Verifier(old, current, verifierSettings);
  const verdicts = new Map<Definition, Verdict>();
  for (const definition of inOrderOfUse(definitions)) {
    const { file, before } = definition;
    onProgress?.(
      `Running your code, ${verdicts.size + 1} of ${definitions.length}: ${file} ${before}`,
    );
    verdicts.set(definition, await verifier.verify(definition));
  }
  return { old: old.stage, new: current.stage, verdicts, broken: verifier.broken };
}

/** A definition in a file that could not be read is unknown, and silence would read as a pass. */
function errorsOf({ findings }: Outcome, against: string): Observation[] {
  return findings
    .filter(({ status }) => status === "error")
    .map(({ file, line, rule, message }) => ({
      file,
      offset: 0,
      rule,
      message: `In ${against}, at line ${line}: ${message}`,
    }));
}

function isSameFile(a: string, b: string): boolean {
  return existsSync(a) && existsSync(b) && readFileSync(a).equals(readFileSync(b));
}

/** The signal ends every child process, and the folder goes, however the work ends. */
async function withScratch<T>(
  work: (folder: string, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "recodec-verify-")));
  const controller = new AbortController();
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const cleanUp = (): void => {
    for (const name of signals) process.off(name, onSignal);
    controller.abort();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  const onSignal = (name: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, name);
  };
  for (const name of signals) process.on(name, onSignal);
  try {
    return await work(folder, controller.signal);
  } finally {
    cleanUp();
  }
}

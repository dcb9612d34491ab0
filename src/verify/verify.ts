import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { configure, type Request } from "../config/configure.ts";
import type { Observation } from "../findings/finding.ts";
import { choose } from "../pipeline/choose.ts";
import type { Outcome } from "../pipeline/outcome.ts";
import type { Transform } from "../transform/transform.ts";
import { type TargetName, targetNames } from "../project/project.ts";
import { targetsNamed } from "../targets/index.ts";
import type { Target } from "../targets/target.ts";
import { isSource, kindOf } from "../project/file-kinds.ts";
import { git } from "../project/git.ts";
import { listFiles } from "../project/list-files.ts";
import { Refusal } from "../project/refusal.ts";
import { locate } from "../project/root.ts";
import { Selection } from "../project/selection.ts";
import type { Subject } from "../report/report.ts";
import { type Change, type ComparisonSettings, compareChange } from "./comparison.ts";
import { planOldCode } from "./definitions.ts";
import { subjectOf } from "./findings.ts";
import { readSamples } from "./inputs/samples.ts";
import { Scratch } from "./scratch.ts";
import { copiesOf } from "./staging/copies.ts";
import { copyCommit, resolveCommit } from "./staging/copy.ts";
import { linkPackages } from "./staging/packages.ts";

/** What shows in a file that uses the runtime, also a copy of it. */
const RUNTIME = "recodec/codec|Recodec|C\\.decodeOrThrow";

export interface VerifyRequest extends Request, Omit<ComparisonSettings, "samples"> {
  /** The git revision that holds the old code. */
  readonly against?: string | undefined;
  /** A folder of JSON, from `cwd`. */
  readonly samples?: string | undefined;
  /** What the project was migrated with, in place of the built-in transforms. */
  readonly registry?: readonly Transform[];
}

/** Runs the old code and the new on the same inputs. All that it writes is in a temporary folder. */
export async function verifyProject(request: VerifyRequest): Promise<Subject> {
  const { cwd, against = "HEAD", seed = 1, onProgress } = request;
  const location = locate(cwd, request.paths ?? []);
  const { root } = location;
  if (!location.inGit) {
    throw new Refusal(
      `${root} is not in a git repository, so there is no old code to compare with.`,
    );
  }
  const commit = resolveCommit(root, against);
  const samples = request.samples === undefined ? [] : readSamples(cwd, request.samples);
  const settings = await configure(request);
  const registry = request.registry ?? (await import("../../transforms/registry.ts")).transforms;
  const selection = new Selection(location.named, settings.exclude);
  const isSelected = (path: string): boolean => selection.includes(path);

  return Scratch.around(async (scratch) => {
    onProgress?.(`Reading ${against}`);
    const paths = listFiles(location);
    const planned = join(scratch.folder, "plan");
    copyCommit(root, commit, planned);
    linkPackages(root, paths, planned);
    const chosen = choose(registry, settings);
    // One that runs only when named may have been, and then its codecs are in the work tree.
    const possible = registry.filter(
      (it) => it.optIn && !settings.only && !settings.skip?.includes(it.name),
    );
    const transforms = registry.filter((it) => chosen.includes(it) || possible.includes(it));
    const to = settings.to ?? targetsMovedTo(root, planned, paths.filter(isSelected));
    const isChanged = (file: string): boolean => !isSameFile(join(planned, file), join(root, file));
    // A definition in the named paths may have moved only because its callers elsewhere did.
    const whole = new Selection([{ path: "", isFolder: true }], settings.exclude);
    const wasEditable = (file: string): boolean =>
      isSelected(file) || (whole.includes(file) && isChanged(file));
    const plan = await planOldCode(planned, transforms, wasEditable, { ...settings, to });
    const isChosen = ({ transform }: { transform: string }): boolean =>
      !possible.some(({ name }) => name === transform);
    const migrations = plan.definitions.filter(
      (it) =>
        isSelected(it.file) &&
        (isChosen(it) || holds(join(root, it.file), `\\b${it.after.replace(/.*\./, "")}\\b`)),
    );
    const definitions = migrations.filter(({ file }) => isChanged(file));
    const rewritten = plan.outcome.rewrites.filter(
      ({ file, before }) => before && isSource(file) && isSelected(file) && isChanged(file),
    );
    // Another release, or a person, may have migrated what this plan leaves.
    const others = paths.filter(
      (it) =>
        isSource(it) &&
        isSelected(it) &&
        existsSync(join(planned, it)) &&
        isChanged(it) &&
        holds(join(root, it), RUNTIME),
    );
    const files = [
      ...new Set([...[...definitions, ...rewritten].map(({ file }) => file), ...others]),
    ];
    const run = {
      root,
      files: plan.outcome.files,
      against,
      seed,
      test: request.test,
      untouched: migrations.length - definitions.length,
      uses: plan.outcome.findings.filter(
        (it) => it.rule === "use" && isChosen(it) && isChanged(it.file),
      ).length,
      errors: errorsOf(plan.outcome, against).filter(({ file }) => file === "." || isChanged(file)),
    };
    if (files.length === 0)
      return subjectOf({ ...run, earlier: beforeLastMigration(root, commit) }, undefined);

    const change: Change = {
      copy: (folder, wanted) => copiesOf({ root, paths, commit }, folder, wanted),
      paths,
      definitions,
      files,
      isSelected,
      libraries: registry.flatMap(({ packages = [] }) => packages),
    };
    return subjectOf(
      run,
      await compareChange(scratch, scratch.folder, change, { ...request, samples }),
    );
  });
}

function holds(file: string, pattern: string): boolean {
  return existsSync(file) && new RegExp(pattern).test(readFileSync(file, "utf8"));
}

/** The parent of the latest commit, up to this one, that brought in a use of the runtime. */
function beforeLastMigration(root: string, commit: string): string | undefined {
  const [, parent] = git(root, ["log", "-1", "--format=%h %p", `-G${RUNTIME}`, commit, "--"]).split(
    /\s/,
  );
  return parent || undefined;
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

/** The targets that some file uses now and did not before, for a user who left out `--to`. */
function targetsMovedTo(root: string, old: string, paths: readonly string[]): TargetName[] {
  const changed = paths.filter(
    (it) => isSource(it) && existsSync(join(old, it)) && !isSameFile(join(old, it), join(root, it)),
  );
  const isUsed = (target: Target, folder: string, path: string): boolean =>
    kindOf(path)?.language === target.language &&
    existsSync(join(folder, path)) &&
    target.isUsedIn({
      path,
      language: target.language,
      text: readFileSync(join(folder, path), "utf8"),
      editable: false,
    });
  const stillOnRuntime = changed.some(
    (it) => holds(join(root, it), RUNTIME) && !holds(join(old, it), RUNTIME),
  );
  const moved = targetsNamed(targetNames).filter((target) =>
    changed.some((it) => isUsed(target, root, it) && !isUsed(target, old, it)),
  );
  return stillOnRuntime ? [] : moved.map(({ name }) => name);
}

function isSameFile(a: string, b: string): boolean {
  return existsSync(a) && existsSync(b) && readFileSync(a).equals(readFileSync(b));
}

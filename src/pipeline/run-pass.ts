import type { Observation } from "../findings/finding.ts";
import { rules } from "../findings/rules.ts";
import type { Ignores } from "../ignore/ignores.ts";
import { compilerFault, configOf } from "../languages/rescript/config.ts";
import { SyntaxFault } from "../languages/syntax-fault.ts";
import { type Edit, inTextOrder, offsetBefore, splice } from "../layout/edit.ts";
import { brokenLinks } from "../links/check.ts";
import type { BrokenLink, Revision } from "../links/link.ts";
import type { FileChange, Obstacle } from "../project/change.ts";
import type { Draft } from "../project/draft.ts";
import type { Project, SourceFile } from "../project/project.ts";
import { Refusal, causeOf } from "../project/refusal.ts";
import type { Ledger } from "./ledger.ts";
import { type Fault, syntaxFaults } from "./syntax-check.ts";
import { Withdrawals } from "./withdrawals.ts";
import type { Pass, PassContext, Plan } from "../transform/transform.ts";

/** A definition that has to stay, by its offset before the run. Without one, its whole file has to. */
export interface Withheld {
  readonly file: string;
  readonly offset: number | undefined;
  /** Without this, it failed verification. */
  readonly rule?: "not-exact";
  /** A clause that follows "stays, because". */
  readonly reason: string;
}

/** How the command line gets to answer Ctrl-C. */
export interface Interruption {
  /** Ends the process if it was asked to stop. `isWritten` says that the files have changed by now. */
  poll(isWritten?: boolean): Promise<void>;
  /** Runs work that never yields, and ends the process at once if it is asked to stop meanwhile. */
  during<T>(work: () => T): T;
}

export interface PassRun {
  readonly interruption?: Interruption | undefined;
  readonly withheld?: readonly Withheld[] | undefined;
  readonly transform: string;
  readonly pass: Pass;
  readonly ignores: Ignores;
  readonly draft: Draft;
  readonly ledger: Ledger;
}

class BadPlan extends Error {
  readonly file: string;
  readonly offset: number;

  constructor(file: string, offset: number, message: string) {
    super(message);
    this.file = file;
    this.offset = offset;
  }
}

/** Takes a pass's plan into the draft, less the changes that would break the program. */
export async function runPass(run: PassRun): Promise<void> {
  const { transform, draft, ledger } = run;
  const withdrawals = new Withdrawals();
  try {
    for (;;) {
      const planned = (): ReturnType<typeof planAroundFaults> => planAroundFaults(run, withdrawals);
      await run.interruption?.poll();
      const { plan, project } = run.interruption?.during(planned) ?? planned();
      const edits = editsByFile(plan);
      const outputs = Array.from(edits, ([path, fileEdits]) => outputOf(draft, path, fileEdits));
      const obstacles = await obstaclesTo(
        withObstacles(plan, run),
        { before: project, after: draft.snapshot(outputs), edits },
        outputs,
      );
      for (const [path, found] of obstacles) {
        const file = edits.has(path) ? draft.offer(path) : undefined;
        // A pass that edits a read-only file would make the same change for ever.
        if (file === undefined || withdrawals.frozen.has(path))
          throw new BadPlan(path, found[0]?.offset ?? 0, found[0]?.reason ?? "");
        withdrawals.withdraw(file, found);
      }
      if (obstacles.size > 0) continue;

      const observations = [...plan.observations, ...withdrawals.observations()];
      const reported = observations.filter((observation) => isReported(observation, run));
      ledger.accept(transform, { ...plan, observations: reported }, edits);
      for (const output of outputs) draft.replace(output);
      return;
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { file, offset } = error instanceof BadPlan ? error : { file: ".", offset: 0 };
    const message = `The ${transform} transform failed, so none of this step's edits were kept: ${causeOf(error)}.`;
    ledger.note(transform, { file, offset, rule: "transform-failed", message });
  }
}

/** The plan, with an obstacle in each piece that it rewrites and that is withheld. */
function withObstacles(plan: Plan, { withheld = [], ledger }: PassRun): Plan {
  const obstaclesIn = ({ file, edits }: FileChange): Obstacle[] =>
    withheld
      .filter((it) => it.file === file)
      .flatMap(({ offset, reason, ...cause }): Obstacle[] => {
        const rule = cause.rule ?? "failed-verification";
        if (offset === undefined) return [{ offset, rule, reason }];
        const before = (at: number): number => ledger.originalOffset(file, at);
        const migration = plan.migrations.find(
          (it) => it.file === file && before(it.offset) === offset,
        );
        // A caller that cannot reach the target is no migration, and is known by its edit.
        const edit =
          rule === "not-exact"
            ? edits.find(({ start, end }) => before(start) <= offset && offset <= before(end))
            : undefined;
        const at = migration?.offset ?? edit?.start;
        return at === undefined ? [] : [{ offset: at, rule, reason }];
      });
  const changes = plan.changes.map((it) =>
    it.edits.length > 0 ? { ...it, obstacles: [...(it.obstacles ?? []), ...obstaclesIn(it)] } : it,
  );
  return { ...plan, changes };
}

/** By file: the obstacles that the plan owns up to, a compiler that is too old, or else the links that it would break. */
async function obstaclesTo(
  plan: Plan,
  revision: Revision,
  outputs: readonly SourceFile[],
): Promise<Map<string, readonly Obstacle[]>> {
  const found = new Map<string, readonly Obstacle[]>();
  for (const { file, obstacles = [] } of plan.changes)
    if (obstacles.length > 0) found.set(file, obstacles);
  for (const { path, language } of outputs) {
    const reason = language === "rescript" && compilerFault(configOf(revision.before, path));
    if (reason) found.set(path, [{ offset: undefined, rule: "unsupported-version", reason }]);
  }
  if (found.size > 0) return found;
  for (const { file, offset, message } of await linksBrokenBy(revision, outputs)) {
    const reason = `after the rewrite ${message}`;
    found.set(file, [...(found.get(file) ?? []), { offset, rule: "broken-link", reason }]);
  }
  return found;
}

async function linksBrokenBy(
  revision: Revision,
  outputs: readonly SourceFile[],
): Promise<BrokenLink[]> {
  let faults: readonly Fault[];
  try {
    return await brokenLinks(revision);
  } catch (error) {
    faults = error instanceof SyntaxFault ? await syntaxFaults(outputs) : [];
    if (faults.length === 0) throw error;
  }
  return faults.map(({ file, offset, message }) => ({
    file,
    offset: offsetBefore(offset, revision.edits.get(file) ?? []),
    message: `${file} would not parse (${message})`,
  }));
}

/** Trees are cached by file, so planning again without a faulty file parses nothing twice. */
function planAroundFaults(
  run: PassRun,
  withdrawals: Withdrawals,
): { plan: Plan; project: Project } {
  const { transform, pass, ignores, draft, ledger } = run;
  const context: PassContext = {
    ignored: (file, offset) =>
      withdrawals.covers(file.path, offset) || ignores.covers(file, offset),
  };
  for (;;) {
    try {
      const project = draft.snapshot(withdrawals.frozen.values());
      return { plan: pass(project, context), project };
    } catch (error) {
      if (!(error instanceof SyntaxFault) || !draft.setAside(error.file)) throw error;
      const { file, offset, message } = error;
      if (draft.isEditable(file)) {
        ledger.note(transform, { file, offset, rule: "syntax-error", message });
      }
    }
  }
}

function isReported({ file, offset, rule }: Observation, { draft, ignores }: PassRun): boolean {
  if (!draft.isEditable(file)) return false;
  const source = rules[rule].status === "manual" ? draft.offer(file) : undefined;
  return source === undefined || !ignores.covers(source, offset);
}

function editsByFile({ changes }: Plan): Map<string, readonly Edit[]> {
  const byFile = new Map<string, readonly Edit[]>();
  for (const { file, edits } of changes) {
    if (edits.length > 0) byFile.set(file, inTextOrder([...(byFile.get(file) ?? []), ...edits]));
  }
  return byFile;
}

function outputOf(draft: Draft, path: string, edits: readonly Edit[]): SourceFile {
  const input = draft.offer(path);
  if (!input?.editable) throw new BadPlan(path, 0, "it edited a file that it may only read");
  try {
    return { ...input, text: splice(input.text, edits) };
  } catch (error) {
    throw new BadPlan(path, 0, causeOf(error));
  }
}

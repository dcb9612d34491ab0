import type { Observation } from "../findings/finding.ts";
import type { TargetName } from "../project/project.ts";
import { Refusal } from "../project/refusal.ts";
import { targetsNamed } from "../targets/index.ts";
import type { Inexact, Target, TargetPlan } from "../targets/target.ts";
import type { Plan } from "../transform/transform.ts";
import { type PassRun, type Withheld, runPass } from "./run-pass.ts";

type Run = Omit<PassRun, "transform" | "pass">;

/**
 * Moves all that is on recodec's runtime to the targets. Gives the legacy code that must be withheld
 * in another run, because this one took it as far as the runtime and no further.
 */
export async function runTargets(names: readonly TargetName[], run: Run): Promise<Withheld[]> {
  const stranded: Withheld[] = [];
  for (const target of targetsNamed(names)) {
    const edited = new Set(run.draft.edited.map(({ path }) => path));
    let found: Withheld[] = [];
    await runPass({
      ...run,
      withheld: run.withheld?.filter(({ rule }) => rule === undefined),
      transform: `to-${target.name}`,
      pass: (project, context) => {
        const plan = target.pass(project, {
          ...context,
          wasOnRuntime: (path) => wasOnRuntime(run, path),
        });
        for (const { file } of [...plan.changes, ...plan.inexact]) {
          const refusal = project.file(file)?.editable && target.refusal(project, file);
          if (refusal) throw new Refusal(`${file}: ${refusal} Nothing was written.`);
        }
        const isNew = (file: string): boolean => edited.has(file) && !wasOnRuntime(run, file);
        // Other code may be inexact only for the sake of a handler, and is planned again without it.
        const handlers = plan.inexact.filter((it) => it.holdsItsFile && isNew(it.file));
        found = (handlers.length > 0 ? handlers : plan.inexact).flatMap((it) =>
          toWithhold(it, isNew(it.file), run),
        );
        return withoutRepeats(plan, isNew, run);
      },
    });
    const stillOnRuntime = run.draft.edited.filter(
      ({ path, language, text }) =>
        language === target.language && usesRuntime(text) && !wasOnRuntime(run, path),
    );
    // Whatever else kept the target from a file, the user did not ask for our runtime in it.
    if (found.length === 0) found = stillOnRuntime.map(({ path }) => wholeFile(path, target));
    stranded.push(...found.flatMap((it) => escalated(it, run.withheld ?? [])));
  }
  return stranded;
}

function usesRuntime(text: string): boolean {
  return /\bRecodec|["'][^"'\n]*\b(?:recodec\/(?:codec|result|index)|(?:codec|result)\.[cm]js)/.test(
    text,
  );
}

function wasOnRuntime({ draft }: Run, path: string): boolean {
  return usesRuntime(draft.textBefore(path) ?? "");
}

function wholeFile(file: string, { name }: Target): Withheld {
  const reason = `it would need recodec's runtime beside ${name}`;
  return { file, offset: undefined, rule: "not-exact", reason };
}

function toWithhold(
  { file, offset, name, reason, holdsItsFile }: Inexact,
  isNew: boolean,
  run: Run,
): Withheld[] {
  const { ledger } = run;
  const rule = "not-exact";
  if (holdsItsFile && isNew) return [{ file, offset: undefined, rule, reason }];
  const origins = ledger.migrations.filter((it) => it.file === file && it.after === name);
  if (origins.length > 0) return origins.map((it) => ({ file, offset: it.offset, rule, reason }));
  return isNew ? [{ file, offset: ledger.originalOffset(file, offset), rule, reason }] : [];
}

/** If withholding a place did not help, its whole file has to stay. */
function escalated(next: Withheld, earlier: readonly Withheld[]): Withheld[] {
  const wasTried = (offset: number | undefined): boolean =>
    earlier.some((it) => it.file === next.file && it.offset === offset);
  if (wasTried(undefined)) return [];
  // What is left of a file may fail for the sake of the first cause, which is the one to name.
  const first = earlier.find((it) => it.file === next.file && it.rule === next.rule) ?? next;
  const isWhole = next.offset === undefined || wasTried(next.offset);
  return [isWhole ? { ...first, offset: undefined } : next];
}

/** What the transforms have said of a definition holds for the target's code too. */
function withoutRepeats(plan: TargetPlan, isNew: (file: string) => boolean, run: Run): Plan {
  const known = new Set(run.ledger.migrations.map(({ file, after }) => `${after} ${file}`));
  const findings = plan.inexact.map(({ file, offset, name, reason }): Observation => {
    const message = `${name ? `\`${name}\`` : "This code"} stays, because ${reason}.`;
    return { file, offset, rule: "not-exact", message };
  });
  const isRepeat = ({ file, rule }: Observation): boolean =>
    isNew(file) && (rule === "definition" || rule === "use");
  const wasUsed = plan.changes.some(({ file }) => wasOnRuntime(run, file));
  return {
    changes: plan.changes,
    observations: [...plan.observations.filter((it) => !isRepeat(it)), ...findings],
    migrations: plan.migrations.filter(
      (it) => !isNew(it.file) && !known.has(`${it.after} ${it.file}`),
    ),
    libraries: wasUsed ? plan.libraries : [],
  };
}

import type { Observation } from "../findings/finding.ts";
import { rules } from "../findings/rules.ts";
import type { Ignores } from "../ignore/ignores.ts";
import { SyntaxFault } from "../languages/syntax-fault.ts";
import { type Edit, inTextOrder, offsetBefore, splice } from "../layout/edit.ts";
import type { Draft } from "../project/draft.ts";
import type { SourceFile } from "../project/project.ts";
import { Refusal, causeOf } from "../project/refusal.ts";
import type { Ledger } from "./ledger.ts";
import { syntaxFaults } from "./syntax-check.ts";
import type { Pass, PassContext, Plan } from "../transform/transform.ts";

export interface PassRun {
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

/** Takes a pass's plan into the draft: all of it, or none of it and an `error` finding. */
export async function runPass(run: PassRun): Promise<void> {
  const { transform, draft, ledger } = run;
  try {
    const plan = planAroundFaults(run);
    const edits = editsByFile(plan);
    const outputs = Array.from(edits, ([path, fileEdits]) => outputOf(draft, path, fileEdits));
    const [fault] = await syntaxFaults(outputs);
    if (fault !== undefined) {
      const offset = offsetBefore(fault.offset, inTextOrder(edits.get(fault.file) ?? []));
      throw new BadPlan(fault.file, offset, `its output does not parse (${fault.message})`);
    }
    const observations = plan.observations.filter((observation) => isReported(observation, run));
    ledger.accept(transform, { ...plan, observations }, edits);
    for (const output of outputs) draft.replace(output);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { file, offset } = error instanceof BadPlan ? error : { file: ".", offset: 0 };
    const message = `The ${transform} transform failed, so none of this step's edits were kept: ${causeOf(error)}.`;
    ledger.note(transform, { file, offset, rule: "transform-failed", message });
  }
}

/** Trees are cached by file, so planning again without a faulty file parses nothing twice. */
function planAroundFaults({ transform, pass, ignores, draft, ledger }: PassRun): Plan {
  const context: PassContext = { ignored: (file, offset) => ignores.covers(file, offset) };
  for (;;) {
    try {
      return pass(draft.snapshot(), context);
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
    if (edits.length > 0) byFile.set(file, [...(byFile.get(file) ?? []), ...edits]);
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

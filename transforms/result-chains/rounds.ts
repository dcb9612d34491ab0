import type { Observation } from "../../src/findings/finding.ts";
import { SyntaxFault } from "../../src/languages/syntax-fault.ts";
import { inTextOrder, offsetBefore, splice, type Edit, type Range } from "../../src/layout/edit.ts";
import { emptyPlan, type PassContext, type Plan } from "../../src/transform/transform.ts";
import type { SourceFile } from "../../src/project/project.ts";

/** What becomes of one ladder. */
export interface Decision {
  /** Where each of its checks starts, from the outermost. */
  readonly checks: readonly number[];
  readonly message: string;
  /** Undefined for a ladder that stays. */
  readonly rewrite?: Rewrite;
}

export interface Rewrite {
  readonly edit: Edit;
  /** The code that the decision rests on. No other rewrite of the same round may touch it. */
  readonly footprint: Range;
}

interface Decisions {
  stays(reason: string): Decision;
  became(form: string, edit: Edit, footprint?: Range): Decision;
}

/** The two things that can become of a ladder. `count` includes the checks that are no level of it. */
export function decisionsOn(checks: readonly number[], count = checks.length): Decisions {
  return {
    stays: (reason) => ({
      checks,
      message: `${count} nested checks stay: ${reason}.`,
    }),
    became: (form, edit, footprint = edit) => ({
      checks,
      message: `${count} nested checks became ${form}.`,
      rewrite: { edit, footprint },
    }),
  };
}

export type Decide = (file: SourceFile) => Decision[];

/**
 * Flattens each file until no ladder is left that can be. Ladders hold other ladders and share
 * scopes, so each round takes the innermost ones and the next reads the file afresh.
 */
export function flattenAll(
  files: readonly SourceFile[],
  decide: Decide,
  context: PassContext,
): Plan {
  const results = files.map((file) => ({ file, ...flatten(file, decide, context) }));
  return {
    ...emptyPlan,
    changes: results
      .filter(({ file, text }) => text !== file.text)
      .map(({ file, text }) => ({
        file: file.path,
        edits: [{ start: 0, end: file.text.length, text }],
      })),
    observations: results.flatMap((it) => it.observations),
  };
}

function flatten(
  original: SourceFile,
  decide: Decide,
  context: PassContext,
): { text: string; observations: Observation[] } {
  const observations: Observation[] = [];
  const rounds: Edit[][] = [];
  const report = ({ checks: [first = 0], message, rewrite }: Decision): void => {
    const offset = rounds.reduceRight((at, edits) => offsetBefore(at, edits), first);
    const rule = rewrite ? "ladder" : "kept-ladder";
    observations.push({ file: original.path, offset, rule, message });
  };
  for (let file = original; ;) {
    const decisions = (file === original ? decide(file) : decideAgain(file, decide)).filter(
      ({ checks }) => !checks.some((offset) => context.ignored(file, offset)),
    );
    const chosen = innermost(decisions);
    if (chosen.length === 0) {
      decisions.forEach(report);
      return { text: file.text, observations };
    }
    chosen.forEach(report);
    const edits = inTextOrder(chosen.map((it) => it.rewrite.edit));
    rounds.push(edits);
    file = { ...file, text: splice(file.text, edits) };
  }
}

/** A syntax error in a later round is this transform's fault, and not the file's. */
function decideAgain(file: SourceFile, decide: Decide): Decision[] {
  try {
    return decide(file);
  } catch (error) {
    if (!(error instanceof SyntaxFault) || error.file !== file.path) throw error;
    throw new Error(`its output for ${file.path} does not parse`, { cause: error });
  }
}

function innermost(decisions: readonly Decision[]): Required<Decision>[] {
  const size = ({ rewrite: { footprint } }: Required<Decision>): number =>
    footprint.end - footprint.start;
  const chosen: Required<Decision>[] = [];
  const candidates = decisions.flatMap(({ rewrite, ...it }) => (rewrite ? { ...it, rewrite } : []));
  for (const candidate of candidates.sort((a, b) => size(a) - size(b))) {
    const { start, end } = candidate.rewrite.footprint;
    if (
      chosen.every(({ rewrite: { footprint } }) => footprint.end <= start || end <= footprint.start)
    ) {
      chosen.push(candidate);
    }
  }
  return chosen;
}

/**
 * Decides on nodes, given parents first. A level of a ladder that is rewritten starts no ladder of its
 * own. Below a level that stays the rest may still be flattened, but is not reported again.
 */
export function outermostFirst<Node>(
  nodes: readonly Node[],
  startOf: (node: Node) => number,
  decide: (node: Node) => Decision | undefined,
): Decision[] {
  const above = new Map<number, Decision>();
  return nodes.flatMap((node) => {
    const outer = above.get(startOf(node));
    const decision = outer?.rewrite ? undefined : decide(node);
    if (!decision || (outer && !decision.rewrite)) return [];
    for (const offset of decision.checks) above.set(offset, decision);
    return [decision];
  });
}

import type { Observation } from "../../src/findings/finding.ts";
import { SyntaxFault } from "../../src/languages/syntax-fault.ts";
import { inTextOrder, offsetBefore, splice, type Edit, type Range } from "../../src/layout/edit.ts";
import { emptyPlan, type PassContext, type Plan } from "../../src/transform/transform.ts";
import type { SourceFile } from "../../src/project/project.ts";

/** What becomes of one ladder. */
export interface Verdict {
  /** Where each of its checks starts, from the outermost. */
  readonly checks: readonly number[];
  readonly message: string;
  /** Undefined for a ladder that stays. */
  readonly rewrite?: Rewrite;
}

export interface Rewrite {
  readonly edit: Edit;
  /** The code that it was judged against. No other rewrite of the same round may touch it. */
  readonly ground: Range;
}

export type Judge = (file: SourceFile) => Verdict[];

/**
 * Flattens each file until no ladder is left that can be. Ladders hold other ladders and share
 * scopes, so each round takes the innermost ones and the next reads the file afresh.
 */
export function flattenAll(files: readonly SourceFile[], judge: Judge, context: PassContext): Plan {
  const results = files.map((file) => ({ file, ...flatten(file, judge, context) }));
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
  judge: Judge,
  context: PassContext,
): { text: string; observations: Observation[] } {
  const observations: Observation[] = [];
  const rounds: Edit[][] = [];
  const report = ({ checks: [first = 0], message, rewrite }: Verdict): void => {
    const offset = rounds.reduceRight((at, edits) => offsetBefore(at, edits), first);
    const rule = rewrite ? "ladder" : "kept-ladder";
    observations.push({ file: original.path, offset, rule, message });
  };
  for (let file = original; ;) {
    const verdicts = (file === original ? judge(file) : judgeAgain(file, judge)).filter(
      ({ checks }) => !checks.some((offset) => context.ignored(file, offset)),
    );
    const chosen = innermost(verdicts);
    if (chosen.length === 0) {
      verdicts.forEach(report);
      return { text: file.text, observations };
    }
    chosen.forEach(report);
    const edits = inTextOrder(chosen.map((it) => it.rewrite.edit));
    rounds.push(edits);
    file = { ...file, text: splice(file.text, edits) };
  }
}

/** A syntax error in a later round is this transform's fault, and not the file's. */
function judgeAgain(file: SourceFile, judge: Judge): Verdict[] {
  try {
    return judge(file);
  } catch (error) {
    if (!(error instanceof SyntaxFault) || error.file !== file.path) throw error;
    throw new Error(`its output for ${file.path} does not parse`, { cause: error });
  }
}

function innermost(verdicts: readonly Verdict[]): Required<Verdict>[] {
  const size = ({ rewrite: { ground } }: Required<Verdict>): number => ground.end - ground.start;
  const chosen: Required<Verdict>[] = [];
  const candidates = verdicts.flatMap(({ rewrite, ...it }) => (rewrite ? { ...it, rewrite } : []));
  for (const candidate of candidates.sort((a, b) => size(a) - size(b))) {
    const { start, end } = candidate.rewrite.ground;
    if (chosen.every(({ rewrite: { ground } }) => ground.end <= start || end <= ground.start)) {
      chosen.push(candidate);
    }
  }
  return chosen;
}

/**
 * Judges nodes, given parents first. A level of a ladder that is rewritten starts no ladder of its
 * own. Below a level that stays the rest may still be flattened, but is not reported again.
 */
export function outermostFirst<Node>(
  nodes: readonly Node[],
  startOf: (node: Node) => number,
  judge: (node: Node) => Verdict | undefined,
): Verdict[] {
  const above = new Map<number, Verdict>();
  return nodes.flatMap((node) => {
    const outer = above.get(startOf(node));
    const verdict = outer?.rewrite ? undefined : judge(node);
    if (!verdict || (outer && !verdict.rewrite)) return [];
    for (const offset of verdict.checks) above.set(offset, verdict);
    return [verdict];
  });
}

import { batchesOf } from "./batches.ts";
import type { BrokenLink, Revision } from "./link.ts";
import { Comparison, editedIn } from "./rescript/comparison.ts";
import { MemberChanges } from "./rescript/member-changes.ts";
import { brokenReferences, mayRefer } from "./rescript/references.ts";
import { brokenSignatures, clashes, mayClash, maySeal } from "./rescript/signatures.ts";
import { brokenStatements } from "./rescript/statements.ts";

/** Each check, and the files that it looks at besides the edited ones. */
const checks = [
  { check: brokenStatements, others: () => [] },
  { check: brokenReferences, others: mayRefer },
  { check: brokenSignatures, others: maySeal },
  { check: clashes, others: mayClash },
];

/** What a pass's edits would break in the project's ReScript. */
export function brokenReScriptLinks(revision: Revision): BrokenLink[] {
  const members = new MemberChanges();
  const inBatches = (
    files: Iterable<string>,
    step: (it: Comparison, paths: readonly string[]) => void,
  ): void => {
    for (const { paths, after } of batchesOf(
      revision,
      Array.from(files, (it) => [it]),
    ))
      step(new Comparison({ ...revision, after }, members), paths);
  };
  const edited = editedIn(revision);
  inBatches(edited, (comparison, paths) => members.add(comparison, paths));

  const tasks = checks.map(({ check, others }) => {
    const paths = others(revision.after, members).map((it) => it.path);
    const broken: BrokenLink[] = [];
    return { check, files: new Set([...edited, ...paths.sort()]), broken };
  });
  inBatches(new Set(tasks.flatMap(({ files }) => [...files])), (comparison, paths) => {
    for (const { check, files, broken } of tasks)
      broken.push(
        ...check(
          comparison,
          paths.filter((it) => files.has(it)),
        ),
      );
  });
  return tasks.flatMap((it) => it.broken);
}

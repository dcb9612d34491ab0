import { SyntaxFault } from "../../src/languages/syntax-fault.ts";
import { inTextOrder, splice } from "../../src/layout/edit.ts";
import type { BrokenLink, Revision } from "../../src/links/link.ts";
import type { FileChange } from "../../src/project/change.ts";
import type { Project, SourceFile } from "../../src/project/project.ts";

/** What a check says of some changes when it takes all files at once, and when it takes one at a time. */
export function wholeAndInBatches(
  check: (revision: Revision) => BrokenLink[],
  before: Project,
  changes: readonly FileChange[],
): [string[], string[]] {
  const edits = new Map(
    changes.filter((it) => it.edits.length > 0).map((it) => [it.file, inTextOrder(it.edits)]),
  );
  const outputs = new Map<string, SourceFile>();
  for (const [path, own] of edits)
    outputs.set(path, { ...before.file(path)!, text: splice(before.read(path)!, own) });
  const after: Project = {
    ...before,
    file: (path) => outputs.get(path) ?? before.file(path),
    read: (path) => outputs.get(path)?.text ?? before.read(path),
    search: (language, pattern) =>
      before
        .search(language, /^/)
        .map((it) => outputs.get(it.path) ?? it)
        .filter((it) => it.text.search(pattern) !== -1),
  };
  const said = (batchSize: number): string[] => {
    try {
      const links = check({ before, after, edits, batchSize });
      return [...new Set(links.map((it) => JSON.stringify(it)))].sort();
    } catch (error) {
      if (error instanceof SyntaxFault) return [error.message];
      throw error;
    }
  };
  return [said(Infinity), said(1)];
}

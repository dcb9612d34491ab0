import { parseReScript } from "../../languages/rescript/parse.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { is, walk } from "../../languages/rescript/tree.ts";
import type { SourceFile } from "../../project/project.ts";
import type { BrokenLink } from "../link.ts";
import type { Comparison } from "./comparison.ts";

/**
 * The statements whose first and last characters stay, but that no longer start and end there. Line
 * ends part ReScript's statements, so new text can join the one before it or swallow the one after.
 */
export function brokenStatements(comparison: Comparison, paths: readonly string[]): BrokenLink[] {
  return comparison.versionsOf(paths).flatMap(({ before, after }) => {
    const { path } = before;
    const changes = comparison.changesIn(path);
    const ends = new Map(statementsOf(after, true).map((it) => [`${it.start} ${it.end}`, it]));
    const moved = (offset: number): number => {
      const last = changes.findLast((it) => it.before.end <= offset);
      return last ? offset - last.before.end + last.after.end : offset;
    };
    return statementsOf(before, false).flatMap((old) => {
      const edges = [old.start, old.end - 1];
      if (edges.some((start) => comparison.changeAt("before", path, { start, end: start + 1 })))
        return [];
      const range = { start: moved(old.start), end: moved(old.end - 1) + 1 };
      const now = ends.get(`${range.start} ${range.end}`);
      if (now && (now.kind === old.kind || comparison.changeAt("before", path, old))) return [];
      const fault = "the statement at {place} would not start and end where it does";
      return comparison.blame(undefined, after, range, fault);
    });
  });
}

/** The body of a `switch` case is a block only while it has several statements. */
function statementsOf(file: SourceFile, withCaseBodies: boolean): Node[] {
  const statements: Node[] = [];
  walk(parseReScript(file), (node) => {
    const { parent } = node;
    const isItem =
      is(parent, "file", "structure", "signature", "block") && node.kind !== "attribute";
    if (isItem || (withCaseBodies && is(parent, "case") && parent.body === node))
      statements.push(node);
  });
  return statements;
}

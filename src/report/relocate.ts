import { hunksOf, readable, type DiffLine } from "./diff.ts";
import { type Subject } from "./report.ts";

interface Position {
  readonly line: number;
  readonly column?: number;
}

/**
 * The run as seen from the files that it wrote. A finding is placed in the file before the run, but
 * someone who clicks on it in a terminal opens the file as it is now.
 */
export function relocated(subject: Subject): Subject {
  const rewrites = new Map(subject.rewrites.map((rewrite) => [rewrite.file, rewrite]));
  const diffs = new Map<string, DiffLine[]>();
  const moved = (file: string, line: number): Position => {
    const rewrite = rewrites.get(file);
    if (rewrite && !diffs.has(file))
      diffs.set(
        file,
        hunksOf(rewrite).flatMap((hunk) => hunk.lines),
      );
    return relocate(line, diffs.get(file) ?? []);
  };
  return {
    ...subject,
    findings: subject.findings.map((it) => ({ ...it, ...moved(it.file, it.line) })),
    libraries: subject.libraries?.map((library) => ({
      ...library,
      heldBy: library.heldBy.map((it) =>
        it.line === undefined ? it : { ...it, line: moved(it.file, it.line).line },
      ),
    })),
    textBefore(file) {
      const rewrite = rewrites.get(file);
      return rewrite ? readable(rewrite.after) : subject.textBefore(file);
    },
  };
}

function relocate(line: number, lines: readonly DiffLine[]): Position {
  const nearest = lines.findLast(({ sign, before }) => sign !== "+" && before <= line);
  if (!nearest) return { line };
  // A line that is gone leads to the start of what took its place.
  if (nearest.sign === "-") return { line: nearest.after, column: 1 };
  return { line: line + nearest.after - nearest.before };
}

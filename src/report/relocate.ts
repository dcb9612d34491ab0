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
  const withPlacesMoved = (message: string): string =>
    message.replace(/([^\s`(]+):(\d+)\b/g, (place, file: string, line: string) =>
      rewrites.has(file) ? `${file}:${moved(file, Number(line)).line}` : place,
    );
  return {
    ...subject,
    findings: subject.findings.map((it) => ({
      ...it,
      ...moved(it.file, it.line),
      // Those places are in the old code.
      message: it.rule === "partly-verified" ? it.message : withPlacesMoved(it.message),
    })),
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
  const index = lines.findLastIndex(({ sign, before }) => sign !== "+" && before <= line);
  const nearest = lines[index];
  if (!nearest) return { line };
  if (nearest.sign !== "-") return { line: line + nearest.after - nearest.before };
  return { line: (successorOf(index, lines) ?? nearest).after, column: 1 };
}

/** Of the lines that took a removed line's place, the first that has the most of its words. */
function successorOf(index: number, lines: readonly DiffLine[]): DiffLine | undefined {
  const wordsAt = (it: DiffLine | undefined): Set<string> => new Set(it?.text.match(/\w+/g));
  const old = wordsAt(lines[index]);
  const end = lines.findIndex(({ sign }, at) => at > index && sign === " ");
  let best: { line: DiffLine; shared: number } | undefined;
  for (const line of lines.slice(index, end === -1 ? undefined : end)) {
    const shared = line.sign === "+" ? [...wordsAt(line)].filter((it) => old.has(it)).length : 0;
    if (shared > (best?.shared ?? 0)) best = { line, shared };
  }
  return best?.line;
}

import type { Finding } from "../findings/finding.ts";
import { hunksOf, readable, type DiffLine } from "./diff.ts";
import { groupBy, type Subject } from "./report.ts";

/**
 * The run as seen from the files that it wrote. A finding is placed in the file before the run, but
 * someone who clicks on it in a terminal opens the file as it is now.
 */
export function relocated(subject: Subject): Subject {
  const rewrites = new Map(subject.rewrites.map((rewrite) => [rewrite.file, rewrite]));
  return {
    ...subject,
    findings: [...groupBy(subject.findings, ({ file }) => file)].flatMap(([file, findings]) => {
      const rewrite = rewrites.get(file);
      if (!rewrite) return findings;
      const lines = hunksOf(rewrite).flatMap((hunk) => hunk.lines);
      return findings.map((finding) => relocate(finding, lines));
    }),
    textBefore(file) {
      const rewrite = rewrites.get(file);
      return rewrite ? readable(rewrite.after) : subject.textBefore(file);
    },
  };
}

function relocate(finding: Finding, lines: readonly DiffLine[]): Finding {
  const nearest = lines.findLast(({ sign, before }) => sign !== "+" && before <= finding.line);
  if (!nearest) return finding;
  // A line that is gone leads to the start of what took its place.
  if (nearest.sign === "-") return { ...finding, line: nearest.after, column: 1 };
  return { ...finding, line: finding.line + nearest.after - nearest.before };
}

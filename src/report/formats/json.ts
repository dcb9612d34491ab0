import type { Finding } from "../../findings/finding.ts";
import type { LibraryStatus } from "../../pipeline/outcome.ts";
import { rewritten, summarise, type Rewritten, type Subject, type Summary } from "../report.ts";

export interface JsonReport {
  readonly version: 1;
  readonly summary: Summary;
  readonly findings: readonly Finding[];
  /** This and `rewritten` are absent under `verify`, and in reports of earlier releases. */
  readonly libraries?: readonly LibraryStatus[];
  readonly rewritten?: Rewritten;
}

export function jsonReport(subject: Subject): JsonReport {
  const { libraries } = subject;
  return {
    version: 1,
    summary: { ...summarise(subject), ...subject.counts },
    // Field by field: scripts depend on this shape, so nothing may slip in.
    findings: subject.findings.map(
      ({ file, line, column, transform, rule, status, message, form }) => ({
        file,
        line,
        column,
        transform,
        rule,
        status,
        message,
        ...(form && { form }),
      }),
    ),
    ...(libraries && { libraries, rewritten: rewritten(subject.findings) }),
  };
}

export function json(subject: Subject): string {
  return `${JSON.stringify(jsonReport(subject), null, 2)}\n`;
}

import type { Finding } from "../../findings/finding.ts";
import { summarise, type Subject, type Summary } from "../report.ts";

export interface JsonReport {
  readonly version: 1;
  readonly summary: Summary;
  readonly findings: readonly Finding[];
}

export function jsonReport(subject: Subject): JsonReport {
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
  };
}

export function json(subject: Subject): string {
  return `${JSON.stringify(jsonReport(subject), null, 2)}\n`;
}

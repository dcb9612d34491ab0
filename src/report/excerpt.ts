import type { Finding } from "../findings/finding.ts";
import type { Subject } from "./report.ts";

const LENGTH = 120;

/** The code at a finding, up to the end of its line. It names the finding wherever that line moves. */
export function excerpt(subject: Pick<Subject, "textBefore">, finding: Finding): string {
  const line = subject.textBefore(finding.file)?.split("\n", finding.line)[finding.line - 1] ?? "";
  return line.slice(finding.column - 1, finding.column - 1 + LENGTH).trim();
}

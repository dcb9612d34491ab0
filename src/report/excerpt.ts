import type { Finding } from "../findings/finding.ts";
import type { Subject } from "./report.ts";

const LENGTH = 120;

let latest = { text: "", lines: [""] };

/** Findings come file by file, so remembering one file spares splitting it for each of them. */
export function linesOf(text: string): readonly string[] {
  if (text !== latest.text) latest = { text, lines: text.replace(/\r?\n$/, "").split(/\r?\n/) };
  return latest.lines;
}

/** The code at a finding, up to the end of its line. It names the finding wherever that line moves. */
export function excerpt(subject: Pick<Subject, "textBefore">, finding: Finding): string {
  const line = linesOf(subject.textBefore(finding.file) ?? "")[finding.line - 1] ?? "";
  return line.slice(finding.column - 1, finding.column - 1 + LENGTH).trim();
}

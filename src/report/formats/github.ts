import type { Finding } from "../../findings/finding.ts";
import { holdLines, libraryLeads } from "../libraries.ts";
import { openFindings, severity, type Mode, type Subject } from "../report.ts";
import { visible } from "../visible.ts";
import { advice, conclusion } from "../wording.ts";

const COMMANDS = { error: "error", warning: "warning", note: "notice" };

/** Workflow commands of GitHub Actions. It shows only the first few, so the urgent ones lead. */
export function github(subject: Subject, mode: Mode): string {
  const libraries = libraryLeads(subject, mode).flatMap((it) => [it.sentence, ...holdLines(it)]);
  return [
    ...openFindings(subject, mode).map((finding) => annotation(finding, mode)),
    // The prefix keeps a sentence from being read as a command.
    ...[...libraries, ...conclusion(subject, mode)].map(
      (line) => `recodec: ${visible(line).replaceAll("##[", "## [")}`,
    ),
  ]
    .map((line) => `${line}\n`)
    .join("");
}

function annotation(finding: Finding, mode: Mode): string {
  const { file, line, column, transform, rule, message } = finding;
  const title = escapeProperty(`recodec ${transform}/${rule}`);
  const properties = `file=${escapeProperty(file)},line=${line},col=${column},title=${title}`;
  const body = escapeData(`${message}\n${advice(finding, mode)}`);
  return `::${COMMANDS[severity(finding, mode)]} ${properties}::${body}`;
}

function escapeData(text: string): string {
  return visible(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

import type { Finding } from "../../findings/finding.ts";
import { rules } from "../../findings/rules.ts";
import type { Rewrite } from "../../pipeline/outcome.ts";
import { header, hunksOf } from "../diff.ts";
import { libraryLeads, type LibraryLead } from "../libraries.ts";
import { code, fenced, prose } from "../markdown-text.ts";
import { progressByTransform, progressColumns } from "../progress.ts";
import { groupBy, withStatus, type Mode, type Subject } from "../report.ts";
import { conclusion, label, place, titles } from "../wording.ts";

/** GitHub refuses a comment of over 65,536 characters. The rest is room for the closing lines. */
const BUDGET = 64_000;

/** A heading or a fold, and the items under it, of which as many are shown as fit. */
interface Section {
  readonly open: string;
  readonly items: readonly string[];
  readonly close: string;
}

export function markdown(subject: Subject, mode: Mode): string {
  const { findings, rewrites } = subject;
  const libraries = libraryLeads(subject, mode).map(library).join("");
  let page = `## ${titles[mode]}\n\n${libraries}${conclusion(subject, mode).map(prose).join(" ")}\n`;
  // Its table would leave out all that was not verified.
  if (mode !== "verify") page += progressTable(findings, mode);

  const sections: Section[] = [
    ...byRule(withStatus(findings, "error", "manual"), mode, (title) => [`### ${title}`, ""]),
    ...(mode === "check" ? fixable(withStatus(findings, "migrated")) : []),
    ...byRule(withStatus(findings, "notice"), mode, fold),
    ...(rewrites.length > 0 ? [diffs(rewrites)] : []),
  ];
  let omitted = 0;
  for (const { open, items, close } of sections) {
    let body = "";
    for (const item of items) {
      if (page.length + open.length + body.length + item.length > BUDGET) omitted++;
      else body += item;
    }
    if (body !== "") page += `\n${open}\n\n${body}${close}`;
  }
  if (omitted > 0) page += `\n${omitted} more did not fit. \`--format html\` shows everything.\n`;
  return page;
}

function library({ sentence, holds, rest }: LibraryLead): string {
  const items = holds.map(({ place, message }) => `- ${code(place)} ${prose(message)}\n`);
  if (rest) items.push(`- ${prose(rest)}\n`);
  return `### ${prose(sentence)}\n\n${items.length > 0 ? `${items.join("")}\n` : ""}`;
}

function progressTable(findings: readonly Finding[], mode: Mode): string {
  const columns = progressColumns(findings, mode);
  const rows = progressByTransform(findings).map((row) => [
    code(row.name),
    ...columns.map(({ key }) => row[key]),
  ]);
  const head = [
    ["transform", ...columns.map(({ title }) => title)],
    ["---", ...columns.map(() => "--:")],
  ];
  const lines = [...head, ...rows].map((cells) => `| ${cells.join(" | ")} |\n`);
  return rows.length === 0 ? "" : `\n${lines.join("")}`;
}

function fold(title: string): [open: string, close: string] {
  return [`<details><summary>${title}</summary>`, "\n</details>\n"];
}

function byRule(findings: readonly Finding[], mode: Mode, frame: typeof fold): Section[] {
  return [...groupBy(findings, ({ rule }) => rule)].map(([name, group]) => {
    const { status, summary, advice } = rules[name];
    const [open, close] = frame(`${label(status, mode)}: ${name} (${group.length})`);
    return { open: `${open}\n\n${prose(`${summary} ${advice}`)}`, items: group.map(item), close };
  });
}

function fixable(findings: readonly Finding[]): Section[] {
  return [{ open: `### fixable (${findings.length})`, items: findings.map(item), close: "" }];
}

function item(finding: Finding): string {
  return `- ${code(place(finding))} ${prose(finding.message)}\n`;
}

function diffs(rewrites: readonly Rewrite[]): Section {
  const [open, close] = fold(`changes (${rewrites.length})`);
  const items = rewrites.map((rewrite) => {
    const lines = hunksOf(rewrite).flatMap((hunk) => [
      header(hunk),
      ...hunk.lines.map(({ sign, text }) => sign + text),
    ]);
    return `${code(rewrite.file)}\n\n${fenced("diff", lines)}\n\n`;
  });
  return { open, items, close };
}

import type { Finding } from "../../findings/finding.ts";
import { rules } from "../../findings/rules.ts";
import type { Rewrite } from "../../pipeline/outcome.ts";
import { header, hunksOf } from "../diff.ts";
import { code, fenced, prose } from "../markdown-text.ts";
import { progressByTransform } from "../progress.ts";
import { groupBy, withStatus, type Mode, type Subject } from "../report.ts";
import { conclusion, label, percentMigrated, place, titles } from "../wording.ts";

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
  let page = `## ${titles[mode]}\n\n${conclusion(subject, mode).map(prose).join(" ")}\n`;
  // Its share would leave out all that was not verified.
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

function progressTable(findings: readonly Finding[], mode: Mode): string {
  const rows = progressByTransform(findings).map(
    (row) => `| ${code(row.name)} | ${row.migrated} | ${row.manual} | ${percentMigrated(row)}% |\n`,
  );
  const head = `| transform | ${label("migrated", mode)} | ${label("manual", mode)} | share |`;
  return rows.length === 0 ? "" : `\n${head}\n| --- | --: | --: | --: |\n${rows.join("")}`;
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

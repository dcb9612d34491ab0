import picocolors from "picocolors";
import type { Finding } from "../../findings/finding.ts";
import { rules, type RuleName } from "../../findings/rules.ts";
import type { Rewrite } from "../../pipeline/outcome.ts";
import { header, hunksOf } from "../diff.ts";
import { codeFrame } from "../frame.ts";
import { holdLines, libraryLeads } from "../libraries.ts";
import { relocated } from "../relocate.ts";
import { groupBy, severity, withStatus, type Mode, type Subject } from "../report.ts";
import { visible } from "../visible.ts";
import { advice, conclusion, label, place } from "../wording.ts";

type Palette = ReturnType<typeof picocolors.createColors>;

const NOTICES_SHOWN = 3;

/** What needs a person comes last, next to the summary, where the terminal stops scrolling. */
export function text(run: Subject, mode: Mode, color: boolean): string {
  const wrote = mode === "migrate" || mode === "fix";
  const subject = wrote ? relocated(run) : run;
  const paint = picocolors.createColors(color);
  const { findings, rewrites } = subject;
  const notices = groupBy(withStatus(findings, "notice"), ({ rule }) => rule);
  const framed = [
    ...(mode === "check" ? withStatus(findings, "migrated") : []),
    ...withStatus(findings, "manual", "error"),
  ];
  const [headline = "", ...steps] = conclusion(subject, mode).map(visible);

  const blocks = [
    ...(mode === "dry-run" ? rewrites.map((rewrite) => diff(rewrite, paint)) : []),
    wrote ? rewrites.map((rewrite) => written(rewrite, paint)) : [],
    ...[...notices].map(([rule, group]) => noticeGroup(rule, group, mode, paint)),
    ...framed.map((finding) => detail(finding, subject, mode, paint)),
    libraryLeads(subject, mode).flatMap((library) => [
      paint.bold((library.isGone ? paint.green : paint.yellow)(visible(library.sentence))),
      ...holdLines(library),
    ]),
    [paint.bold(headline), ...steps],
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

function diff(rewrite: Rewrite, paint: Palette): string[] {
  const file = visible(rewrite.file);
  const colours = { "+": paint.green, "-": paint.red, " ": String };
  return [
    paint.bold(`--- ${rewrite.before ? `a/${file}` : "/dev/null"}`),
    paint.bold(`+++ b/${file}`),
    ...hunksOf(rewrite).flatMap((hunk) => [
      paint.cyan(header(hunk)),
      ...hunk.lines.map((line) => colours[line.sign](line.sign + visible(line.text))),
    ]),
  ];
}

function written({ file, before }: Rewrite, paint: Palette): string {
  return `${paint.green(before ? "changed" : "created")} ${visible(file)}`;
}

function noticeGroup(rule: RuleName, group: Finding[], mode: Mode, paint: Palette): string[] {
  // What `verify` could not verify must not hide in a count.
  const shown = mode === "verify" ? group : group.slice(0, NOTICES_SHOWN);
  const hidden = group.length - shown.length;
  const times = group.length > 1 ? ` (${group.length} times)` : "";
  return [
    `${paint.cyan(label("notice", mode))} ${paint.bold(rule)}${times}: ${rules[rule].summary}`,
    ...shown.map((finding) => `  at ${visible(`${place(finding)}: ${finding.message}`)}`),
    ...(hidden > 0 ? [paint.dim(`  and ${hidden} more, which \`--format json\` lists`)] : []),
    paint.dim(`  ${rules[rule].advice}`),
  ];
}

function detail(finding: Finding, subject: Subject, mode: Mode, paint: Palette): string[] {
  const colour = severity(finding, mode) === "error" ? paint.red : paint.yellow;
  const frame = codeFrame(subject.textBefore(finding.file), finding);
  return [
    `${colour(label(finding.status, mode))} ${paint.bold(visible(place(finding)))}: ` +
      `${visible(finding.message)} ${paint.dim(`[${finding.rule}]`)}`,
    ...frame.map((line) => `  ${/^ +\d/.test(line) ? paint.dim(line) : line}`),
    paint.dim(`  ${advice(finding, mode)}`),
  ];
}

import type { Finding } from "../../findings/finding.ts";
import { rules, type Status } from "../../findings/rules.ts";
import { progressByFolder, progressByTransform, type Progress } from "../progress.ts";
import { groupBy, summarise, withStatus, type Mode, type Subject } from "../report.ts";
import { conclusion, label, labelFor, percentMigrated } from "../wording.ts";
import { markup, sentence, type Markup } from "./markup.ts";

/** The top of the page: counts and names, and no source code. */
export function overview(subject: Subject, mode: Mode): Markup {
  const { findings } = subject;
  const summary = summarise(subject);
  const [headline = "", ...steps] = conclusion(subject, mode);
  const tile = (status: Status, amount: number): Markup => markup`
<button class="tile ${amount > 0 && status}" data-filter="status" value="${status}">
<b>${amount}</b>${labelFor(amount, status, mode)}</button>`;

  // A large 100% would mislead over a failed `check`, or beside what `verify` could not run.
  const share =
    mode !== "check" &&
    mode !== "verify" &&
    summary.migrated + summary.manual > 0 &&
    markup`<b class="share ${summary.manual > 0 ? "manual" : "migrated"}">${percentMigrated(summary)}%</b>`;
  const folders = progressByFolder(findings).map((row) =>
    progressRow(row, "text", row.name || "./"),
  );
  const transforms = progressByTransform(findings).map((row) =>
    progressRow(row, "transform", row.name),
  );
  const columns = [label("migrated", mode), label("manual", mode)];

  return markup`<section id="overview">
<div class="card lead">${share}<div><h2>${sentence(headline)}</h2>
${steps.map((step) => markup`<p>${sentence(step)}</p>`)}</div></div>
<div class="tiles">${[
    tile("migrated", summary.migrated),
    tile("manual", summary.manual),
    tile("notice", summary.notices),
    tile("error", summary.errors),
  ]}</div>
<div class="columns"><div>
${table("Needs a person", ["", "places"], ruleRows(withStatus(findings, "error", "manual")))}
${table("Worth a look", ["", "places"], ruleRows(withStatus(findings, "notice")))}
${table("By transform", ["", ...columns], transforms)}
</div><div>${table("By folder", ["", ...columns], folders)}</div></div>
</section>`;
}

function table(title: string, columns: readonly string[], rows: readonly Markup[]): Markup | false {
  if (rows.length === 0) return false;
  return markup`<div class="card scroll"><table aria-label="${title}">
<thead><tr><th><h3>${title}</h3></th>${columns.map((name) => markup`<th>${name}</th>`)}</tr></thead>
<tbody>${rows}</tbody></table></div>`;
}

function progressRow(row: Progress, filter: "text" | "transform", shown: string): Markup {
  const { name, migrated, manual } = row;
  const breakable = shown.split(/(?<=\/)/).map((part) => markup`${part}<wbr>`);
  return markup`<tr><th><button data-filter="${filter}" value="${name}">${breakable}</button></th>
<td><progress value="${migrated}" max="${migrated + manual}"></progress></td>
<td>${migrated}</td><td class="${manual > 0 ? "manual" : "muted"}">${manual}</td></tr>`;
}

function ruleRows(findings: readonly Finding[]): Markup[] {
  return [...groupBy(findings, ({ rule }) => rule)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(
      ([name, group]) => markup`<tr><th colspan="2">
<button data-filter="rule" value="${name}">${name}</button>
<small>${sentence(rules[name].summary)}</small></th>
<td class="${rules[name].status}">${group.length}</td></tr>`,
    );
}

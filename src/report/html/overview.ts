import type { Finding } from "../../findings/finding.ts";
import { rules, type Status } from "../../findings/rules.ts";
import { compareText } from "../../pipeline/ledger.ts";
import { libraryLeads, type LibraryLead } from "../libraries.ts";
import {
  progressByFolder,
  progressByTransform,
  progressColumns,
  type Progress,
} from "../progress.ts";
import { groupBy, summarise, withStatus, type Mode, type Subject } from "../report.ts";
import { conclusion, labelFor } from "../wording.ts";
import { markup, sentence, type Markup } from "./markup.ts";

/** The top of the page: counts and names, and no source code. */
export function overview(subject: Subject, mode: Mode): Markup {
  const { findings } = subject;
  const summary = summarise(subject);
  const [headline = "", ...steps] = conclusion(subject, mode);
  const tile = (status: Status, amount: number): Markup => markup`
<button class="tile ${amount > 0 && status}" data-filter="status" value="${status}">
<b>${amount}</b>${labelFor(amount, status, mode)}</button>`;
  const byRule = groupBy(withStatus(findings, "migrated"), ({ rule }) => rule);
  const migrated = [...byRule]
    .sort(([a], [b]) => compareText(a, b))
    .map(
      ([rule, { length }]) => markup`
<button class="tile migrated" data-filter="rule" value="${rule}">
<b>${length}</b>${rule}${length !== 1 && "s"}</button>`,
    );

  const columns = progressColumns(findings, mode);
  const titles = columns.map(({ title }) => title);
  const progressRow = (row: Progress, filter: "text" | "transform"): Markup => {
    const breakable = (row.name || "./").split(/(?<=\/)/).map((part) => markup`${part}<wbr>`);
    const cells = columns.map(({ key }) => {
      const tone = row[key] === 0 ? "muted" : key === "manual" && key;
      return markup`<td class="${tone}">${row[key]}</td>`;
    });
    return markup`<tr><th><button data-filter="${filter}" value="${row.name}">${breakable}</button></th>
${cells}</tr>`;
  };
  const folders = progressByFolder(findings).map((row) => progressRow(row, "text"));
  const transforms = progressByTransform(findings).map((row) => progressRow(row, "transform"));

  return markup`<section id="overview">
${libraryLeads(subject, mode).map(library)}
<div class="card lead"><h2>${sentence(headline)}</h2>
${steps.map((step) => markup`<p>${sentence(step)}</p>`)}</div>
<div class="tiles">${[
    mode === "verify" ? tile("migrated", summary.migrated) : migrated,
    tile("manual", summary.manual),
    tile("notice", summary.notices),
    tile("error", summary.errors),
  ]}</div>
<div class="columns"><div>
${table("Needs a person", ["", "places"], ruleRows(withStatus(findings, "error", "manual")))}
${table("Worth a look", ["", "places"], ruleRows(withStatus(findings, "notice")))}
${table("By transform", titles, transforms)}
</div><div>${table("By folder", titles, folders)}</div></div>
</section>`;
}

function library(lead: LibraryLead): Markup {
  const holds = lead.holds.map(
    ({ place, message }) => markup`<p><span class="path">${place}</span> ${sentence(message)}</p>`,
  );
  return markup`<div class="card lead library">
<h2 class="${lead.isGone ? "migrated" : "manual"}">${sentence(lead.sentence)}</h2>
${holds}${lead.rest !== undefined && markup`<p>${sentence(lead.rest)}</p>`}</div>`;
}

function table(title: string, columns: readonly string[], rows: readonly Markup[]): Markup | false {
  if (rows.length === 0) return false;
  return markup`<div class="card scroll"><table aria-label="${title}">
<thead><tr><th><h3>${title}</h3></th>${columns.map((name) => markup`<th>${name}</th>`)}</tr></thead>
<tbody>${rows}</tbody></table></div>`;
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

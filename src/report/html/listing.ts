import type { Finding } from "../../findings/finding.ts";
import { rules, type Status } from "../../findings/rules.ts";
import type { Rewrite } from "../../pipeline/outcome.ts";
import { header, hunksOf, type DiffLine } from "../diff.ts";
import { codeFrame } from "../frame.ts";
import { groupBy, withStatus, type Mode, type Subject } from "../report.ts";
import { advice, label, labelFor, place } from "../wording.ts";
import { markup, sentence, type Markup } from "./markup.ts";

const STATUSES: readonly Status[] = ["error", "manual", "notice", "migrated"];
const LINE_KINDS = { "+": "added", "-": "removed", " ": "kept" };

/** The part of the page that the filters act on: what needs a person, then every file. */
export function listing(subject: Subject, mode: Mode): Markup {
  const findings = groupBy(subject.findings, ({ file }) => file);
  const rewrites = new Map(subject.rewrites.map((rewrite) => [rewrite.file, rewrite]));
  const files = [...new Set([...findings.keys(), ...rewrites.keys()])].sort();
  const urgent = withStatus(subject.findings, "error", "manual");

  return markup`${filters(subject.findings, mode)}
${section(
  "urgent",
  "Needs a person",
  urgent.map((finding) => urgentCard(finding, subject, mode)),
)}
${section(
  "files",
  "Files",
  files.map((file) => fileCard(file, findings.get(file) ?? [], rewrites.get(file), mode)),
)}`;
}

function section(id: string, title: string, cards: readonly Markup[]): Markup | false {
  return cards.length > 0 && markup`<section id="${id}"><h2>${title}</h2>${cards}</section>`;
}

function filters(findings: readonly Finding[], mode: Mode): Markup {
  const select = (name: string, options: readonly (readonly [string, string])[]): Markup => markup`
<select name="${name}" aria-label="${name}"><option value="">Any ${name}</option>
${options.map(([value, text]) => markup`<option value="${value}">${text}</option>`)}</select>`;
  const present = (key: "transform" | "rule"): (readonly [string, string])[] =>
    [...new Set(findings.map((finding) => finding[key]))].sort().map((name) => [name, name]);

  return markup`<form id="filters">
<input name="text" type="search" placeholder="Filter by path or message" aria-label="Filter by path or message">
${select(
  "status",
  STATUSES.map((status) => [status, label(status, mode)]),
)}
${select("transform", present("transform"))}${select("rule", present("rule"))}
<button type="reset">Clear</button><button type="button" name="expand">Open all</button>
<output name="shown"></output></form>`;
}

function facets({ file, status, transform, rule, message }: Finding): Markup {
  return markup`data-text="${file} ${message}" data-status="${status}" data-transform="${transform}" data-rule="${rule}"`;
}

function badge(status: Status, text: string): Markup {
  return markup`<span class="badge ${status}">${text}</span>`;
}

function urgentCard(finding: Finding, subject: Subject, mode: Mode): Markup {
  const frame = codeFrame(subject.textBefore(finding.file), finding);
  return markup`<article class="card" ${facets(finding)}>
<header>${badge(finding.status, label(finding.status, mode))}<span class="path">${place(finding)}</span>
<small>${finding.transform}/${finding.rule}</small></header>
<p>${sentence(finding.message)}</p>
${frame.length > 0 && markup`<pre>${frame.map((line) => markup`${line}\n`)}</pre>`}
<p class="muted">${sentence(advice(finding, mode))}</p></article>`;
}

function fileCard(
  file: string,
  findings: readonly Finding[],
  rewrite: Rewrite | undefined,
  mode: Mode,
): Markup {
  const hunks = rewrite ? hunksOf(rewrite) : [];
  const signs = groupBy(
    hunks.flatMap(({ lines }) => lines),
    ({ sign }) => sign,
  );
  const badges = STATUSES.map((status) => {
    const { length } = withStatus(findings, status);
    return length > 0 && badge(status, `${length} ${labelFor(length, status, mode)}`);
  });
  const size = markup`<small><span class="migrated">+${signs.get("+")?.length ?? 0}</span>
<span class="error">&minus;${signs.get("-")?.length ?? 0}</span></small>`;
  const rows = hunks.map((hunk) => [
    markup`<tr class="hunk"><td colspan="3">${header(hunk)}</td></tr>`,
    hunk.lines.map(diffRow),
  ]);

  return markup`<details class="card" data-file="${file}">
<summary><span class="path">${file}</span>${badges}${rewrite !== undefined && size}</summary>
<ul>${findings.map((finding) => findingRow(finding, mode))}</ul>
${rows.length > 0 && markup`<table class="diff">${rows}</table>`}</details>`;
}

function findingRow(finding: Finding, mode: Mode): Markup {
  const { line, status, rule, message } = finding;
  const hint = status !== "migrated" && markup` <small>${sentence(rules[rule].advice)}</small>`;
  return markup`<li ${facets(finding)}><span class="muted">line ${line}</span>
${badge(status, status === "migrated" ? (finding.form ?? label(status, mode)) : rule)}
<span>${sentence(message)}${hint}</span></li>`;
}

function diffRow({ sign, text, before, after }: DiffLine): Markup {
  return markup`<tr class="${LINE_KINDS[sign]}"><td>${sign !== "+" && before}</td><td>${sign !== "-" && after}</td><td>${text}</td></tr>`;
}

import { createHash } from "node:crypto";
import type { Invocation, Log, ReportingDescriptor, Result } from "sarif";
import type { Finding } from "../../findings/finding.ts";
import { rules, type RuleName } from "../../findings/rules.ts";
import { excerpt } from "../excerpt.ts";
import { groupBy, openFindings, severity, withStatus, type Mode, type Subject } from "../report.ts";
import { count } from "../wording.ts";

/** GitHub refuses a run with more. The most urgent come first. */
const MAX_RESULTS = 25_000;

export function sarif(subject: Subject, mode: Mode): string {
  const all = openFindings(subject, mode);
  const findings = all.slice(0, MAX_RESULTS);
  const names = [...new Set(findings.map(({ rule }) => rule))];
  const fingerprint = fingerprinter(subject);

  const log: Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "recodec", rules: names.map(descriptor) } },
        invocations: [
          {
            executionSuccessful: withStatus(findings, "error").length === 0,
            ...cut(all.slice(MAX_RESULTS)),
          },
        ],
        columnKind: "utf16CodeUnits",
        results: findings.map((finding) => ({
          ...result(finding, mode),
          ruleIndex: names.indexOf(finding.rule),
          partialFingerprints: { "recodec/v1": fingerprint(finding) },
        })),
      },
    ],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function cut(left: readonly Finding[]): Pick<Invocation, "toolExecutionNotifications"> {
  if (left.length === 0) return {};
  const kinds = [...groupBy(left, ({ rule }) => rule)].map(([rule, it]) => `${it.length} ${rule}`);
  const text = `Cut at ${count(MAX_RESULTS, "result")}, the most that GitHub takes. Left out: ${kinds.join(", ")}. The JSON report has all.`;
  return { toolExecutionNotifications: [{ level: "warning", message: { text } }] };
}

function descriptor(id: RuleName): ReportingDescriptor {
  const { summary, advice } = rules[id];
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary} ${advice}` },
    help: { text: advice },
  };
}

function result(finding: Finding, mode: Mode): Result {
  const { file, line, column, transform, rule, status, message, form } = finding;
  const uri = file.split("/").map(encodeURIComponent).join("/");
  return {
    ruleId: rule,
    level: severity(finding, mode),
    message: { text: plain(message) },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri, uriBaseId: "%SRCROOT%" },
          region: { startLine: line, startColumn: column },
        },
      },
    ],
    properties: { transform, status, form },
  };
}

/** Even in plain text, SARIF reads `{0}` as a placeholder and `[a](b)` as a link. */
function plain(message: string): string {
  const escaped = message.replace(/\{\d+\}/g, "{$&}");
  return escaped.includes("](") ? escaped.replace(/[[\]\\]/g, "\\$&") : escaped;
}

/** Equal lines of one file are told apart by their order. */
function fingerprinter(subject: Subject): (finding: Finding) => string {
  const seen = new Map<string, number>();
  return (finding) => {
    const identity = JSON.stringify([finding.file, finding.rule, excerpt(subject, finding)]);
    const ordinal = (seen.get(identity) ?? 0) + 1;
    seen.set(identity, ordinal);
    return `${createHash("sha256").update(identity).digest("hex").slice(0, 16)}:${ordinal}`;
  };
}

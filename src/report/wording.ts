import type { Finding } from "../findings/finding.ts";
import { rules, type Status } from "../findings/rules.ts";
import { rewritten, summarise, type Mode, type Subject, type Summary } from "./report.ts";

export function count(amount: number, noun: string): string {
  // Not `toLocaleString`, whose first call loads locale data that a commit hook would wait for.
  const digits = String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
  return `${digits} ${noun}${amount === 1 ? "" : "s"}`;
}

export function place({ file, line, column }: Finding): string {
  return `${file}:${line}:${column}`;
}

/** `check` has migrated nothing yet, and `verify` migrates nothing at all. */
const labels: Partial<Record<Mode, Partial<Record<Status, string>>>> = {
  check: { migrated: "fixable" },
  verify: { migrated: "verified", manual: "differs", notice: "not verified" },
};

export function label(status: Status, mode: Mode): string {
  return labels[mode]?.[status] ?? status;
}

export function advice(finding: Finding, mode: Mode): string {
  if (label(finding.status, mode) === "fixable") return "Run `recodec check --fix` to migrate it.";
  return rules[finding.rule].advice;
}

/** The word for so many findings of a status: "3 notices", but "3 manual". */
export function labelFor(amount: number, status: Status, mode: Mode): string {
  const word = label(status, mode);
  return amount !== 1 && (word === "notice" || word === "error") ? `${word}s` : word;
}

/** The summary of a run, a sentence an item: what happened, then what to do next. */
export function conclusion(subject: Subject, mode: Mode): string[] {
  const remarks = subject.remarks ?? [];
  if (mode === "verify") return [...remarks];
  const summary = summarise(subject);
  // Without these, the migrated code does not run.
  const install = (["install-runtime", "install-target"] as const)
    .filter((name) => mode !== "check" && subject.findings.some(({ rule }) => rule === name))
    .map((name) => rules[name].advice);
  const steps = nextSteps(summary, mode, subject.migrations?.length !== 0 && !subject.verification);
  return [
    headline(subject, mode),
    ...(subject.verification ?? []),
    ...remarks,
    ...install,
    ...steps,
  ];
}

/** It gives no share: one place that is left keeps a library as surely as a hundred do. */
function headline(subject: Subject, mode: Exclude<Mode, "verify">): string {
  const { files, changed, migrated, manual, notices, errors } = summarise(subject);
  const rest = [
    manual > 0 && `${manual} to migrate by hand`,
    notices > 0 && count(notices, "notice"),
    errors > 0 && count(errors, "error"),
  ].filter((part) => part !== false);
  const tail = rest.length > 0 ? ` ${rest.join(", ")}.` : "";

  if (migrated === 0) {
    // A manifest may still lose a library that nothing needs.
    const verb = mode === "dry-run" || mode === "check" ? "Would change" : "Changed";
    const tidied = changed > 0 ? ` ${verb} ${count(changed, "file")} to tidy up.` : "";
    return `${nothingMigrated(subject, mode)} in ${count(files, "file")}.${tidied}${tail}`;
  }
  const amounts = rewrittenInWords(subject.findings);
  if (mode === "check") return `Can fix ${amounts} in ${count(files, "file")} read.${tail}`;
  const verb = mode === "dry-run" ? "Would migrate" : "Migrated";
  return `${verb} ${amounts}, changing ${count(changed, "file")} (${files} read).${tail}`;
}

function nothingMigrated(subject: Subject, mode: Exclude<Mode, "verify">): string {
  const { manual, errors } = summarise(subject);
  // What a comment or the baseline excuses may hold a library, and a check asks nothing of it.
  if (mode === "check" || mode === "fix") return manual > 0 ? "Can fix nothing" : "Nothing to fix";
  const isHeld = subject.libraries?.some(({ status }) => status === "held");
  if (manual + errors === 0 && !isHeld) return "Nothing to migrate";
  return mode === "dry-run" ? "Would migrate nothing" : "Migrated nothing";
}

function rewrittenInWords(findings: readonly Finding[]): string {
  const { definitions, uses, other } = rewritten(findings);
  const parts = [
    definitions > 0 && count(definitions, "definition"),
    uses > 0 && count(uses, "use"),
    other > 0 && count(other, definitions + uses > 0 ? "other place" : "place"),
  ].filter((part) => part !== false);
  return parts.join(", ").replace(/, (?!.*, )/, " and ");
}

function nextSteps(
  { changed, migrated, manual, errors }: Summary,
  mode: Exclude<Mode, "verify">,
  verifiable: boolean,
): string[] {
  const steps: string[] = [];
  if (errors > 0) steps.push("Resolve the errors, and run again.");
  if (migrated > 0 || (mode === "dry-run" && changed > 0))
    steps.push(afterChanges(mode, verifiable));
  if (manual > 0) {
    steps.push(
      "Follow the advice of each manual finding, or keep the code with a comment above it: " +
        "`// recodec-ignore: <reason>`.",
    );
  }
  return steps;
}

function afterChanges(mode: Exclude<Mode, "verify">, verifiable: boolean): string {
  if (mode === "dry-run") {
    return "Nothing was written. Run again without `--dry-run` to apply the changes.";
  }
  if (mode === "check") return "Run `recodec check --fix` to migrate what is fixable.";
  return verifiable
    ? "Review the changes, and run `recodec verify` before you commit or install."
    : "Review the changes, build, and run your tests.";
}

export const titles: Readonly<Record<Mode, string>> = {
  migrate: "recodec migrate",
  "dry-run": "recodec migrate --dry-run",
  check: "recodec check",
  fix: "recodec check --fix",
  verify: "recodec verify",
};

/** A sentence cut at its `code in backticks`: the parts at odd indexes are code. */
export function splitAtCode(sentence: string): string[] {
  return sentence.split(/(?<!`)`([^`]+)`(?!`)/);
}

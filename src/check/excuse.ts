import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { TextFile } from "../config/text-file.ts";
import type { Finding } from "../findings/finding.ts";
import type { Outcome } from "../pipeline/outcome.ts";
import { Refusal } from "../project/refusal.ts";
import { replaceFile } from "../project/replace-file.ts";
import { withStatus, type Subject } from "../report/report.ts";
import { count } from "../report/wording.ts";
import { parseBaseline, printBaseline } from "./baseline-file.ts";
import { compare, debtOf, type Debt } from "./baseline.ts";

export interface Run {
  readonly outcome: Outcome;
  /** The findings that would fail the check. */
  readonly left: readonly Finding[];
  /** Whether the run would have found this debt if it were still there. */
  sees(debt: Debt): boolean;
}

/** Reads a baseline, and gives the step that takes its debts out of a run, or brings it up to date. */
export function excuser(path: string, cwd: string, update: boolean): (run: Run) => Subject {
  const name = relative(cwd, path);
  const exists = existsSync(path);
  if (!exists && !update) {
    throw new Refusal(`There is no baseline at ${name}. Add --update-baseline to create it.`);
  }
  const baseline = exists ? parseBaseline(TextFile.read(path, name)) : [];

  return ({ outcome, left, sees }) => {
    const debts = new Map(left.map((finding) => [finding, debtOf(outcome, finding)]));
    const isThere = (file: string): boolean => existsSync(join(outcome.root, file));
    const { known, paid } = compare(baseline, [...debts.values()], isThere);
    // An unread file hides its debts: they would look paid.
    const whole = withStatus(outcome.findings, "error").length === 0;

    if (update && whole) {
      const entries = [...paid.filter((debt) => !sees(debt)), ...debts.values()];
      replaceFile(path, printBaseline(entries), name);
      return without(outcome, left, [`Wrote ${count(entries.length, "finding")} to ${name}.`]);
    }
    const excused = [...debts].filter(([, debt]) => known.has(debt)).map(([finding]) => finding);
    const stale = whole ? paid.filter(sees).length : 0;
    const remarks = [
      excused.length > 0 && `${name} excuses ${count(excused.length, "known finding")}.`,
      stale > 0 && `${name} lists ${count(stale, "resolved finding")}: run \`--update-baseline\`.`,
      update && `${name} was not updated, because of the errors.`,
    ].filter((remark) => remark !== false);
    return without(outcome, excused, remarks);
  };
}

function without(outcome: Outcome, excused: readonly Finding[], remarks: string[]): Subject {
  const gone = new Set(excused);
  const rest = outcome.findings.filter((finding) => !gone.has(finding));
  const active = new Set(withStatus(rest, "migrated", "manual").map(({ file }) => file));
  // Notices describe a rewrite, which nobody asked about where all debt is known.
  const findings = rest.filter(
    ({ status, rule, file }) => status !== "notice" || rule === "unused-ignore" || active.has(file),
  );
  return { ...outcome, findings, counts: { baselined: excused.length }, remarks };
}

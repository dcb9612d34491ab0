import type { Finding } from "../findings/finding.ts";
import type { Outcome } from "../pipeline/outcome.ts";
import { excerpt } from "../report/excerpt.ts";
import { groupBy } from "../report/report.ts";

/** One piece of legacy code, named by what it says and not by where it stands. */
export interface Debt {
  readonly file: string;
  readonly transform: string;
  readonly code: string;
  readonly message: string;
}

export function debtOf(outcome: Outcome, finding: Finding): Debt {
  const { file, transform, message } = finding;
  return { file, transform, code: excerpt(outcome, finding), message };
}

export interface Comparison {
  /** The debts that the baseline holds. */
  readonly known: ReadonlySet<Debt>;
  /** The entries of the baseline that match nothing any more. */
  readonly paid: readonly Debt[];
}

/**
 * Each entry excuses one debt, so a copy of old code is new debt. The surest matches go first. The
 * message only breaks ties between equal lines, as a new release may word it otherwise.
 */
export function compare(
  baseline: readonly Debt[],
  debts: readonly Debt[],
  exists: (file: string) => boolean,
): Comparison {
  const known = new Set<Debt>();
  const unmatched = new Set(baseline);
  const match = (entries: readonly Debt[], identity: (debt: Debt) => readonly string[]): void => {
    const keyOf = (debt: Debt): string =>
      JSON.stringify([debt.transform, unformatted(debt.code), ...identity(debt)]);
    const waiting = groupBy(entries, keyOf);
    for (const debt of debts) {
      const entry = known.has(debt) ? undefined : waiting.get(keyOf(debt))?.shift();
      if (entry === undefined) continue;
      known.add(debt);
      unmatched.delete(entry);
    }
  };
  const orphans = (): Debt[] => [...unmatched].filter(({ file }) => !exists(file));

  match([...unmatched], ({ file, message }) => [file, message]);
  match([...unmatched], ({ file }) => [file]);
  // A file that is gone may have been renamed.
  match(orphans(), ({ message }) => [message]);
  // A formatter may have wrapped the line or joined it with the next, so that one is the start of the other.
  const wrapped = groupBy([...unmatched], ({ file, transform }) => `${transform} ${file}`);
  for (const debt of debts.filter((it) => !known.has(it))) {
    const code = unformatted(debt.code);
    const entry = wrapped.get(`${debt.transform} ${debt.file}`)?.find((it) => {
      const listed = unformatted(it.code);
      const isSame = unmatched.has(it) && withoutLines(it.message) === withoutLines(debt.message);
      return isSame && (listed.startsWith(code) || code.startsWith(listed));
    });
    if (entry && unmatched.delete(entry)) known.add(debt);
  }
  return { known, paid: [...unmatched] };
}

function withoutLines(message: string): string {
  return message.replace(/(:|\bline )\d+/g, "");
}

/** Without what a formatter changes. */
function unformatted(code: string): string {
  return code.replace(/[\s;,()]/g, "").replaceAll("'", '"');
}

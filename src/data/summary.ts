import type { Tally } from "./records.ts";

/** What became of one file, on one line. */
export function summaryOf(tally: Tally, write: boolean): string {
  const { current, outdated, rejected, lossy } = tally;
  if (tally.unparsed) return `not JSON.${write ? " Nothing was written." : ""}`;
  const total = current + outdated + rejected + lossy;
  const counts = [
    `${figure(total)} ${total === 1 ? "record" : "records"}`,
    `${figure(rejected)} rejected`,
    ...(lossy > 0 ? [`${figure(lossy)} would lose data`] : []),
    ...(outdated > 0 && tally.passed
      ? [`${figure(outdated)} ${write ? "rewritten" : "to rewrite with --write"}`]
      : []),
  ];
  return `${counts.join(", ")}.${write && !tally.passed ? " Nothing was written." : ""}`;
}

function figure(count: number): string {
  return count.toLocaleString("en-US");
}

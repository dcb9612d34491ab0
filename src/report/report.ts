import type { Finding } from "../findings/finding.ts";
import type { Status } from "../findings/rules.ts";
import type { Outcome } from "../pipeline/outcome.ts";

/** `migrate` and `fix` have written the rewrites. `dry-run` and `check` would write them. */
export type Mode = "migrate" | "dry-run" | "check" | "fix" | "verify";

/** What a report shows of a run. */
export type Subject = Omit<Outcome, "migrations" | "libraries"> & {
  readonly migrations?: Outcome["migrations"];
  /** Absent under `verify`, which does not look at them. */
  readonly libraries?: Outcome["libraries"];
  /** The command's own counts, which follow the standard ones in the JSON summary. */
  readonly counts?: Readonly<Record<string, number>>;
  /** The command's own closing sentences. Under `verify` they are the whole summary. */
  readonly remarks?: readonly string[];
};

export interface Summary {
  readonly files: number;
  readonly changed: number;
  readonly migrated: number;
  readonly manual: number;
  readonly notices: number;
  readonly errors: number;
}

/** The migrated findings, by what they stand for. */
export interface Rewritten {
  readonly definitions: number;
  readonly uses: number;
  /** Those of the rules that replace no legacy decoder, such as a change of wire format. */
  readonly other: number;
}

export function rewritten(findings: readonly Finding[]): Rewritten {
  const migrated = withStatus(findings, "migrated");
  const definitions = migrated.filter(({ rule }) => rule === "definition").length;
  const uses = migrated.filter(({ rule }) => rule === "use").length;
  return { definitions, uses, other: migrated.length - definitions - uses };
}

export function withStatus(findings: readonly Finding[], ...statuses: Status[]): Finding[] {
  return statuses.flatMap((status) => findings.filter((finding) => finding.status === status));
}

export function summarise({ files, rewrites, findings }: Subject): Summary {
  return {
    files,
    changed: rewrites.length,
    migrated: withStatus(findings, "migrated").length,
    manual: withStatus(findings, "manual").length,
    notices: withStatus(findings, "notice").length,
    errors: withStatus(findings, "error").length,
  };
}

/** In order of first appearance. */
export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export type Severity = "error" | "warning" | "note";

/** An error is what makes the command fail, so legacy code is one only under `check`. */
export function severity({ status }: Finding, mode: Mode): Severity {
  switch (status) {
    case "error":
      return "error";
    case "manual":
      return mode === "migrate" || mode === "dry-run" ? "warning" : "error";
    case "migrated":
      return mode === "check" ? "error" : "note";
    case "notice":
      return "note";
  }
}

/** The findings that ask for attention, the most urgent first. What is done asks for none. */
export function openFindings({ findings }: Subject, mode: Mode): Finding[] {
  const pending = mode === "check" || mode === "dry-run" ? withStatus(findings, "migrated") : [];
  return [
    ...withStatus(findings, "error", "manual"),
    ...pending,
    ...withStatus(findings, "notice"),
  ];
}

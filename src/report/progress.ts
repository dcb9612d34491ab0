import type { Finding } from "../findings/finding.ts";
import { groupBy, rewritten, withStatus, type Mode, type Rewritten } from "./report.ts";
import { label } from "./wording.ts";

export interface Progress extends Rewritten {
  readonly name: string;
  readonly migrated: number;
  readonly manual: number;
}

type Column = Exclude<keyof Progress, "name">;

const FOLDER_ROWS = 12;

/** The counts that a table of these findings shows. `verify` has no definitions and uses to part. */
export function progressColumns(
  findings: readonly Finding[],
  mode: Mode,
): { key: Column; title: string }[] {
  const other: Column[] = rewritten(findings).other > 0 ? ["other"] : [];
  const keys: Column[] = mode === "verify" ? ["migrated"] : ["definitions", "uses", ...other];
  return [...keys, "manual" as const].map((key) => ({
    key,
    title: key === "migrated" || key === "manual" ? label(key, mode) : key,
  }));
}

export function progressByTransform(findings: readonly Finding[]): Progress[] {
  return rows(groupBy(withStatus(findings, "migrated", "manual"), ({ transform }) => transform));
}

/**
 * No one depth suits both a flat project and a monorepo, so the busiest folders are opened for as
 * long as the rows fit. A folder is named with its final slash, and the root is the empty name.
 */
export function progressByFolder(findings: readonly Finding[]): Progress[] {
  const folders = new Map([["", withStatus(findings, "migrated", "manual")]]);
  const pending = new Set([""]);
  const size = (folder: string): number => folders.get(folder)?.length ?? 0;

  while (pending.size > 0) {
    const folder = [...pending].reduce((a, b) => (size(b) > size(a) ? b : a));
    pending.delete(folder);
    const children = groupBy(folders.get(folder) ?? [], ({ file }) =>
      file.slice(0, file.indexOf("/", folder.length) + 1 || folder.length),
    );
    const fits = folders.size - 1 + children.size <= FOLDER_ROWS;
    if (!fits && size(folder) * 2 <= [...folders.values()].flat().length) break;
    folders.delete(folder);
    for (const [child, group] of children) {
      folders.set(child, group);
      if (child !== folder) pending.add(child);
    }
  }
  return rows(folders);
}

/** Where most is left to do comes first. */
function rows(groups: ReadonlyMap<string, readonly Finding[]>): Progress[] {
  return [...groups]
    .map(([name, group]) => ({
      name,
      ...rewritten(group),
      migrated: withStatus(group, "migrated").length,
      manual: withStatus(group, "manual").length,
    }))
    .sort((a, b) => b.manual - a.manual || b.migrated - a.migrated);
}

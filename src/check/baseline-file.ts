import { JsonTree } from "../config/json-tree.ts";
import type { TextFile } from "../config/text-file.ts";
import { compareText } from "../pipeline/ledger.ts";
import type { Debt } from "./baseline.ts";

const VERSION = 1;

export function parseBaseline(file: TextFile): Debt[] {
  const root = JsonTree.parse(file);
  const members = root.members();
  const version = members.get("version");
  if (typeof version?.value === "number" && version.value > VERSION) {
    version.refuse(`This baseline has version ${version.value}. Upgrade recodec to read it.`);
  }
  const entries = members.get("entries");
  if (version?.value !== VERSION || entries === undefined) {
    return root.refuse('This is not a baseline: it must have "version": 1 and "entries".');
  }
  return entries.items().map((entry) => {
    const fields = entry.members();
    const field = (key: string): string => {
      const value = fields.get(key)?.value;
      return typeof value === "string"
        ? value
        : entry.refuse(`This entry needs a string "${key}".`);
    };
    return {
      file: field("file"),
      transform: field("transform"),
      code: field("code"),
      message: field("message"),
    };
  });
}

/** Sorted by content, so that moving code does not change the file and branches merge cleanly. */
export function printBaseline(debts: readonly Debt[]): string {
  const entries = debts.toSorted((a, b) => compareText(JSON.stringify(a), JSON.stringify(b)));
  return `${JSON.stringify({ version: VERSION, entries }, null, 2)}\n`;
}

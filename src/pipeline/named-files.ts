import type { Draft } from "../project/draft.ts";
import { isSource } from "../project/file-kinds.ts";
import { isInstalled } from "../project/list-files.ts";
import type { SourceFile } from "../project/project.ts";
import { type Ledger, PIPELINE } from "./ledger.ts";
import { syntaxFaults } from "./syntax-check.ts";

/** A pass parses only what may hold legacy code. Silence about a named file would read as a pass. */
export async function checkNamedFiles(
  paths: Iterable<string>,
  draft: Draft,
  ledger: Ledger,
): Promise<void> {
  const files: SourceFile[] = [];
  for (const path of paths) {
    const file = isSource(path) && draft.isEditable(path) ? draft.offer(path) : undefined;
    if (file !== undefined) files.push(file);
    else if (!draft.withheld.has(path)) {
      const message = `${whyUnhandled(path, draft)}, so it was not migrated.`;
      ledger.note(PIPELINE, { file: path, offset: 0, rule: "unhandled-file", message });
    }
  }
  for (const fault of await syntaxFaults(files)) {
    draft.setAside(fault.file);
    ledger.note(PIPELINE, { ...fault, rule: "syntax-error" });
  }
}

function whyUnhandled(path: string, draft: Draft): string {
  if (isInstalled(path)) return "This file is inside node_modules";
  if (isSource(path) && draft.read(path) !== undefined) return "This file is the vendored runtime";
  return "This is not a JavaScript, TypeScript or ReScript file";
}

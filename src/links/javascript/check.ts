import { Resolver } from "../../languages/javascript/modules/resolver.ts";
import type { BrokenLink, Revision } from "../link.ts";
import { brokenOrder } from "./early-reads.ts";
import { EditedScript } from "./edited-script.ts";
import { brokenBarrels, brokenExports, brokenImports } from "./imports.ts";
import { Linker } from "./linker.ts";
import { brokenNames } from "./names.ts";
import { brokenStatements } from "./statements.ts";

export function brokenJavaScriptLinks(revision: Revision): BrokenLink[] {
  const project = revision.before;
  const files = EditedScript.allIn(revision);
  // Edits neither add nor move a file, so one resolver serves both versions.
  const resolver = Resolver.of(project);
  const linkers = {
    before: new Linker(project, resolver),
    after: new Linker(revision.after, resolver),
  };
  return [
    ...files.flatMap((file) => [
      ...brokenStatements(file),
      ...brokenNames(file),
      ...brokenImports(file, linkers),
      ...brokenExports(file, project, linkers),
      ...brokenBarrels(file, project, linkers),
    ]),
    ...brokenOrder(files, project, linkers),
  ];
}

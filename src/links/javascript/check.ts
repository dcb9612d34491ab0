import { ImportGraph } from "../../languages/javascript/modules/graph.ts";
import { Resolver } from "../../languages/javascript/modules/resolver.ts";
import { append } from "../../languages/keyed-lists.ts";
import { batchesOf } from "../batches.ts";
import type { BrokenLink, Revision } from "../link.ts";
import { brokenOrder } from "./early-reads.ts";
import { EditedScript } from "./edited-script.ts";
import { brokenBarrels, brokenExports, brokenImports } from "./imports.ts";
import { Linker } from "./linker.ts";
import { brokenNames } from "./names.ts";
import { brokenStatements } from "./statements.ts";
import { Users } from "./users.ts";

export function brokenJavaScriptLinks(revision: Revision): BrokenLink[] {
  const project = revision.before;
  // Edits neither add nor move a file, so one resolver serves both versions.
  const resolver = Resolver.of(project);
  const linkers = {
    before: new Linker(project, resolver),
    after: new Linker(revision.after, resolver),
  };
  const users = new Users(project);
  const broken: BrokenLink[] = [];
  for (const { paths, after } of batchesOf(revision, byCycle(revision))) {
    linkers.after.project = after;
    const files = EditedScript.allIn({ ...revision, after }, paths);
    for (const file of files) {
      broken.push(
        ...brokenStatements(file),
        ...brokenNames(file),
        ...brokenImports(file, linkers),
        ...brokenExports(file, users, linkers),
        ...brokenBarrels(file, project, linkers),
      );
    }
    broken.push(...brokenOrder(files, project, linkers));
  }
  return broken;
}

/** The edited files. Those of one import cycle are together, as each may read another too early. */
function byCycle({ before, edits }: Revision): string[][] {
  const graph = ImportGraph.of(before);
  const groups = new Map<unknown, string[]>();
  for (const path of edits.keys()) append(groups, graph.cycleOf(path) ?? path, path);
  return [...groups.values()];
}

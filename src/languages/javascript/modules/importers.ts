import type { Project, SourceFile } from "../../../project/project.ts";
import { scriptOf, type Script } from "../script.ts";
import { exportsOf } from "./exports.ts";
import type { ImportGraph } from "./graph.ts";
import { Origins } from "./origins.ts";

/** The files with their importers, and theirs in turn where they pass something of them on. */
export function withImporters(
  project: Project,
  graph: ImportGraph,
  files: readonly SourceFile[],
  skips: (path: string) => boolean,
): SourceFile[] {
  const found = new Set(files);
  const providers = new Set(files.map((file) => file.path));
  const origins = new Origins(project, (it) => providers.has(it));
  const passesOn = (script: Script): boolean => {
    const { named, stars } = exportsOf(script);
    return [
      ...stars.map((specifier) => origins.module(script, specifier)),
      ...[...named.values()].map((it) => origins.of(script, it.value)),
    ].some((it) => it !== undefined && (it.kind === "module" || it.route.length > 0));
  };
  for (const path of providers) {
    for (const importer of graph.importersOf(path)) {
      if (skips(importer.path)) continue;
      found.add(importer);
      if (passesOn(scriptOf(importer))) providers.add(importer.path);
    }
  }
  return [...found].sort((a, b) => (a.path < b.path ? -1 : 1));
}

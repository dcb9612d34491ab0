import { posix } from "node:path";
import { mainsOf, targetsOf } from "../../../project/packages.ts";
import type { Project } from "../../../project/project.ts";
import { isPublished } from "../../../project/publication.ts";
import { Resolver } from "./resolver.ts";

export interface EntryPoints {
  readonly files: string[];
  /** Path prefixes, from `./`, under which any file may be imported. */
  readonly folders: string[];
}

/** What the project's manifests offer to code outside it. */
export function entryPoints(project: Project): EntryPoints {
  const resolver = Resolver.of(project);
  const found: EntryPoints = { files: [], folders: [] };
  for (const owner of resolver.packages) {
    const { folder, fields } = owner;
    const declared = [...targetsOf(fields.exports), ...mainsOf(owner)];
    if (declared.length === 0 && fields.private !== true) {
      found.files.push(...resolver.filesAt(posix.join(folder, "index")));
      // Such a package, as any ReScript library is, can only be used by importing its files.
      if (isPublished(project, owner) && !fields.bin)
        found.folders.push(folder === "." ? "./" : `./${folder}/`);
    }
    for (const path of declared.flatMap(withSources).map((it) => posix.join(folder, it))) {
      if (path.includes("*")) found.folders.push(`./${path.split("*")[0]}`);
      found.files.push(...resolver.filesAt(path));
    }
  }
  return found;
}

/**
 * An entry point often names built output, so the same path among the sources counts too. A build may
 * put folders of its own above that, as in `dist/node/main.js`.
 */
function withSources(target: string): string[] {
  const path = posix.normalize(target);
  const steps = path.split("/");
  const isBuilt = /^(\.?(dist|lib|build|out)[\w-]*|es|cjs)\//.test(path);
  const unbuilt = isBuilt ? steps.slice(1).map((_, at) => steps.slice(at + 1).join("/")) : [path];
  // Without its folders, a pattern would offer every source.
  const kept = (it: string, at: number): boolean =>
    at === 0 || !it.includes("*") || (at === 1 && /^(esm?|cjs|types)$/.test(steps[1] ?? ""));
  const sources = unbuilt
    .filter(kept)
    .flatMap((it) => [it.replace(/(\.\w+)?\.[cm]?[jt]s$/, ""), it.replace(/\.[cm]?js$/, "")]);
  return [
    target,
    ...["", "src/", "source/", "lib/"].flatMap((it) => sources.map((name) => it + name)),
  ];
}

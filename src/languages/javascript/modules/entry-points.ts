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

/** An entry point often names built output, so the same path among the sources counts too. */
function withSources(target: string): string[] {
  const unbuilt = posix
    .normalize(target)
    .replace(/^(\.?(dist|lib|build|out)[\w-]*|es|cjs)\/((esm?|cjs|types)\/)?/, "");
  const stem = unbuilt.replace(/(\.\w+)?\.[cm]?[jt]s$/, "");
  const sources = [stem, unbuilt.replace(/\.[cm]?js$/, "")];
  return [
    target,
    ...["", "src/", "source/", "lib/"].flatMap((it) => sources.map((name) => it + name)),
  ];
}

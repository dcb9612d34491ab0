import { posix } from "node:path";
import { packagesAround } from "../../../project/packages.ts";
import type { Project } from "../../../project/project.ts";
import { isPublished } from "../../../project/publication.ts";
import { configOf } from "../config.ts";

/**
 * Whether other repositories may compile a file as part of a dependency. A ReScript library needs no
 * entry point, so more signs count than for JavaScript.
 */
export function isLibrary(project: Project, path: string): boolean {
  const [own] = packagesAround(project, path);
  if (!own || own.fields.private === true) return false;
  const { fields, folder } = own;
  const { json, entry } = configOf(project, path);
  const limitsExports = entry !== undefined || /"public":/.test(JSON.stringify(json.sources ?? ""));
  // The compiler's project templates come with such a keyword too, but without a repository.
  const isListed =
    "repository" in fields &&
    /\b(rescript|bucklescript|reason(ml)?)\b/i.test(String(fields.keywords));
  const isPacked = project.read(posix.join(folder, ".npmignore")) !== undefined;
  return isPublished(project, own) || limitsExports || isListed || isPacked;
}

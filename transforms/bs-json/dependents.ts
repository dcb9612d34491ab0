import { posix } from "node:path";
import { memoize } from "../../src/languages/memoize.ts";
import {
  foldersAround,
  isRecord,
  packagesAround,
  rangeIn,
  readPackage,
} from "../../src/project/packages.ts";
import type { Project } from "../../src/project/project.ts";
import { packageNames } from "./combinators.ts";

/**
 * Who outside the project shares bs-json's exceptions with a file: an installed dependency that uses
 * the library, or the users of a package that takes it as a peer. They may catch what it throws.
 */
export function outsideUser(project: Project, path: string): string | undefined {
  const known = usersByFolder(project);
  const folder = posix.dirname(path);
  if (!known.has(folder)) known.set(folder, findOutsideUser(project, path));
  return known.get(folder);
}

const usersByFolder = memoize<Project, Map<string, string | undefined>>(() => new Map());

function findOutsideUser(project: Project, path: string): string | undefined {
  const [own] = packagesAround(project, path);
  if (own === undefined) return undefined;
  if (packageNames.some((name) => rangeIn(own, name, ["peerDependencies"]))) {
    return "this package's users";
  }
  const dependencies = [own.fields.dependencies, own.fields.devDependencies]
    .filter(isRecord)
    .flatMap(Object.keys);
  const user = dependencies.find((dependency) => {
    const installed = foldersAround(path)
      .map((folder) => readPackage(project, posix.join(folder, "node_modules", dependency)))
      .find(Boolean);
    const sections = ["dependencies", "peerDependencies"];
    // The compiler gives a dependency the project's own copy, whatever its package.json says.
    const isBuiltWith = (name: string): boolean =>
      ["rescript.json", "bsconfig.json"].some((config) =>
        project.read(posix.join(installed?.folder ?? "", config))?.includes(`"${name}"`),
      );
    return (
      installed &&
      !packageNames.includes(dependency) &&
      packageNames.some((name) => rangeIn(installed, name, sections) ?? isBuiltWith(name))
    );
  });
  return user && `\`${user}\``;
}

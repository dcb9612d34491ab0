import type { Observation } from "../../findings/finding.ts";
import type { Manifests } from "../../project/manifests.ts";
import type { SourceFile } from "../../project/project.ts";
import type { Target } from "../../targets/target.ts";
import { isBundled } from "./add-runtime.ts";
import { RUNTIME } from "./install-spec.ts";

const sections = ["dependencies", "peerDependencies", "optionalDependencies"];

/** Makes a target's library a dependency of the packages that hold `files`. */
export function addTarget(
  manifests: Manifests,
  { package: { name, range } }: Target,
  files: readonly SourceFile[],
  replaced: readonly string[],
): Observation[] {
  const notice = (file: string, message: string): Observation[] => [
    { file, offset: 0, rule: "install-target", message },
  ];
  const homeless = files.find(({ path }) => manifests.nearest(path, "npm").length === 0);
  const holders = new Set(files.flatMap(({ path }) => manifests.nearest(path, "npm")));
  return [
    ...(homeless
      ? notice(homeless.path, `The migrated code needs ${name} ${range}. Install it.`)
      : []),
    ...[...holders].flatMap(({ json, path }) => {
      const has = (section: string): boolean => json.get(section, name) !== undefined;
      const forDevelopment = isBundled(json, replaced) && !json.get("dependencies", RUNTIME);
      if (sections.some(has) || (forDevelopment && has("devDependencies"))) return [];
      const own = json.string("devDependencies", name);
      json.remove("devDependencies", name);
      json.setProperty(forDevelopment ? "devDependencies" : "dependencies", name, own ?? range);
      return own ? [] : notice(path, `${name} ${range} is added. Install it.`);
    }),
  ];
}

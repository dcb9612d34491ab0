import { posix } from "node:path";
import type { Package } from "./packages.ts";
import type { Project } from "./project.ts";

const ENTRY_POINTS = ["main", "module", "exports", "types", "typings", "browser"];
/** What a manifest says only for the sake of those who install the package. */
const FOR_INSTALLERS = ["files", "publishConfig", "peerDependencies"];
const PUBLISHING_SCRIPTS = ["prepublishOnly", "prepublish", "prepack"];

/**
 * Whether other repositories may install the package with this `package.json`. Many applications
 * leave out `"private"`, so that alone shows nothing.
 */
export function isPublished(project: Project, { folder, fields }: Package): boolean {
  const { name, scripts } = fields;
  if (fields.private === true || typeof name !== "string") return false;
  // `npm init` names this file whether or not there is one.
  const hasNoMain =
    fields.main === "index.js" && project.read(posix.join(folder, "index.js")) === undefined;
  const keys = [...ENTRY_POINTS, ...FOR_INSTALLERS].filter((key) => key !== "main" || !hasNoMain);
  return (
    keys.some((key) => fields[key] !== undefined) ||
    PUBLISHING_SCRIPTS.some((key) => typeof scripts === "object" && scripts && key in scripts)
  );
}

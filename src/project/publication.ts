const ENTRY_POINTS = ["main", "module", "exports", "types", "typings", "browser"];
/** What a manifest says only for the sake of those who install the package. */
const FOR_INSTALLERS = ["files", "publishConfig", "peerDependencies"];
const PUBLISHING_SCRIPTS = ["prepublishOnly", "prepublish", "prepack"];

/**
 * Whether other repositories may install the package with this `package.json`. Many applications
 * leave out `"private"`, so that alone shows nothing.
 */
export function isPublished(fields: Readonly<Record<string, unknown>>): boolean {
  const { name, scripts } = fields;
  if (fields.private === true || typeof name !== "string") return false;
  return (
    [...ENTRY_POINTS, ...FOR_INSTALLERS].some((key) => fields[key] !== undefined) ||
    PUBLISHING_SCRIPTS.some((key) => typeof scripts === "object" && scripts && key in scripts)
  );
}

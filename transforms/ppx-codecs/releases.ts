import { packagesAround, rangeIn } from "../../src/project/packages.ts";
import { configOf } from "../../src/languages/rescript/config.ts";
import type { Project } from "../../src/project/project.ts";
import {
  describeVersions,
  isWithin,
  versionsOf,
  type Versions,
} from "../../src/project/versions.ts";

/** Also the name of its attributes. */
export type Family = "decco" | "spice";

export const families: readonly Family[] = ["decco", "spice"];

export const packageNames: Readonly<Record<Family, readonly string[]>> = {
  decco: ["@rescript-labs/decco", "decco", "@ryb73/decco"],
  spice: ["@mununki/ppx-spice", "@greenlabs/ppx-spice"],
};

export const moduleNames: Readonly<Record<Family, string>> = { decco: "Decco", spice: "Spice" };

/** How one release of a library behaves, where releases differ. */
export interface Release {
  readonly family: Family;
  /** None is left out of a record, and any other absent key is an error. Otherwise it is read as null. */
  readonly omitsNone: boolean;
  /** An option reads undefined as it reads null. */
  readonly nullish: boolean;
  /** A key whose value is undefined counts as absent. */
  readonly skipsUndefined: boolean;
  /**
   * An option has two encoders. The one for fields and dictionaries leaves None out, and its field
   * rejects null. The other writes null, and types call each other's through `t_encodeJson`.
   */
  readonly splitsOptions: boolean;
  /** An int that needs more than 32 bits is cut down, and not rejected. */
  readonly wrapsInts: boolean;
  /** A fraction is an error for a bigint, and not an exception. */
  readonly checksBigints: boolean;
  readonly reversesArrays: boolean;
  /** A record decodes every field before it looks for an error. */
  readonly readsAllFields: boolean;
  /** A record is built without its type, so it is wrong where a field has `@as` or `?`. */
  readonly untypedRecords: boolean;
  /** A generic function takes its parameters first, and gives a function of the value. */
  readonly stagedGenerics: boolean;
  /** It also takes those parameters one at a time. */
  readonly curriedGenerics: boolean;
}

/** Major, minor and patch in one number that compares as they do. */
type Version = number;

function version(major: number, minor: number, patch: number): Version {
  return major * 1e6 + minor * 1e3 + patch;
}

const supported: Readonly<Record<Family, string>> = {
  decco: ">=1.0.0 <3.0.0",
  spice: ">=0.1.0 <0.6.0",
};

function release(family: Family, at: Version, compiler: number | undefined): Release {
  const spice = family === "spice";
  return {
    family,
    omitsNone: spice && at >= version(0, 2, 2),
    // ReScript 11 compiles spice's test for null to one that undefined passes too.
    nullish: spice
      ? at >= version(0, 2, 0) && (compiler ?? 11) < 12 && at < version(0, 2, 9)
      : at >= version(1, 6, 0),
    skipsUndefined: spice && at >= version(0, 3, 0),
    splitsOptions: spice && at >= version(0, 4, 0),
    wrapsInts: spice && at >= version(0, 3, 0),
    checksBigints: spice && at >= version(0, 2, 9),
    reversesArrays: spice && at === version(0, 3, 0),
    readsAllFields: spice && at >= version(0, 2, 4) && at < version(0, 3, 2),
    untypedRecords: !spice && at >= version(2, 0, 0),
    stagedGenerics: spice,
    curriedGenerics: spice && at >= version(0, 4, 1),
  };
}

/**
 * The release that builds a file. Undefined when it is not supported, or may be one of several that
 * differ. `compiler` is the major version, for compiled code that shows it.
 */
export function releaseOf(
  project: Project,
  path: string,
  family: Family,
  compiler = configOf(project, path).version?.[0],
): Release | undefined {
  const declared = packageOf(project, path, family);
  if (declared) {
    const { versions } = declared;
    const at = versions && isWithin(versions, supported[family]) && newestIn(versions.range);
    return at ? release(family, at, compiler) : undefined;
  }
  if (family === "decco")
    return release(family, version((compiler ?? 11) < 11 ? 1 : 2, 6, 0), compiler);
  // Only 0.1 runs before ReScript 11.
  return compiler !== undefined && compiler < 11
    ? release(family, version(0, 1, 15), compiler)
    : undefined;
}

/** Why `releaseOf` has no answer, as a clause. */
export function versionFault(project: Project, path: string, family: Family): string {
  const { name = family, versions } = packageOf(project, path, family) ?? {};
  return `${describeVersions(name, versions)}, and recodec needs to know which release in \`${supported[family]}\` is in use`;
}

/** The name under which a file gets the library, which may be the file's own package. */
function packageOf(
  project: Project,
  path: string,
  family: Family,
): { name: string; versions: Versions | undefined } | undefined {
  const packages = packagesAround(project, path);
  const { dependencies } = configOf(project, path);
  const named = packageNames[family].flatMap((name) => {
    const own = packages.find(({ fields }) => fields.name === name)?.fields.version;
    if (typeof own === "string")
      return { name, versions: { range: own, source: "installed" as const } };
    const isUsed = dependencies.includes(name) || packages.some((it) => rangeIn(it, name));
    return isUsed ? { name, versions: versionsOf(project, path, name) } : [];
  });
  const built = named.find(({ name }) => dependencies.includes(name));
  return built ?? named.find((it) => it.versions) ?? named[0];
}

/** Whether a manifest around a file names the library. */
export function isDeclared(project: Project, path: string, family: Family): boolean {
  const { dependencies } = configOf(project, path);
  const packages = packagesAround(project, path);
  return packageNames[family].some(
    (name) => dependencies.includes(name) || packages.some((it) => rangeIn(it, name)),
  );
}

/** What installing a range gives. */
function newestIn(range: string): Version | undefined {
  const [, operator, major, minor, patch] =
    /^([~^=]?)v?(\d+)\.(\d+)\.(\d+)$/.exec(range.trim()) ?? [];
  if (operator === undefined) return undefined;
  const lowest = version(Number(major), Number(minor), Number(patch));
  if (operator === "" || operator === "=") return lowest;
  // Spice changed how None is written within 0.2, so such a range says nothing.
  if (lowest >= version(0, 2, 0) && lowest < version(0, 2, 2)) return undefined;
  const span = operator === "^" && lowest >= version(1, 0, 0) ? 1e6 : 1e3;
  return lowest - (lowest % span) + span - 1;
}

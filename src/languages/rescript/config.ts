import { posix } from "node:path";
import { parse } from "jsonc-parser";
import { fieldsOf } from "../../project/packages.ts";
import type { Project } from "../../project/project.ts";
import { versionsOf } from "../../project/versions.ts";

/** What `rescript.json` or `bsconfig.json` says, and the compiler that reads it. */
export interface Config {
  /** Undefined for files under no config, which count as one package. */
  readonly path: string | undefined;
  /** From the project root. The root itself is `.`. */
  readonly folder: string;
  readonly name: string | undefined;
  readonly namespace: string | undefined;
  /** With `namespace-entry`, other packages see this one module in place of the namespace. */
  readonly entry: string | undefined;
  readonly dependencies: readonly string[];
  /** The command of each entry in `ppx-flags`. */
  readonly ppx: readonly string[];
  /** The modules that `-open` puts around every file, in order. */
  readonly opens: readonly string[];
  readonly sources: readonly SourceFolder[];
  /** The compiler's, as major and minor. Undefined when no manifest names it. */
  readonly version: readonly [number, number] | undefined;
  /** Whether a call with too few arguments is an error, and not a partial application. */
  readonly uncurried: boolean;
  /** The whole file, for the keys that are not above. */
  readonly json: Readonly<Record<string, unknown>>;
}

interface SourceFolder {
  readonly folder: string;
  readonly recursive: boolean;
}

const configs = new WeakMap<Project, Map<string, Config>>();

/** The nearest config above a file. */
export function configOf(project: Project, path: string): Config {
  const known = configs.get(project) ?? new Map<string, Config>();
  configs.set(project, known);
  const folder = posix.dirname(path);
  const config =
    known.get(folder) ??
    readConfig(project, folder) ??
    (folder === "." ? describe(project, folder, undefined) : configOf(project, folder));
  known.set(folder, config);
  return config;
}

/** Why the compiler cannot build new ReScript code, and what to do, as a clause. */
export function compilerFault({ version }: Pick<Config, "version">): string | undefined {
  const [major = Infinity, minor = 0] = version ?? [];
  if (major > 8 || (major === 8 && minor >= 4)) return undefined;
  const problem = major < 8 ? "ignores `.res` files" : "cannot build the new code";
  return `bs-platform ${major}.${minor} ${problem}. Replace it with rescript 9.1.4, which still builds Reason and OCaml`;
}

/** Whether the compiler builds this file as part of the package. */
export function isSource(config: Config, path: string): boolean {
  const parent = posix.dirname(path);
  return config.sources.some(
    ({ folder, recursive }) =>
      parent === folder || (recursive && (folder === "." || parent.startsWith(`${folder}/`))),
  );
}

/** Major and minor of an npm package: as installed or locked, or else the lowest that is asked for. */
export function packageVersion(
  project: Project,
  folder: string,
  name: string,
): readonly [number, number] | undefined {
  const versions = versionsOf(project, posix.join(folder, "package.json"), name);
  const [, major, minor = "0"] = /(\d+)(?:\.(\d+))?/.exec(versions?.range ?? "") ?? [];
  return major === undefined ? undefined : [Number(major), Number(minor)];
}

function readConfig(project: Project, folder: string): Config | undefined {
  const path = ["rescript.json", "bsconfig.json"]
    .map((name) => posix.join(folder, name))
    .find((candidate) => project.read(candidate) !== undefined);
  return path === undefined ? undefined : describe(project, folder, path);
}

function describe(project: Project, folder: string, path: string | undefined): Config {
  const json = path === undefined ? {} : readObject(project, path);
  const listed = (...keys: string[]): unknown[] => keys.flatMap((key) => json[key] ?? []);
  const name = typeof json.name === "string" ? json.name : undefined;
  const namespace = json.namespace === true ? name : json.namespace;
  const entry = json["namespace-entry"];
  const flags = strings(listed("bsc-flags", "compiler-flags")).join(" ");
  const version =
    packageVersion(project, folder, "rescript") ?? packageVersion(project, folder, "bs-platform");
  const major = version?.[0] ?? 0;
  return {
    path,
    folder,
    name,
    namespace: typeof namespace === "string" ? namespaceOf(namespace) : undefined,
    entry: typeof entry === "string" ? entry : undefined,
    dependencies: strings(
      listed("bs-dependencies", "bs-dev-dependencies", "dependencies", "dev-dependencies"),
    ),
    ppx: strings(listed("ppx-flags").map((it) => (Array.isArray(it) ? it[0] : it))),
    opens: [...flags.matchAll(/-open\s+([\w.]+)/g)].flatMap((match) => match[1] ?? []),
    sources: sourceFolders(folder, json.sources ?? { dir: ".", subdirs: true }),
    version,
    uncurried: major >= 12 || (major === 11 && json.uncurried !== false),
    json,
  };
}

function sourceFolders(base: string, entry: unknown): SourceFolder[] {
  if (Array.isArray(entry)) return entry.flatMap((item) => sourceFolders(base, item));
  const { dir, subdirs } =
    typeof entry === "string" ? { dir: entry, subdirs: false } : fieldsOf(entry);
  if (typeof dir !== "string") return [];
  const folder = posix.join(base, dir).replace(/\/$/, "");
  return [{ folder, recursive: subdirs === true }, ...sourceFolders(folder, subdirs)];
}

/** `@my/app-name` gives `MyAppName`. */
function namespaceOf(name: string): string {
  return name
    .replace(/(?:^|[-/@]+)(\w)/g, (_, first: string) => first.toUpperCase())
    .replace(/\W/g, "");
}

function readObject(project: Project, path: string): Record<string, unknown> {
  return fieldsOf(parse(project.read(path) ?? "{}", [], { allowTrailingComma: true }));
}

function strings(values: readonly unknown[]): string[] {
  return values.filter((value) => typeof value === "string");
}

import { createRequire } from "node:module";
import { posix } from "node:path";
import { parse as parseJson } from "jsonc-parser";
import { fieldAt, foldersAround, isRecord } from "./packages.ts";

const require = createRequire(import.meta.url);

/** One dependency of one package, as a lock file above that package is asked for it. */
export interface Dependency {
  readonly name: string;
  /** What the manifest asks for. */
  readonly range: string | undefined;
  /** The folder of the manifest, from that of the lock file. */
  readonly importer: string;
}

type LockReader = (text: string, dependency: Dependency) => unknown;

/** For each lock file, where it keeps the version of a dependency. */
export const lockFiles: ReadonlyMap<string, LockReader> = new Map([
  ["npm-shrinkwrap.json", npmLock],
  ["package-lock.json", npmLock],
  ["pnpm-lock.yaml", pnpmLock],
  ["yarn.lock", yarnLock],
  ["bun.lock", bunLock],
]);

function npmLock(text: string, { name, importer }: Dependency): unknown {
  const lock: unknown = parseJson(text);
  const installed = foldersAround(posix.join(importer, "package.json")).map((folder) =>
    fieldAt(lock, "packages", posix.join(folder, "node_modules", name), "version"),
  );
  return installed.find(Boolean) ?? fieldAt(lock, "dependencies", name, "version");
}

function pnpmLock(text: string, { name, importer }: Dependency): unknown {
  const lock = parseYaml(text);
  const owner = fieldAt(lock, "importers", importer) ?? lock;
  const entry = ["dependencies", "devDependencies", "optionalDependencies"]
    .map((section) => fieldAt(owner, section, name))
    .find(Boolean);
  // The version may be followed by those of the package's peers.
  return /^[^(_]+/.exec(String(isRecord(entry) ? entry.version : entry))?.[0];
}

/** An entry is headed by every `name@range` that it answers. Yarn 1's format is not YAML. */
function yarnLock(text: string, { name, range }: Dependency): unknown {
  const entries = text.split(/^(?=\S)/m).flatMap((entry) => {
    const asked = entry.split(/:\r?\n/, 1).flatMap((head) => head.replaceAll('"', "").split(", "));
    const version = /^ {2}version:? "?([^"\s]+)/m.exec(entry)?.[1];
    return asked.some((it) => it.startsWith(`${name}@`)) ? [{ asked, version }] : [];
  });
  const wanted = [`${name}@${range}`, `${name}@npm:${range}`];
  const answer = entries.find(({ asked }) => asked.some((it) => wanted.includes(it)));
  return (answer ?? (entries.length === 1 ? entries[0] : undefined))?.version;
}

function bunLock(text: string, { name, importer }: Dependency): unknown {
  const lock: unknown = parseJson(text);
  const workspace = fieldAt(lock, "workspaces", importer, "name");
  const entry = [`${workspace}/${name}`, name].map((key) => fieldAt(lock, "packages", key));
  return String([entry.find(Boolean)].flat()[0])
    .split("@")
    .at(-1);
}

/** Undefined for text that is not YAML, such as a lock file with a merge conflict. */
export function parseYaml(text: string): unknown {
  // Every folder of a project asks, and a lock file takes a second to parse.
  if (text.length < 10_000) return parsed(text);
  if (last?.text !== text) last = { text, value: parsed(text) };
  return last.value;
}

let last: { text: string; value: unknown } | undefined;

function parsed(text: string): unknown {
  const yaml: typeof import("yaml") = require("yaml");
  const document = yaml.parseAllDocuments(text, { uniqueKeys: false }).at(-1);
  return document?.errors.length === 0 ? document.toJS({ maxAliasCount: -1 }) : undefined;
}

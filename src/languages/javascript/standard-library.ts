import { posix } from "node:path";
import type * as t from "@babel/types";
import type { Origins } from "./modules/origins.ts";
import type { Script } from "./script.ts";

const folder = /^.*\b(?:bs-platform|rescript(?:\/std|\/runtime)?)\/lib\/(?:js|es6)\/(?=\w)/;

/** The folder of the ReScript compiler's own library that a specifier points into. */
export function standardFolder(specifier: string): string | undefined {
  return folder.exec(specifier)?.[0];
}

/** The folder from which a file imports the compiler's library, if it does. */
export function standardFolderOf(script: Script): string | undefined {
  return [...script.text.matchAll(/["']([^"'\s]+)["']/g)]
    .map((match) => standardFolder(match[1] ?? ""))
    .find(Boolean);
}

/** A function of the compiler's own library, as in `curry._1`. */
export function standardMember(origins: Origins, script: Script, node: t.Node): string | undefined {
  const origin = origins.of(script, node);
  if (origin?.kind !== "external") return undefined;
  const module = posix.basename(origin.specifier).replace(/\..*$/, "").toLowerCase();
  const known = standardFolder(origin.specifier) !== undefined || /^(curry|caml_\w+)$/.test(module);
  return known ? [module, ...origin.members.filter((it) => it !== "default")].join(".") : undefined;
}

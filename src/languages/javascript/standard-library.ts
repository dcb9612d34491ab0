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

/** One call in `f(a)(b)`. */
export interface Stage<Argument> {
  /** The `Curry._2` that the call went through, which may stop short or run over. */
  readonly curry: t.Node | undefined;
  readonly args: readonly Argument[];
}

/** Takes `f(a)(b)` and `Curry._2(f, a, b)` apart. Any other expression is a head with no calls. */
export function stagesOf(
  users: { readonly origins: Origins },
  script: Script,
  node: t.Node,
): { head: t.Node; stages: Stage<t.Node>[] } {
  if (node.type !== "CallExpression" || node.arguments.some((it) => it.type === "SpreadElement"))
    return { head: node, stages: [] };
  const [first, ...rest] = node.arguments;
  const isCurried =
    first && standardMember(users.origins, script, node.callee) === `curry._${rest.length}`;
  const { head, stages } = stagesOf(users, script, isCurried ? first : node.callee);
  const stage = isCurried
    ? { curry: node.callee, args: rest }
    : { curry: undefined, args: node.arguments };
  return { head, stages: [...stages, stage] };
}

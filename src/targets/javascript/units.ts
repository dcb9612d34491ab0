// A codec and all that uses it move together, as nothing runs a zod schema inside a codec or the reverse.
import type * as t from "@babel/types";
import { descendants } from "../../languages/javascript/syntax.ts";
import { topLevelsOf, type TopLevel } from "../../languages/javascript/top-level.ts";
import { append } from "../../languages/keyed-lists.ts";
import { Unsupported } from "../../findings/unsupported.ts";
import type { Place, RuntimeReader } from "./reader.ts";
import { HandlerDependence, type Site } from "./uses.ts";

type Key = t.Node | "any codec" | "failures";

export function statementOf({ script, node }: Place): t.Node {
  return script.topStatement(node);
}

export function definitionAt(site: Place): TopLevel | undefined {
  return topLevelsOf(site.script).find(({ statement }) => statement === statementOf(site));
}

/** Whether it tells an exception by its kind, and so depends on all that may throw one. */
export function isHandler({ use }: Site): boolean {
  if (use instanceof Unsupported) return use instanceof HandlerDependence;
  return use.kind === "errorClass" || (use.kind === "error" && use.name.endsWith("Failure"));
}

/** The sites, in groups of which each moves or stays as a whole. */
export function unitsOf(reader: RuntimeReader, sites: readonly Site[]): Site[][] {
  const parents = new Map<Key, Key>();
  const rootOf = (key: Key): Key => {
    let root = key;
    for (let up; (up = parents.get(root));) root = up;
    if (root !== key) parents.set(key, root);
    return root;
  };
  const join = (a: Key, b: Key): void => {
    if (rootOf(a) !== rootOf(b)) parents.set(rootOf(a), rootOf(b));
  };
  for (const [user, maker] of reader.links)
    join(statementOf(user), maker ? statementOf(maker) : "any codec");
  const hasUnknown = reader.links.some(([, maker]) => !maker);
  for (const { makers } of hasUnknown ? reader.escapes() : [])
    for (const it of makers) join(statementOf(it), "any codec");
  const hasHandlers = sites.some(isHandler);
  const holders = new Set(sites.map(statementOf));
  const scanned = new Set<t.Node>();
  for (const site of sites) {
    const { script, use } = site;
    const statement = statementOf(site);

    if (
      hasHandlers &&
      (isHandler(site) || use instanceof Unsupported || /^(run|fail|text)$/.test(use.kind))
    )
      join(statement, "failures");
    if (scanned.has(statement)) continue;
    scanned.add(statement);
    // A type names a codec, and a callback calls a function that decodes.
    for (const node of descendants(statement)) {
      const origin =
        node.type === "Identifier" || node.type === "MemberExpression"
          ? reader.origins.of(script, node)
          : undefined;
      if (origin?.kind === "value" && holders.has(statementOf(origin)))
        join(statement, statementOf(origin));
    }
  }
  const units = new Map<Key, Site[]>();
  for (const site of sites) append(units, rootOf(statementOf(site)), site);
  return [...units.values()];
}

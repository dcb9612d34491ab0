import type * as t from "@babel/types";
import { exportsOf, type Export } from "../../languages/javascript/modules/exports.ts";
import { isValueName, placeOf, type Script } from "../../languages/javascript/script.ts";
import { isPlainFunction } from "../../languages/javascript/syntax.ts";
import type { Original as Planned, Use, Users } from "./definition.ts";
import { useAt } from "./uses.ts";

type Named = Pick<Planned, "statement" | "binding" | "value"> & {
  readonly adapter?: Planned["adapter"];
};

/** What still needs an old name. */
export interface Holder {
  /** As a clause. */
  readonly reason: string;
  /** The use, where it is one that can be seen. */
  readonly use?: { readonly script: Script; readonly node: t.Node };
}

/** The old names that something still needs. `remains` tells whether a use still means the old function. */
export function holdersOf<Original extends Named>(
  { index, origins }: Users,
  originals: readonly Original[],
  remains: (script: Script, node: t.Node) => boolean,
): Map<Original, Holder> {
  const byBinding = new Map(originals.map((it) => [it.binding, it]));
  const holders = new Map<Original, Holder>();
  const hold = (original: Original, holder: Holder): void => {
    if (!holders.has(original)) holders.set(original, holder);
  };
  const travelled = new Set<Export>();
  const exported: [Export, Original][] = [];
  for (const script of index.scripts) {
    const named = (node: t.Node): Use<Original> | undefined =>
      useAt(origins, script, node, (it) => byBinding.get(it));
    const exports = [...exportsOf(script).named.values()];
    const plumbing = new Set(exports.flatMap((it) => [it.value, it.element]));
    for (const it of exports) {
      const original = named(it.value)?.definition;
      if (original && !isTypeExport(it, original)) exported.push([it, original]);
    }
    for (const node of script.nodes) {
      if (!/Identifier$|^MemberExpression$/.test(node.type) || plumbing.has(node)) continue;
      const use = script.parent(node)?.type === "ExportSpecifier" ? undefined : named(node);
      if (!use) continue;
      const binding = script.binding(node);
      // A constant that shares its name with a type is imported with that type.
      if (isValueName(script, node) || !isPlainFunction(use.definition.value))
        for (const step of use.route) travelled.add(step.export);
      if (isValueName(script, node)) {
        if (remains(script, node))
          hold(use.definition, {
            reason: `${placeOf(script, node)} still uses it`,
            use: { script, node },
          });
      } else if (use.definition.adapter?.asDecoder) {
        // Its codec takes its name, which is all that an unused import needs.
        continue;
      } else if (use.route.length > 0 && binding && script.references(binding).length === 0) {
        hold(use.definition, { reason: `${placeOf(script, node)} still imports it` });
      }
    }
  }
  for (const [it, original] of exported) {
    // A host may call an export by convention, but none knows how to run a library's decoder.
    const isUnused = !travelled.has(it) && !original.adapter?.asDecoder;
    const reason =
      index.holderOf(it) ??
      (isUnused ? "nothing in the project imports it, so something outside may" : undefined);
    if (reason) hold(original, { reason });
  }
  return holders;
}

/** `export type User` beside a constant `User` that is not exported. */
function isTypeExport({ statement, element }: Export, original: Named): boolean {
  const isType = [statement, element].some((it) => "exportKind" in it && it.exportKind === "type");
  return isType && original.statement.type !== "ExportNamedDeclaration";
}

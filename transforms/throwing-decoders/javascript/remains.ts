import type * as t from "@babel/types";
import { exportsOf, type Export } from "../../../src/languages/javascript/modules/exports.ts";
import { placeOf, type Script } from "../../../src/languages/javascript/script.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Holder } from "./decisions.ts";
import type { Definition, Use } from "./definition.ts";
import { isValueName } from "./hoisting.ts";
import type { Round } from "./round.ts";

/** Every place where a definition is named, to tell after a round which old names are still needed. */
export class Mentions {
  readonly #uses: (Use & { script: Script })[] = [];
  /** Imports that nothing reads, and exports that no file in sight imports. */
  readonly #unseen = new Map<Definition, string>();

  constructor(catalogue: Catalogue) {
    const { scripts, index } = catalogue.symbols;
    const exported = new Map<Export, Definition>();
    for (const script of scripts) {
      const plumbing = new Set<t.Node>();
      for (const it of exportsOf(script).named.values()) {
        plumbing.add(it.value).add(it.element);
        const definition = catalogue.anyUse(script, it.value)?.definition;
        if (definition && !isTypeExport(it, definition)) exported.set(it, definition);
      }
      for (const node of script.nodes) {
        if (!/Identifier$|^MemberExpression$/.test(node.type) || plumbing.has(node)) continue;
        const use = catalogue.anyUse(script, node);
        const binding = script.binding(node);
        const parent = script.parent(node);
        if (!use || parent?.type === "ExportSpecifier") continue;
        if (isValueName(script, node)) this.#uses.push({ ...use, script });
        else if (use.route.length > 0 && binding && script.references(binding).length === 0) {
          this.#unseen.set(use.definition, `${placeOf(script, node)} imports it`);
        }
      }
    }
    const travelled = new Set(this.#uses.flatMap(({ route }) => route.map((it) => it.export)));
    for (const [it, definition] of exported) {
      // A host may call an export by convention, but none knows how to run a library's decoder.
      const isUnused = !travelled.has(it) && catalogue.isCallable(definition.script, definition.id);
      const holder =
        index.holderOf(it) ??
        (isUnused ? "nothing in the project imports it, so something outside may" : undefined);
      if (holder) this.#unseen.set(definition, holder);
    }
  }

  /** The definitions whose old name something still needs, each with a clause that says what does. */
  needed(round: Round): Map<Definition, Holder> {
    const { moved, buffers } = round;
    const remaining = this.#uses.filter(
      ({ script, node }) => !moved.has(node) && buffers.of(script).survives(node),
    );
    const holders = [
      ...remaining.map(({ definition, script, node }) => ({
        definition,
        reason: `${placeOf(script, node)} still uses it`,
        isReported: round.stays(script, node),
      })),
      ...[...this.#unseen].map(([definition, reason]) => ({
        definition,
        reason,
        isReported: false,
      })),
    ];
    // The first of each definition wins.
    return new Map(holders.toReversed().map(({ definition, ...holder }) => [definition, holder]));
  }
}

/** `export type User` beside a constant `User` that is not exported. */
function isTypeExport({ statement, element, script }: Export, definition: Definition): boolean {
  const isType = [statement, element].some((it) => "exportKind" in it && it.exportKind === "type");
  return (
    isType &&
    !(script === definition.script && definition.statement.type === "ExportNamedDeclaration")
  );
}

/** The helpers that no decoder uses, directly or through others. */
export function idleHelpers({ catalogue, moved }: Round): Definition[] {
  const live = new Set<Definition | undefined>([
    undefined,
    ...catalogue.definitions.filter((it) => it.role === "decoder"),
  ]);
  const needs = new Map<Definition | undefined, Definition[]>();
  for (const { use, user } of moved.values())
    needs.set(user, [...(needs.get(user) ?? []), use.definition]);
  for (const user of live) for (const it of needs.get(user) ?? []) live.add(it);
  return catalogue.definitions.filter((it) => !live.has(it));
}

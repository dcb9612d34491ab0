import type * as t from "@babel/types";
import type { Binding, Script } from "../../../../src/languages/javascript/script.ts";
import {
  descendants,
  evaluatedWith,
  keyOf,
  literalOf,
  rangeOf,
  withoutTypes,
  type PlainFunction,
} from "../../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../../src/layout/edit.ts";

/** The input itself, or the items from an index on; or else one item. */
export type Place =
  | { readonly kind: "list"; readonly from: number }
  | { readonly kind: "item"; readonly index: number };

export interface Mention {
  readonly node: t.Node;
  readonly place: Place;
}

/** Which expressions of a reader stand for its input, or for an item of it. */
export class Places {
  readonly #script: Script;
  readonly #names = new Map<Binding, Place>();
  readonly #aliases = new Set<t.Node>();

  constructor(script: Script, fn: PlainFunction) {
    this.#script = script;
    const [parameter] = fn.params;
    if (parameter) this.#bind(parameter, { kind: "list", from: 0 }, fn);
    for (const node of evaluatedWith(fn.body)) {
      const place = node.type === "VariableDeclarator" && node.init && this.of(node.init);
      const [, block = fn] = script.ancestors(node);
      if (place && this.#bind(node.id, place, block)) this.#aliases.add(node);
    }
  }

  of(expression: t.Node): Place | undefined {
    const node = withoutTypes(expression);
    const binding = this.#script.binding(node);
    if (binding) return this.#names.get(binding);
    const member = node.type === "CallExpression" ? node.callee : node;
    const list = member.type === "MemberExpression" && this.of(member.object);
    if (!list || list.kind !== "list") return undefined;
    if (node.type !== "CallExpression") {
      const key = keyOf(member) ?? "";
      return /^(0|[1-9]\d?)$/.test(key) ? { kind: "item", index: list.from + +key } : undefined;
    }
    const skips = keyOf(member) === "slice" && node.arguments.length === 1;
    return skips && literalOf(node.arguments[0]) === 1
      ? { kind: "list", from: list.from + 1 }
      : undefined;
  }

  indexOf(node: t.Node): number | undefined {
    const place = this.of(node);
    return place?.kind === "item" ? place.index : undefined;
  }

  isInput(node: t.Node): boolean {
    const place = this.of(node);
    return place?.kind === "list" && place.from === 0;
  }

  /** Whether a declarator does nothing but name places. */
  isAlias(declarator: t.Node): boolean {
    return this.#aliases.has(declarator);
  }

  /** The largest expressions in some code that are places, without their casts. */
  mentionsIn(code: t.Node): Mention[] {
    const placeAt = (node: t.Node) => (withoutTypes(node) === node ? this.of(node) : undefined);
    return descendants(code, (it) => !placeAt(it)).flatMap((node) => {
      const place = placeAt(node);
      return place ? [{ node, place }] : [];
    });
  }

  #bind(target: t.Node, place: Place, block: t.Node): boolean {
    if (target.type !== "ArrayPattern") {
      const binding = this.#script.binding(target);
      if (!binding || !isSettled(this.#script, binding, block)) return false;
      this.#names.set(binding, place);
      return true;
    }
    if (place.kind !== "list") return false;
    return target.elements.every((it, offset) => {
      const at = place.from + offset;
      if (it?.type === "RestElement")
        return this.#bind(it.argument, { kind: "list", from: at }, block);
      return !it || this.#bind(it, { kind: "item", index: at }, block);
    });
  }
}

/** Whether a name has its one value wherever it is read. A `var` may be read before, or outside. */
export function isSettled(script: Script, binding: Binding, block: t.Node): boolean {
  const scope = { start: rangeOf(binding.identifier).end, end: rangeOf(block).end };
  return binding.constant && script.references(binding).every((it) => contains(scope, rangeOf(it)));
}

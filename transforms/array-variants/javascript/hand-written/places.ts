import type * as t from "@babel/types";
import { Script } from "../../../../src/languages/javascript/script.ts";
import {
  evaluatedWith,
  literalOf,
  type PlainFunction,
} from "../../../../src/languages/javascript/syntax.ts";
import { InputPaths, type Path } from "../../../../src/read/javascript/paths.ts";
import { methodCall } from "../../../../src/read/javascript/statements.ts";

/** The input itself, or the items from an index on; or else one item. */
export type Place =
  | { readonly kind: "list"; readonly from: number }
  | { readonly kind: "item"; readonly index: number };

/** The items from index 2 on have the path `["2..."]`. */
export function placeAt([key = "0..."]: Path): Place {
  const index = parseInt(key);
  return key.endsWith("...") ? { kind: "list", from: index } : { kind: "item", index };
}

/** Which expressions of a reader stand for its input, or for an item of it. */
export class Places extends InputPaths {
  readonly #declarators = new Set<t.Node>();

  constructor(script: Script, fn: PlainFunction) {
    super(script);
    const name = (target: t.Node, path: Path): boolean =>
      target.type !== "ObjectPattern" && this.destructure(target, path);
    for (const parameter of fn.params) name(parameter, []);
    for (const node of evaluatedWith(fn.body)) {
      const path = node.type === "VariableDeclarator" && node.init && this.pathOf(node.init);
      if (path && name(node.id, path)) this.#declarators.add(node);
    }
  }

  of(expression: t.Node): Place | undefined {
    const path = this.pathOf(expression);
    return path && placeAt(path);
  }

  indexOf(node: t.Node): number | undefined {
    const place = this.of(node);
    return place?.kind === "item" ? place.index : undefined;
  }

  isInput(node: t.Node): boolean {
    return this.pathOf(node)?.length === 0;
  }

  /** Whether a declarator does nothing but name places. */
  isAlias(declarator: t.Node): boolean {
    return this.#declarators.has(declarator);
  }

  protected override partAt(node: t.Node): Path | undefined {
    const call = methodCall(node, "slice", 1);
    const list = call && literalOf(call.argument) === 1 && this.pathOf(call.receiver);
    return list ? this.itemsFrom(list, 1) : super.partAt(node);
  }

  protected override child(owner: Path, key = ""): Path | undefined {
    const list = placeAt(owner);
    const isItem = list.kind === "list" && /^(0|[1-9]\d?)$/.test(key);
    return isItem ? [String(list.from + Number(key))] : undefined;
  }

  protected override itemsFrom(owner: Path, index: number): Path | undefined {
    const list = placeAt(owner);
    if (list.kind !== "list") return undefined;
    return list.from + index === 0 ? [] : [`${list.from + index}...`];
  }
}

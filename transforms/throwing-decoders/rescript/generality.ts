import { referenceIn, type Definition, type Names } from "../../../src/languages/rescript/names.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { is, walk } from "../../../src/languages/rescript/tree.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import type { Decoder } from "./definitions.ts";
import { Vocabulary } from "../../../src/languages/rescript/vocabulary.ts";

/**
 * Whether the type of a decoder's value may have a variable inside an array or a dictionary. The
 * compiler allows that of a function, and not of the constant that would take its place.
 */
export function mayBePolymorphic(names: Names, { file, binding }: Decoder): boolean {
  let [mutable, open] = [false, false];
  const followed = new Set<Definition>();
  const visit = (at: SourceFile, root: Node): void => {
    const vocabulary = new Vocabulary(names, at);
    walk(root, (node) => {
      const meaning = referenceIn(node) && names.resolve(at, node);
      const own = meaning && meaning.kind === "definition" ? meaning : undefined;
      const isDeclared =
        is(node, "record", "constraint") ||
        (node.kind === "construct" && own) ||
        (node.kind === "function" && node.returnType) ||
        (node.kind === "letBinding" && node.type);
      if (isDeclared) return "skip";
      const name = node.kind === "identifier" ? vocabulary.nameOf(node) : "";
      mutable ||= node.kind === "array" || /(Array2?|Dict)\.(?!get|length)|^ref$/.test(name);
      open ||= node.kind === "polyVariant" || name === "Obj.magic";
      const definition = own?.node.parent;
      if (own?.space === "value" && definition?.kind === "letBinding" && !followed.has(own)) {
        followed.add(own);
        visit(own.file, definition);
      }
      return undefined;
    });
  };
  visit(file, binding);
  return mutable && open;
}

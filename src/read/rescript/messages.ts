import type { Node } from "../../languages/rescript/syntax.ts";
import { findAll } from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import type { Rewriter } from "../../plan/rescript/rewriter.ts";
import type { SourceFile } from "../../project/project.ts";

/**
 * Whether some code may raise the library's exception with the user's own message, apart from a part of it:
 * itself, through the project's functions, or through one that it is given.
 */
export function mayRaiseOwn(w: Rewriter, code: Node, except?: Node, home = w.file): boolean {
  const { recogniser } = w;
  const seen = new Set<Node>();
  const raises = (file: SourceFile, root: Node): boolean => {
    if (seen.has(root)) return false;
    seen.add(root);
    return findAll(root, "construct", "identifier").some((node) => {
      if (root === code && except && contains(except, node)) return false;
      if (node.kind === "construct") return recogniser.isException(node);
      const meaning = recogniser.names.resolve(file, node);
      if (meaning.kind !== "definition") return false;
      const { parent } = meaning.node;
      if (parent?.kind === "letBinding") return raises(meaning.file, parent);
      const isGiven = meaning.file === home && !contains(root, meaning.node) && root === code;
      return isGiven && parent?.kind === "parameter" && (node === code || isCalled(node));
    });
  };
  return raises(home, code);
}

function isCalled(node: Node): boolean {
  const { parent } = node;
  return parent?.kind === "call" || (parent?.kind === "pipe" && parent.right === node);
}

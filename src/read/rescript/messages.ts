import { leadsTo } from "../../languages/rescript/reachability.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { is } from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import type { Rewriter } from "../../plan/rescript/rewriter.ts";

/**
 * Whether some code may raise the library's exception with the user's own message, apart from a part of it:
 * itself, through the project's functions, or through one that it is given.
 */
export function mayRaiseOwn(w: Rewriter, code: Node, except?: Node, home = w.file): boolean {
  return leadsTo(w.names, home, code, (file, node, unseen) => {
    if (node === except) return "skip";
    const isGiven =
      file === home &&
      contains(code, node) &&
      unseen?.kind === "definition" &&
      is(unseen.node.parent, "parameter");
    return node.kind === "construct"
      ? w.recogniser.isException(node)
      : isGiven && (node === code || isCalled(node));
  });
}

function isCalled(node: Node): boolean {
  const { parent } = node;
  return parent?.kind === "call" || (parent?.kind === "pipe" && parent.right === node);
}

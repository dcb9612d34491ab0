import { contains } from "../../layout/edit.ts";
import { presumed, referenceIn, type Definition, type Foreign, type Names } from "./names.ts";
import type { Site } from "./site.ts";
import type { Node } from "./syntax.ts";
import { pathText, walk } from "./tree.ts";

/**
 * The first name in some code that would mean something else if the code moved to another place.
 * The names that the code declares move with it, and so do those that are `bound`.
 */
export function capturedName(
  names: Names,
  { file, node: code }: Site,
  there: Site,
  bound: (use: Node, meaning: Definition | Foreign | undefined) => boolean = () => false,
): Node | undefined {
  const isCaptured = (use: Node): boolean => {
    const reference = referenceIn(use);
    if (!reference) return false;
    const here = names.resolve(file, use);
    const before = presumed(here);
    const isOwn =
      before?.kind === "definition" && before.file === file && contains(code, before.node);
    const open = names.openedBy(file, use);
    if (isOwn || (open && contains(code, open)) || bound(use, before)) return false;
    const moved = names.lookup(there.file, there.node, reference.space, pathText(reference.path));
    const after = presumed(moved);
    if (here.kind === "unknown" && moved.kind !== "unknown") return true;
    if (before?.kind === "foreign" && after?.kind === "foreign") return before.path !== after.path;
    return before !== after || (before === undefined && file !== there.file);
  };
  let captured: Node | undefined;
  walk(code, (it) => {
    if (!captured && isCaptured(it)) captured = it;
  });
  return captured;
}

import { contains } from "../../layout/edit.ts";
import type { SourceFile } from "../../project/project.ts";
import { presumed, type Meaning, type Names } from "./names.ts";
import type { Node } from "./syntax.ts";
import { is, walk } from "./tree.ts";

/**
 * Whether some code, or a value that it names at any depth, has a node that passes a test. The test is
 * also asked about each name that is bound outside that code and has no value to look at.
 */
export function leadsTo(
  names: Names,
  file: SourceFile,
  root: Node,
  test: (file: SourceFile, node: Node, unseen: Meaning | undefined) => boolean | "skip",
  seen = new Set<Node>(),
): boolean {
  if (seen.has(root)) return false;
  seen.add(root);
  let found = false;
  walk(root, (node) => {
    if (found) return "skip";
    const meaning = is(node, "identifier") ? names.resolve(file, node) : undefined;
    const named = meaning && presumed(meaning);
    const defined = named?.kind === "definition" ? named : undefined;
    const binding = defined?.node.parent;
    const isInside = defined?.file === file && contains(root, defined.node);
    const hasValue = is(binding, "letBinding") && binding.value !== undefined;
    const answer = test(file, node, isInside || hasValue ? undefined : (named ?? meaning));
    if (answer === "skip") return answer;
    found = answer || (!!defined && hasValue && leadsTo(names, defined.file, binding, test, seen));
    return undefined;
  });
  return found;
}

import { effectsOfStandard } from "../../languages/rescript/effects.ts";
import { type Meaning, presumed } from "../../languages/rescript/names.ts";
import { standardPath } from "../../languages/rescript/standard-calls.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { is, walk } from "../../languages/rescript/tree.ts";
import { contains } from "../../layout/edit.ts";
import type { SourceFile } from "../../project/project.ts";
import type { Runtime } from "./runtime.ts";

/**
 * Whether some code, or a value that it names at any depth, has a node that passes a test. The test is
 * also asked about each name that is bound outside that code and has no value to look at.
 */
export function leadsTo(
  runtime: Runtime,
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
    const meaning = is(node, "identifier") ? runtime.names.resolve(file, node) : undefined;
    const named = meaning && presumed(meaning);
    const defined = named?.kind === "definition" ? named : undefined;
    const binding = defined?.node.parent;
    const isInside = defined?.file === file && contains(root, defined.node);
    const hasValue = is(binding, "letBinding") && binding.value !== undefined;
    const answer = test(file, node, isInside || hasValue ? undefined : (named ?? meaning));
    if (answer === "skip") return answer;
    found =
      answer || (!!defined && hasValue && leadsTo(runtime, defined.file, binding, test, seen));
    return undefined;
  });
  return found;
}

const raising = /^(parseOrThrow|getOrThrow|withError|fromGuard)$/;

/** Whether running some code may raise anything but a failure to decode. */
export function mayRaise(runtime: Runtime, file: SourceFile, code: Node): boolean {
  return leadsTo(runtime, file, code, (at, node, unseen) => {
    if (is(node, "extension", "indexAccess")) return true;
    if (is(node, "unary")) return node.operator === "assert";
    if (is(node, "binary")) return node.operator === "/" || node.operator === "%";
    if (unseen?.kind !== "foreign") return unseen !== undefined;
    const name = runtime.nameOf(at, node);
    if (name !== undefined) return raising.test(name);
    return effectsOfStandard(standardPath(unseen)) === "unknown";
  });
}

import { tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import { referenceIn } from "../../../src/languages/rescript/names.ts";
import type { Expression, Node } from "../../../src/languages/rescript/syntax.ts";
import { walk } from "../../../src/languages/rescript/tree.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import type { Decoder } from "./definitions.ts";
import { signatureEntries } from "./signatures.ts";
import type { Survey } from "./survey.ts";

/**
 * A function can give `array<[> #a]>`, but a value made by a call cannot: the compiler rejects a type
 * variable in a mutable container or a function there. Such a decoder has to stay a function.
 */
export function mayNotGeneralise(survey: Survey, decoder: Decoder): boolean {
  const { file, binding, parameters, input, group, old, body } = decoder;
  if (!input || parameters.length > 0 || group.parent?.kind === "block") return false;
  if (signatureEntries(survey, old).length > 0) return false;
  const isOpen = (it: Expression): boolean =>
    it.kind === "tuple"
      ? it.items.some(isOpen)
      : it.kind === "function" || (it.kind === "array" && it.items.length === 0);
  if (tailsOf(body).some((it) => it.kind !== "array" && isOpen(it))) return true;
  let hasContainer = false;
  let hasVariable = false;
  const seen = new Set<Node>();
  const visit = (at: SourceFile, root: Node): void =>
    walk(root, (node) => {
      const meaning = referenceIn(node) && survey.names.resolve(at, node);
      const isTyped =
        node.kind === "record" ||
        node.kind === "constraint" ||
        (node.kind === "construct" && meaning?.kind === "definition") ||
        (node.kind === "function" && node.returnType) ||
        (node.kind === "letBinding" && node.type);
      if (isTyped || seen.has(node)) return "skip";
      seen.add(node);
      const path = meaning?.kind === "foreign" ? meaning.path : "";
      hasContainer ||= node.kind === "array" || /^Json\.Decode\.(array|dict)$/.test(path);
      hasVariable ||=
        node.kind === "polyVariant" || /^(Obj\.magic|Json\.Decode\.nullAs)$/.test(path);
      const named = meaning?.kind === "definition" && meaning.space === "value" && meaning;
      if (named && named.node.parent?.kind === "letBinding") visit(named.file, named.node.parent);
      return undefined;
    });
  visit(file, binding);
  return hasContainer && hasVariable;
}

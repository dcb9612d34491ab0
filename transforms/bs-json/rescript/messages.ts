import { applicationOf } from "../../../src/languages/rescript/application.ts";
import type { ConstructPattern, Node } from "../../../src/languages/rescript/syntax.ts";
import { enclosing, findAll, is } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import { decodeError } from "./library.ts";
import type { Rewriter } from "./rewriter.ts";

/**
 * Whether some code may raise a `DecodeError` with the user's own message, apart from a part of it:
 * itself, through the project's functions, or through one that it is given.
 */
export function mayRaiseOwn({ survey, file: home }: Rewriter, code: Node, except?: Node): boolean {
  const seen = new Set<Node>();
  const raises = (file: SourceFile, root: Node): boolean => {
    if (seen.has(root)) return false;
    seen.add(root);
    return findAll(root, "construct", "identifier").some((node) => {
      if (root === code && except && contains(except, node)) return false;
      if (node.kind === "construct") return survey.pathOf(node) === decodeError;
      const meaning = survey.names.resolve(file, node);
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

/** Notes a handler that tests the text of a `DecodeError`, where the library's wording changes. */
export function noteMessageTest(w: Rewriter, pattern: ConstructPattern): void {
  const { names } = w.survey;
  const [message] = pattern.args;
  if (!message) return;
  const variable =
    message.kind === "variablePattern" && names.definitionAt(w.file, message, "value");
  const isTested = variable
    ? names.usesOf(variable).some(({ node }) => isSearched(w, node))
    : findAll(message, "literalPattern").length > 0;
  if (isTested) w.tally.note(pattern, "reads-message", "This handler looks into the error's text.");
}

const searches = /\b(includes|startsWith|endsWith|indexOf|match_?|test_?|exec_?|search|split)$/;

function isSearched(w: Rewriter, use: Node): boolean {
  const { parent } = use;
  if (parent?.kind === "switch") return true;
  if (parent?.kind === "binary") return /^[=!]==?$/.test(parent.operator);
  const call = is(parent, "argument", "pipe") ? enclosing(use, "call", "pipe") : undefined;
  return searches.test(
    (call && w.survey.names.foreignPath(w.file, applicationOf(call).callee)) ?? "",
  );
}

// Handlers that depend on the text of an error, which changes with the library.
import { applicationOf, core, outermost } from "../../languages/rescript/application.ts";
import type { Names } from "../../languages/rescript/names.ts";
import { parseReScript } from "../../languages/rescript/parse.ts";
import { StandardCalls } from "../../languages/rescript/standard-calls.ts";
import type { ConstructPattern, Expression, Node } from "../../languages/rescript/syntax.ts";
import { enclosing, findAll, is } from "../../languages/rescript/tree.ts";
import type { SourceFile } from "../../project/project.ts";
import { finding } from "../findings.ts";
import { siteOf } from "./decisions.ts";
import type { Rewriter } from "./rewriter.ts";
import type { Round } from "./round.ts";

const searches =
  /\b(includes|startsWith|endsWith|indexOf|match_?|test_?|exec_?|search|split|contains)$/;
const keepsText = /\b(to(Lower|Upper)Case|(lower|upper)case_ascii|trim|get(Exn|WithDefault|Or))$/;
const printsException = /\bPrintexc\.(to_string|exn_slot_name)\w*$/;
const printsAnything = /\b(stringifyAny|String2?\.make)$/;

/** Notes a handler that tests the text of the library's exception. */
export function noteMessageTest(w: Rewriter, pattern: ConstructPattern): void {
  const [message] = pattern.args;
  if (!message) return;
  const isTested =
    message.kind === "variablePattern"
      ? isVariableSearched(w.names, w.file, message)
      : findAll(message, "literalPattern").length > 0;
  if (isTested) w.note(pattern, "reads-message", "This handler looks into the error's text.");
}

/** Notes the code that prints any exception and tests that text. A decoder's may reach it from afar. */
export function notePrintedExceptions({ project, names, findings }: Round): void {
  const files = project.search("rescript", /\b(Printexc|stringifyAny|String2?\.make)\b/);
  for (const file of files.filter((it) => it.editable)) {
    const standard = new StandardCalls(names, file);
    for (const node of findAll(parseReScript(file), "call", "pipe")) {
      const [any] = standard.call(node, printsAnything, 1) ?? [];
      const prints = any ? isCaught(names, file, any) : standard.call(node, printsException, 1);
      if (!prints || !isSearched(names, file, node)) continue;
      const message =
        "This looks into a printed exception. A decoder's gets another name and text.";
      findings.add(finding(siteOf(file, node), "reads-message", message));
    }
  }
}

function isCaught(names: Names, file: SourceFile, value: Expression): boolean {
  const meaning = names.resolve(file, core(value));
  const owner = meaning.kind === "definition" ? meaning.node.parent : undefined;
  return is(owner, "exceptionPattern") || (is(owner, "case") && is(owner.parent, "try"));
}

function isVariableSearched(names: Names, file: SourceFile, pattern: Node): boolean {
  const variable = names.definitionAt(file, pattern, "value");
  const uses = variable ? names.usesOf(variable) : [];
  return uses.some((it) => it.node.kind === "identifier" && isSearched(names, it.file, it.node));
}

function isSearched(names: Names, file: SourceFile, text: Expression): boolean {
  const use = outermost(text);
  const { parent } = use;
  if (parent?.kind === "switch") return true;
  if (parent?.kind === "binary") return /^[=!]==?$/.test(parent.operator);
  if (parent?.kind === "letBinding") return isVariableSearched(names, file, parent.pattern);
  const call = is(parent, "argument", "pipe") ? enclosing(use, "call", "pipe") : undefined;
  const name = (call && names.foreignPath(file, applicationOf(call).callee)) ?? "";
  return searches.test(name) || (!!call && keepsText.test(name) && isSearched(names, file, call));
}

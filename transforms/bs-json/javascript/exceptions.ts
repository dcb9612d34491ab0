import type * as t from "@babel/types";
import type { Observation } from "../../../src/findings/finding.ts";
import { isSearched } from "../../../src/languages/javascript/errors/inspections.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { entriesOf, isMember, keyOf, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import { finding } from "../../../src/plan/findings.ts";
import { siteOf } from "../../../src/plan/javascript/planner.ts";
import { messageReadAt } from "./errors.ts";
import { codeOf, makerAt, used, type Reading } from "./reading.ts";

type Kind = "DecodeFailure" | "ParseFailure";

function kindAt(node: t.Node | undefined, { users, script }: Reading): Kind | undefined {
  const member = node && users.member(script, node);
  if (member?.module === "Decode" && member.name === "DecodeError") return "DecodeFailure";
  return member?.module === "Json" && member.name === "ParseError" ? "ParseFailure" : undefined;
}

export interface ExceptionTest {
  readonly kind: Kind;
  readonly exception: t.Node;
  readonly negated: boolean;
}

/** `e.RE_EXN_ID === DecodeError`, or `e[0] === DecodeError` before BuckleScript 8. */
export function exceptionTestAt(node: t.Node, reading: Reading): ExceptionTest | undefined {
  if (node.type !== "BinaryExpression" || !/^[=!]==?$/.test(node.operator)) return undefined;
  const [identity, read] = kindAt(node.left, reading)
    ? [node.left, node.right]
    : [node.right, node.left];
  const kind = kindAt(identity, reading);
  if (!kind || !isMember(read)) return undefined;
  if (keyOf(read) !== "RE_EXN_ID" && keyOf(read) !== "0") return undefined;
  return { kind, exception: read.object, negated: node.operator.startsWith("!") };
}

/** The library's wording is the one thing that changes, so code that searches it deserves a look. */
export function inspectedMessage(read: t.Node, { script }: Reading): Observation[] {
  const message = "This handler looks into the error's text.";
  return isSearched(script, read) ? [finding(siteOf(script, read), "reads-message", message)] : [];
}

/** Rewrites the test of a handler, the reading of the message under it, and a raise. */
export function rewriteException(node: t.Node, reading: Reading): Code | undefined {
  const { script, planner } = reading;
  const test = exceptionTestAt(node, reading);
  if (test) {
    const name = test.kind === "DecodeFailure" ? "isFailure" : "isParseFailure";
    const call = Code.runtime(name, [codeOf(test.exception, reading)]);
    // TypeScript would narrow the exception to a class that has no such field.
    const keepsType = script.typescript && readsField(script, test.exception, "Error");
    const asked = keepsType ? [call, " as boolean"] : call;
    const code = test.negated ? ["!", keepsType ? ["(", asked, ")"] : asked] : asked;
    return used(reading, node, `This handler now tests with \`C.${name}\`.`, code);
  }
  const subject = messageReadAt(node);
  if (subject && isKnownFailure(subject, reading)) {
    const code = Code.runtime("messageOf", [Code.source(rangeOf(subject))]);
    return Code.noted(code, ...inspectedMessage(node, reading));
  }
  const thrown = node.type === "ThrowStatement" && reading.inDecoder ? node.argument : undefined;
  if (thrown?.type === "NewExpression" && !reading.errors.needOfWrapper(script, node)) {
    const message =
      "This error now reaches its handler as it is: bs-json wrapped it as `{ RE_EXN_ID, _1 }`.";
    planner.note(script, node, "unwrapped-error", message);
  }
  const raised = raisedAt(thrown ?? node, reading);
  if (!raised) return undefined;
  // Where `fail` will not do, the exception itself is rewritten, one node further down.
  if (thrown && (raised.kind !== "DecodeFailure" || makerAt(node, reading))) return undefined;
  const maker = thrown ? undefined : reading.errors.makerAt(script, node);
  const message = codeOf(raised.message, reading);
  const failure = ["new ", Code.runtime(raised.kind, [message])];
  const code = thrown
    ? ["return ", Code.runtime("fail", [message]), script.style.semicolon]
    : maker
      ? Code.call(maker, [failure])
      : failure;
  return used(reading, node, `This now raises a \`C.${raised.kind}\` with the same message.`, code);
}

function readsField(script: Script, variable: t.Node, field: string): boolean {
  const binding = script.binding(variable);
  const reads = binding ? script.references(binding).flatMap((it) => script.parent(it) ?? []) : [];
  return reads.some((it) => isMember(it) && keyOf(it) === field);
}

/** `{ RE_EXN_ID: DecodeError, _1: message, Error: new Error() }`, or `[DecodeError, message]`. */
export function raisedAt(
  node: t.Node,
  reading: Reading,
): { kind: Kind; message: t.Node } | undefined {
  const keys = node.type === "ObjectExpression" ? ["RE_EXN_ID", "_1"] : ["0", "1"];
  const entries = entriesOf(node)?.filter(({ name }) => name !== "Error");
  const [identity, message] = keys.map((key) => entries?.find(({ name }) => name === key)?.value);
  const kind = kindAt(identity, reading);
  return kind && message && entries?.length === 2 && !kindAt(message, reading)
    ? { kind, message }
    : undefined;
}

/** Whether the variable stands in the branch of a test that has shown it to be a failure. */
function isKnownFailure(variable: t.Node, reading: Reading): boolean {
  const { script } = reading;
  const binding = script.binding(variable);
  const chain = [variable, ...script.ancestors(variable)];
  const shows = (condition: t.Node): boolean => {
    if (condition.type === "LogicalExpression" && condition.operator === "&&") {
      return shows(condition.left) || shows(condition.right);
    }
    const test = exceptionTestAt(condition, reading);
    return test?.negated === false && script.binding(test.exception) === binding;
  };
  if (!binding?.constant || script.isAssigned(chain[1])) return false;
  return chain.some(
    (it, index) =>
      (it.type === "IfStatement" || it.type === "ConditionalExpression") &&
      it.consequent === chain[index - 1] &&
      shows(it.test),
  );
}

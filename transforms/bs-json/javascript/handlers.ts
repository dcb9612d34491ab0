import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { linesOf } from "../../../src/languages/javascript/comments.ts";
import { block, declaration, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import { acts, areEvaluatedFirst } from "../../../src/languages/javascript/evaluation.ts";
import { hugs, printModel } from "../../../src/emit/javascript/model.ts";
import type { Binding } from "../../../src/languages/javascript/script.ts";
import {
  alwaysExits,
  descendants,
  evaluatedWith,
  needsItsFunction,
  rangeOf,
  statementsOf,
} from "../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Deferred, Model } from "../../../src/model/model.ts";
import { exceptionTestAt, messageReadAt, noteInspectedMessage } from "./exceptions.ts";
import { localName } from "./functions.ts";
import { readHoisted } from "./hoisting.ts";
import { applicationAt } from "./read-decoder.ts";
import { codeIn, codeOf, type Reading } from "./reading.ts";

const { hardline, join } = builders;

/** A `try` whose handler takes DecodeError and nothing else becomes a branch on the Result. */
export function branchOnResult(node: t.Node, reading: Reading): Deferred | undefined {
  const { script, buffer, tally } = reading;
  if (node.type !== "TryStatement" || !node.handler || node.finalizer) return undefined;
  if (script.enclosingStatement(node) !== node) return undefined;
  const handler = readHandler(node.handler, reading);
  const guarded = handler && readGuarded(node.block, reading);
  if (!handler || !guarded) return undefined;

  const name = resultName(node, reading);
  const explained: Deferred = () => runtimeCall(buffer, "explain", [`${name}.error`]);
  const holes = new Map([
    ...reading.holes,
    ...handler.messages.map((it) => [it, explained] as const),
  ]);
  const [first, last] = [handler.statements[0], handler.statements.at(-1)];
  const onError =
    first &&
    last &&
    codeIn(linesOf(script, first, last), handler.statements, { ...reading, holes });
  const onValue = guarded.receive(`${name}.value`);
  return () => {
    tally.use(node, "This handler becomes a branch on the Result.");
    tally.swallowed(node, guarded.model);
    for (const message of handler.messages) noteInspectedMessage(message, reading);
    const operands = [printModel(guarded.model, buffer), guarded.json()];
    const call: Doc = hugs(guarded.model)
      ? [`${buffer.runtime()}.decode(`, join(", ", operands), ")"]
      : runtimeCall(buffer, "decode", operands);
    const [ok, failed] = [onValue(), onError?.()];
    const branch: Doc =
      failed === undefined
        ? [`if (${name}.ok) `, block([ok])]
        : alwaysExits(handler.statements)
          ? [`if (!${name}.ok) `, block([failed]), hardline, ok]
          : [`if (${name}.ok) `, block([ok]), " else ", block([failed])];
    return [declaration(buffer.style, name, call), hardline, branch];
  };
}

/** Each `try` of a function gets a name of its own, as they may end up in one block. */
function resultName(node: t.TryStatement, reading: Reading): string {
  const scope = reading.script.enclosingFunction(node) ?? reading.script.program;
  const code = scope.type === "Program" ? scope : scope.body;
  const tries = evaluatedWith(code).filter((it) => it.type === "TryStatement");
  const earlier: string[] = [];
  while (earlier.length < tries.indexOf(node))
    earlier.push(localName("result", scope, reading, earlier));
  return localName("result", scope, reading, earlier);
}

interface Handler {
  /** What runs for a DecodeError. */
  readonly statements: readonly t.Statement[];
  /** Where those read its message. They use nothing else of it. */
  readonly messages: readonly t.Node[];
}

function readHandler({ param, body }: t.CatchClause, reading: Reading): Handler | undefined {
  const { script, survey } = reading;
  const names = [script.binding(param)];
  let statements = body.body;
  const [only] = statements[0]?.type === "VariableDeclaration" ? statements[0].declarations : [];
  if (
    only?.init?.type === "CallExpression" &&
    script.binding(only.init.arguments[0]) === names[0]
  ) {
    if (!survey.standard(script, only.init.callee)?.endsWith(".internalToOCamlException"))
      return undefined;
    names.push(script.binding(only.id));
    statements = statements.slice(1);
  }
  const isException = (it: t.Node): boolean => {
    const binding = script.binding(it);
    return binding !== undefined && names.includes(binding);
  };
  const rethrows = ([it, more]: readonly t.Statement[]): boolean =>
    it?.type === "ThrowStatement" && isException(it.argument) && more === undefined;
  const [decision, ...rest] = statements;
  const test = decision?.type === "IfStatement" && exceptionTestAt(decision.test, reading);
  if (!test || test.kind !== "DecodeFailure" || !isException(test.exception)) return undefined;
  const taken = statementsOf(decision.consequent);
  if (decision.alternate ? rest.length > 0 : !alwaysExits(taken)) return undefined;
  const otherwise = decision.alternate ? statementsOf(decision.alternate) : rest;
  const [handled, passed] = test.negated ? [otherwise, taken] : [taken, otherwise];
  const nodes = handled.flatMap((it) => descendants(it));
  const messages = nodes.filter((it) => isException(messageReadAt(it) ?? script.program));
  const usesMore = nodes.filter(isException).length > messages.length;
  return rethrows(passed) && !usesMore ? { statements: handled, messages } : undefined;
}

interface Guarded {
  readonly model: Model;
  readonly json: Deferred;
  /** The statement that takes the decoded value. */
  receive(value: string): Deferred;
}

function readGuarded(body: t.BlockStatement, reading: Reading): Guarded | undefined {
  const { script, buffer } = reading;
  const [only, second] = body.body;
  const expression = only && !second ? valueIn(only) : undefined;
  const receiver =
    (hole: t.Node | undefined) =>
    (value: string): Deferred =>
      only && hole
        ? codeOf(only, { ...reading, holes: new Map([...reading.holes, [hole, () => value]]) })
        : () => `return ${value}${buffer.style.semicolon}`;
  const call = expression && soleDecode(expression, reading);
  const application = call && applicationAt(call, reading);
  if (application?.argument) {
    const json = codeOf(application.argument, reading);
    return { model: application.read(reading), json, receive: receiver(call) };
  }
  const code = expression ?? body;
  const subject = evaluatedWith(code)
    .map((it) => applicationAt(it, reading)?.argument)
    .find((it) => {
      const binding = script.binding(it);
      return binding?.constant && !contains(rangeOf(body), rangeOf(binding.identifier));
    });
  const input = script.binding(subject);
  if (!subject || !input || needsItsFunction(code) || (!expression && !standsAlone(body, reading)))
    return undefined;
  const model = readHoisted(code, input, reading, (it) => it.read.body(code, input, it));
  return model && { model, json: codeOf(subject, reading), receive: receiver(expression) };
}

/** The `value` of `return value`, `name = value` or `var name = value`. */
function valueIn(statement: t.Statement): t.Node | undefined {
  if (statement.type === "ReturnStatement") return statement.argument ?? undefined;
  if (statement.type === "VariableDeclaration") {
    const [only, second] = statement.declarations;
    const plain = statement.kind === "var" && !second && only?.id.type === "Identifier";
    return (plain && only.init) || undefined;
  }
  const expression = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  const assigns = expression?.type === "AssignmentExpression" && expression.operator === "=";
  return assigns && expression.left.type === "Identifier" ? expression.right : undefined;
}

/** The one decoder that an expression applies, if it does so first and nothing else in it can fail so. */
function soleDecode(expression: t.Node, reading: Reading): t.Node | undefined {
  const { script, survey } = reading;
  const raisesNoDecodeError = (node: t.Node): boolean => {
    if (node.type !== "CallExpression") return !acts(node);
    const standard = survey.standard(script, node.callee) ?? "";
    if (/^(caml_option|js_primitive|block)\./.test(standard)) return true;
    if (/^(JSON\.parse|Symbol\.for)$/.test(script.slice(node.callee)))
      return node.arguments.length === 1;
    if (survey.member(script, node.callee)?.module === "Json") return true;
    const partial = applicationAt(node, reading);
    return partial !== undefined && partial.argument === undefined;
  };
  const [call, other] = evaluatedWith(expression).filter((it) => !raisesNoDecodeError(it));
  if (!call || other || !applicationAt(call, reading)?.argument) return undefined;
  return areEvaluatedFirst(script, expression, [call]) ? call : undefined;
}

/** Whether a block always returns or throws, and shares no variable or loop with the code around it. */
function standsAlone(body: t.BlockStatement, { script }: Reading): boolean {
  const inside = (it: t.Node): boolean => contains(rangeOf(body), rangeOf(it));
  const isPrivate = (binding: Binding): boolean =>
    [...script.references(binding), ...binding.constantViolations.map((it) => it.node)].every(
      inside,
    );
  return (
    alwaysExits(body.body) &&
    evaluatedWith(body).every((node) => {
      if (node.type === "VariableDeclarator") {
        const bindings = descendants(node.id).flatMap((it) => script.binding(it) ?? []);
        return bindings.every((it) => inside(it.identifier) && isPrivate(it));
      }
      if (node.type !== "BreakStatement" && node.type !== "ContinueStatement") return true;
      const target =
        node.type === "BreakStatement"
          ? /^(For|While|DoWhile|Switch)\w*Statement/
          : /^(For|While|DoWhile)/;
      return !node.label && script.ancestors(node).some((it) => inside(it) && target.test(it.type));
    })
  );
}

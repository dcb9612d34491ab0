import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { acts, areEvaluatedFirst } from "../../../src/languages/javascript/evaluation.ts";
import type { Binding } from "../../../src/languages/javascript/script.ts";
import {
  alwaysExits,
  descendants,
  encloses,
  evaluatedWith,
  needsItsFunction,
  statementsOf,
} from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import { runsUserCode } from "../../../src/model/properties.ts";
import {
  branchOnResult,
  canBranch,
  catchAll,
  soleCall,
  type Guarded,
  type Recovery,
} from "../../../src/plan/javascript/branches.ts";
import { assignmentIn } from "../../../src/read/javascript/statements.ts";
import { messageReadAt } from "./errors.ts";
import { exceptionTestAt, inspectedMessage } from "./exceptions.ts";
import { swallowed } from "./functions.ts";
import { readHoisted } from "./hoisting.ts";
import { applicationAt } from "./read-decoder.ts";
import { codeIn, codeOf, ifDeclarative, withHoles, type Reading } from "./reading.ts";

/** A `try` around a decode as a branch on its Result, where the handler then runs just when it did. */
export function rewriteTry(node: t.Node, reading: Reading): Code | undefined {
  const { script } = reading;
  if (!canBranch(script, node)) return undefined;
  const filter = readHandler(node.handler, reading);
  const recovery = filter ?? catchAll(script, node.handler);
  const guarded = recovery && attempt(() => (filter ? readGuarded : readSole)(node, reading));
  if (!recovery || !guarded || guarded instanceof Unsupported) return undefined;
  const code = branchOnResult(script, node, guarded, recovery, (range, nodes, holes) =>
    codeIn(range, nodes, withHoles(reading, holes)),
  );
  return Code.noted(code, ...swallowed(reading, node, guarded.model));
}

/** A handler that takes DecodeError, uses nothing of it but its message, and passes all else on. */
function readHandler({ param, body }: t.CatchClause, reading: Reading): Recovery | undefined {
  const { script, users } = reading;
  const names = [script.binding(param)];
  let statements = body.body;
  const [only] = statements[0]?.type === "VariableDeclaration" ? statements[0].declarations : [];
  if (
    only?.init?.type === "CallExpression" &&
    script.binding(only.init.arguments[0]) === names[0]
  ) {
    if (!users.standard(script, only.init.callee)?.endsWith(".internalToOCamlException"))
      return undefined;
    // It wraps the JavaScript errors that it passes on, which a branch would not.
    if (reading.errors.needOfWrapper(script, body)) return undefined;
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
  if (!rethrows(passed) || usesMore) return undefined;
  const explained = (read: t.Node, error: Code): Code =>
    Code.noted(Code.runtime("explain", [error]), ...inspectedMessage(read, reading));
  return {
    statements: handled,
    holes: (error) => new Map(messages.map((it) => [it, explained(it, error)])),
  };
}

/** For a handler that catches everything: one decode, in which nothing of the user's runs. */
function readSole(node: t.TryStatement, reading: Reading): Guarded | undefined {
  const { script } = reading;
  const call = soleCall(script, node);
  const application = call && applicationAt(call, reading);
  if (!application?.argument || !script.binding(application.argument)) return undefined;
  const model = ifDeclarative(() => application.read({ ...reading, moved: true }));
  if (!model || runsUserCode(model)) return undefined;
  const input = codeOf(application.argument, reading);
  return { node: call, subject: application.head, model, input };
}

/** For a handler of DecodeError alone: whatever in the block can raise one, as one decoder. */
function readGuarded({ block }: t.TryStatement, reading: Reading): Guarded | undefined {
  const { script } = reading;
  const [only, second] = block.body;
  const expression = only && !second ? valueIn(only) : undefined;
  const call = expression && soleDecode(expression, reading);
  const application = call && applicationAt(call, reading);
  if (application?.argument) {
    const input = codeOf(application.argument, reading);
    return { node: call, subject: application.head, model: application.read(reading), input };
  }

  const code = expression ?? block;
  const first = evaluatedWith(code)
    .map((it) => applicationAt(it, reading))
    .find((it) => {
      const binding = script.binding(it?.argument);
      return binding?.constant && !encloses(block, binding.identifier);
    });
  const input = script.binding(first?.argument);
  if (!first?.argument || !input || needsItsFunction(code)) return undefined;
  if (!expression && !standsAlone(block, reading)) return undefined;
  const model = readHoisted(code, input, reading, (it) => it.read.body(code, input, it));
  return (
    model && {
      node: expression,
      subject: first.head,
      model,
      input: codeOf(first.argument, reading),
    }
  );
}

/** The `value` of `return value`, `name = value` or `var name = value`. */
function valueIn(statement: t.Statement): t.Node | undefined {
  if (statement.type === "ReturnStatement") return statement.argument ?? undefined;
  if (statement.type === "VariableDeclaration") {
    const [only, second] = statement.declarations;
    const plain = statement.kind === "var" && !second && only?.id.type === "Identifier";
    return (plain && only.init) || undefined;
  }
  const assignment = assignmentIn(statement);
  return assignment?.left.type === "Identifier" ? assignment.right : undefined;
}

/** The one decoder that an expression applies, if it does so first and nothing else in it can fail so. */
function soleDecode(expression: t.Node, reading: Reading): t.Node | undefined {
  const { script, users } = reading;
  const raisesNoDecodeError = (node: t.Node): boolean => {
    if (node.type !== "CallExpression") return !acts(node);
    const standard = users.standard(script, node.callee) ?? "";
    if (/^(caml_option|js_primitive|block)\./.test(standard)) return true;
    if (/^(JSON\.parse|Symbol\.for)$/.test(script.slice(node.callee)))
      return node.arguments.length === 1;
    if (users.member(script, node.callee)?.module === "Json") return true;
    const partial = applicationAt(node, reading);
    return partial !== undefined && partial.argument === undefined;
  };
  const [call, other] = evaluatedWith(expression).filter((it) => !raisesNoDecodeError(it));
  if (!call || other || !applicationAt(call, reading)?.argument) return undefined;
  return areEvaluatedFirst(script, expression, [call]) ? call : undefined;
}

/** Whether a block always returns or throws, and shares no variable or loop with the code around it. */
function standsAlone(body: t.BlockStatement, { script }: Reading): boolean {
  const inside = (it: t.Node): boolean => encloses(body, it);
  const isPrivate = (binding: Binding): boolean =>
    [...script.references(binding), ...binding.writes].every(inside);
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

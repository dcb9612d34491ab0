import type * as t from "@babel/types";
import type {
  FunctionIn,
  SourceContext,
} from "../../../../src/languages/javascript/modules/origins.ts";
import { withoutTypes } from "../../../../src/languages/javascript/syntax.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { interpret } from "../../../../src/read/javascript/interpreter.ts";
import {
  assertionIn,
  neverReturns,
  refusalOf,
  type Thrown,
} from "../../../../src/read/javascript/throws.ts";
import { inexact } from "../../findings.ts";

/** Answers the questions of a function for one kind of input. */
export interface Oracle {
  /** For a test with no `!`, `&&` or `||` on top, and a comparison that `equals` has passed over. */
  holds(test: t.Node): boolean;
  equals(left: t.Node, right: t.Node, strict: boolean): boolean | undefined;
  declare(declarator: t.VariableDeclarator): void;
}

export type Exit =
  | { readonly kind: "gives"; readonly value: t.Node | undefined }
  | ({ readonly kind: "throws" } & Thrown);

/** Follows a function that only tests, names and returns, to the exit that the oracle leads it to. */
export function follow(subject: FunctionIn, oracle: Oracle): Exit {
  function holds(test: t.Node): boolean {
    const node = withoutTypes(test);
    if (node.type === "UnaryExpression" && node.operator === "!") return !holds(node.argument);
    if (node.type === "LogicalExpression" && node.operator !== "??") {
      const left = holds(node.left);
      return left === (node.operator === "&&") ? holds(node.right) : left;
    }
    if (node.type !== "BinaryExpression" || !/^[!=]==?$/.test(node.operator))
      return oracle.holds(node);
    const isEqual = oracle.equals(node.left, node.right, node.operator.length === 3);
    return isEqual === undefined ? oracle.holds(node) : isEqual === node.operator.startsWith("=");
  }

  function give(value: t.Node): Exit {
    const node = withoutTypes(value);
    if (node.type === "ConditionalExpression")
      return give(holds(node.test) ? node.consequent : node.alternate);
    return neverReturns(subject, node) ? { kind: "throws", node } : { kind: "gives", value };
  }

  function execute(statement: t.Statement): Exit | undefined {
    const node = refusalOf(subject, [statement]);
    if (node) return { kind: "throws", node };
    if (statement.type === "ReturnStatement")
      return statement.argument ? give(statement.argument) : nothing;
    if (statement.type === "VariableDeclaration")
      return void statement.declarations.forEach((it) => oracle.declare(it));
    const assertion = assertionIn(subject, statement);
    if (!assertion) inexact(`it runs ${quoted(subject.script.slice(statement))}`);
    return holds(assertion.condition) ? undefined : { kind: "throws", ...assertion };
  }

  const switchOn = (value: t.Node) => (label: t.Node) =>
    oracle.equals(value, label, true) ?? untestable(subject, value);
  return interpret(subject, { holds, switchOn, execute }) ?? nothing;
}

const nothing: Exit = { kind: "gives", value: undefined };

export function untestable({ script }: SourceContext, test: t.Node): never {
  return inexact(`no codec tests ${quoted(script.slice(test))}`);
}

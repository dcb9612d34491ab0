import type * as t from "@babel/types";
import { onlyThrows } from "../../../../src/languages/javascript/evaluation.ts";
import type { Origins } from "../../../../src/languages/javascript/modules/origins.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import {
  isPlainFunction,
  withoutTypes,
  type PlainFunction,
} from "../../../../src/languages/javascript/syntax.ts";
import { quoted } from "../../../../src/plan/findings.ts";
import { inexact } from "../../findings.ts";

/** A function, with what it takes to look up its names. */
export interface Subject {
  readonly script: Script;
  readonly fn: PlainFunction;
  readonly origins: Origins;
}

/** Answers the questions of a function for one kind of input. */
export interface Oracle {
  /** For a test with no `!`, `&&`, `||` or equality on top. */
  holds(test: t.Node): boolean;
  equals(left: t.Node, right: t.Node, strict: boolean): boolean;
  declare(declarator: t.VariableDeclarator): void;
}

export type Exit =
  | { readonly kind: "gives"; readonly value: t.Node | undefined }
  /** `error` is what is thrown, or a call of a function that always throws. */
  | { readonly kind: "throws"; readonly error: t.Node };

export function functionOf({ script, origins }: Subject, node: t.Node): Subject | undefined {
  const origin = origins.of(script, node);
  if (origin?.kind !== "value" || !isPlainFunction(origin.node)) return undefined;
  const { async, generator } = origin.node;
  return async || generator ? undefined : { script: origin.script, fn: origin.node, origins };
}

export function alwaysThrows(subject: Subject, node: t.Node): boolean {
  return node.type === "CallExpression" && onlyThrows(functionOf(subject, node.callee)?.fn);
}

/** Follows a function that only tests, names and returns, to the exit that the oracle leads it to. */
export function follow(subject: Subject, oracle: Oracle): Exit {
  const { script, fn } = subject;

  function truth(test: t.Node): boolean {
    const node = withoutTypes(test);
    if (node.type === "UnaryExpression" && node.operator === "!") return !truth(node.argument);
    if (node.type === "LogicalExpression" && node.operator !== "??") {
      const left = truth(node.left);
      return left === (node.operator === "&&") ? truth(node.right) : left;
    }
    if (node.type !== "BinaryExpression" || !/^[!=]==?$/.test(node.operator))
      return oracle.holds(node);
    const isEqual = oracle.equals(node.left, node.right, node.operator.length === 3);
    return isEqual === node.operator.startsWith("=");
  }

  function give(value: t.Node): Exit {
    const node = withoutTypes(value);
    if (node.type === "ConditionalExpression")
      return give(truth(node.test) ? node.consequent : node.alternate);
    return alwaysThrows(subject, node) ? { kind: "throws", error: node } : { kind: "gives", value };
  }

  function run(statements: readonly t.Statement[]): Exit | "break" | undefined {
    for (const statement of statements) {
      const end = step(statement);
      if (end) return end;
    }
    return undefined;
  }

  function step(statement: t.Statement): Exit | "break" | undefined {
    switch (statement.type) {
      case "BlockStatement":
        return run(statement.body);
      case "EmptyStatement":
        return undefined;
      case "VariableDeclaration":
        for (const it of statement.declarations) oracle.declare(it);
        return undefined;
      case "IfStatement": {
        const branch = truth(statement.test) ? statement.consequent : statement.alternate;
        return branch ? step(branch) : undefined;
      }
      case "SwitchStatement": {
        const { cases, discriminant } = statement;
        const matched = cases.findIndex(
          (it) => it.test && oracle.equals(discriminant, it.test, true),
        );
        const first = matched === -1 ? cases.findIndex((it) => !it.test) : matched;
        const end =
          first === -1 ? undefined : run(cases.slice(first).flatMap((it) => it.consequent));
        return end === "break" ? undefined : end;
      }
      case "ReturnStatement":
        return statement.argument ? give(statement.argument) : { kind: "gives", value: undefined };
      case "ThrowStatement":
        return { kind: "throws", error: statement.argument };
      case "BreakStatement":
        return "break";
      default:
        return statement.type === "ExpressionStatement" &&
          alwaysThrows(subject, statement.expression)
          ? { kind: "throws", error: statement.expression }
          : inexact(`it runs ${quoted(script.slice(statement))}`);
    }
  }

  const end = fn.body.type === "BlockStatement" ? run(fn.body.body) : give(fn.body);
  return typeof end === "object" ? end : { kind: "gives", value: undefined };
}

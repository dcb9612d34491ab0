import type { SourceFile } from "../../project/project.ts";
import { presumed, type Names } from "./names.ts";
import { StandardCalls } from "./standard-calls.ts";
import type { Expression, Node } from "./syntax.ts";
import { findAll, is, isExpression } from "./tree.ts";

/**
 * The parts of an expression that are always evaluated before it does anything itself. Undefined
 * where there is no such list. Their order among themselves is the compiler's to choose.
 */
export function strictParts(node: Expression): readonly Expression[] | undefined {
  switch (node.kind) {
    case "parenthesized":
    case "constraint":
    case "coercion":
    case "spread":
      return [node.value];
    case "construct":
    case "polyVariant":
      return node.args;
    case "tuple":
    case "array":
    case "list":
      return node.items;
    case "template":
      return node.expressions;
    case "record":
      return [...(node.spread ? [node.spread] : []), ...node.fields.map((field) => field.value)];
    case "object":
    case "dict":
      return node.fields.map((field) => field.value);
    case "fieldAccess":
      return [node.record];
    case "indexAccess":
      return [node.target, node.index];
    case "call": {
      const args = node.args.map((arg) => arg.value);
      // With a placeholder it is a function, and nothing in it has run yet.
      return args.some((arg) => arg.kind === "placeholder") ? undefined : [node.callee, ...args];
    }
    case "pipe":
      if (node.right.kind !== "call") return [node.left, node.right];
      return [node.left, ...(strictParts(node.right) ?? [])];
    case "binary":
      return node.operator === "&&" || node.operator === "||"
        ? [node.left]
        : [node.left, node.right];
    case "unary":
      return node.operator === "lazy" || node.operator === "await" ? undefined : [node.operand];
    case "if":
      return [node.test];
    case "switch":
      return catchesExceptions(node) ? undefined : [node.subject];
    default:
      return undefined;
  }
}

export function catchesExceptions(node: Node): boolean {
  if (node.kind !== "switch") return node.kind === "try";
  return node.cases.some(({ pattern }) => findAll(pattern, "exceptionPattern").length > 0);
}

/** Whether it gives an equal value whenever it is evaluated, has no effect and cannot fail. */
export function isStable(node: Expression): boolean {
  return isBuiltOf(node, isStable);
}

/** As `isStable`, but it may read a field, whose value can change. */
export function isEffectless(node: Expression): boolean {
  if (node.kind === "fieldAccess") return isEffectless(node.record);
  if (node.kind === "indexAccess") return node.index.kind === "string" && isEffectless(node.target);
  return isBuiltOf(node, isEffectless);
}

/** Whether it is stable and makes nothing that can be changed, so that all its uses may share it. */
export function isShareable(node: Expression): boolean {
  return !is(node, "array", "record", "object", "dict") && isBuiltOf(node, isShareable);
}

/** Whether it is written out in full, so that a copy of its value is as good as evaluating it again. */
export function isLiteral(node: Expression): boolean {
  return !is(node, "identifier", "function") && isBuiltOf(node, isLiteral);
}

function isBuiltOf(node: Expression, test: (part: Expression) => boolean): boolean {
  if (is(node, "string", "identifier", "function")) return true;
  if (node.kind === "constant") return node.type !== "regex";
  if (node.kind === "template" && node.tag) return false;
  const builds =
    is(node, "parenthesized", "constraint", "construct", "polyVariant", "tuple", "array") ||
    is(node, "list", "record", "object", "template") ||
    (node.kind === "unary" && node.operator !== "assert") ||
    (node.kind === "binary" && node.operator === "++");
  return builds && (strictParts(node)?.every(test) ?? false);
}

/** The expressions of which one gives the value: the ends of blocks and of branches. */
export function tailsOf(node: Expression): Expression[] {
  switch (node.kind) {
    case "parenthesized":
      return tailsOf(node.value);
    case "block": {
      const last = node.items.at(-1);
      return last && isExpression(last) ? tailsOf(last) : [node];
    }
    case "if":
      return node.alternate ? [node.consequent, node.alternate].flatMap(tailsOf) : [node];
    case "switch":
      return node.cases.flatMap((it) => tailsOf(it.body));
    case "try":
      return [node.body, ...node.cases.map((it) => it.body)].flatMap(tailsOf);
    default:
      return [node];
  }
}

/** Whether all that it does is to raise. */
export function neverReturns(names: Names, file: SourceFile, node: Expression): boolean {
  if (node.kind === "unary") return node.operator === "assert";
  return new StandardCalls(names, file).raises(node);
}

/** Whether it has no effect, and gives the same whenever it is evaluated: it reads no mutable field. */
export function isInvariant(names: Names, file: SourceFile, node: Expression): boolean {
  const isImmutable = (access: Node): boolean => {
    const field = presumed(names.resolve(file, access));
    return (
      field?.kind === "definition" && is(field.node, "fieldDeclaration") && !field.node.mutable
    );
  };
  return isEffectless(node) && findAll(node, "fieldAccess").every(isImmutable);
}

/** Whether it assigns to a field, an item or a reference. */
export function changesState(node: Node): boolean {
  return node.kind === "assignment" || (node.kind === "binary" && node.operator === ":=");
}

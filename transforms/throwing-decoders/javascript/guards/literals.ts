import type * as t from "@babel/types";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import { descendants, isFunction, literalOf } from "../../../../src/languages/javascript/syntax.ts";
import { escaped } from "../../../../src/languages/patterns.ts";
import { Code } from "../../../../src/model/code.ts";
import type { Hook, Translator } from "../translator.ts";

// A callback took its result's type from the declared type around it, which kept its literals narrow.
// Inside a combinator there is no such context.

/** Whether a declared type says what the function gives. */
export function hasDeclaredResult({ script }: Translator, fn: t.Node): boolean {
  return [fn, ...script.ancestors(fn)].some(
    (it) =>
      (isFunction(it) && !!it.returnType) ||
      (it.type === "VariableDeclarator" && "typeAnnotation" in it.id && !!it.id.typeAnnotation),
  );
}

/** The expressions whose types make up that of a result. */
export function leavesOf(node: t.Node): t.Node[] {
  switch (node.type) {
    case "ObjectExpression":
      return node.properties.flatMap((it) =>
        it.type === "ObjectMethod"
          ? []
          : leavesOf(it.type === "SpreadElement" ? it.argument : it.value),
      );
    case "ConditionalExpression":
      return [node.consequent, node.alternate].flatMap(leavesOf);
    case "LogicalExpression":
      return leavesOf(node.right);
    default:
      return [node];
  }
}

export function dependsOnContext(leaf: t.Node): boolean {
  return (
    (literalOf(leaf) ?? null) !== null ||
    (leaf.type === "ArrayExpression" && leaf.elements.length > 0)
  );
}

/** Spells out the literal types of a callback's results. */
export function keepingLiterals(from: Translator, fn: t.Function): Hook {
  const { script } = from;
  if (!script.typescript || fn.returnType || !hasDeclaredResult(from, fn)) return () => undefined;
  const leaves = new Set(returnedBy(fn).flatMap((it) => (it ? leavesOf(it) : [])));
  const nodes = descendants(fn.body);
  return (node) => {
    if (!leaves.has(node) || !/Literal$|^(Identifier|MemberExpression)$/.test(node.type))
      return undefined;
    const text = script.slice(node);
    const copy = from.verbatim(node);
    if (dependsOnContext(node)) return [copy, " as const"];
    const tests = nodes.flatMap((it) => {
      if (it.type === "SwitchStatement")
        return script.slice(it.discriminant) === text ? [undefined] : [];
      const value =
        it.type === "BinaryExpression" &&
        /^[!=]==/.test(it.operator) &&
        script.slice(it.left) === text
          ? literalOf(it.right)
          : null;
      if (value === null || value === undefined || it.type !== "BinaryExpression") return [];
      const guard = script.enclosingStatement(it);
      const throws =
        guard.type === "IfStatement" &&
        descendants(guard.consequent).some((part) => part.type === "ThrowStatement");
      if (it.operator === "!==" && guard.type !== "IfStatement") return [];
      return [
        throws && it.operator === "!==" && script.parent(guard) === fn.body
          ? { value, guard }
          : undefined,
      ];
    });
    if (tests.length === 0 || !/^[\w$.]+$/.test(text)) return undefined;
    const values = tests.flatMap((it) =>
      it && it.guard === tests[0]?.guard ? [Code.literal(it.value)] : [],
    );
    const mayBeAbsent = new RegExp(`${escaped(text)} [!=]==? (null|undefined)`).test(
      script.slice(fn),
    );
    const type =
      values.length === tests.length && !mayBeAbsent ? Code.join(" | ", values) : `typeof ${text}`;
    return [copy, " as ", type];
  };
}

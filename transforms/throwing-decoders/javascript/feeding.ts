import type * as t from "@babel/types";
import { globalName } from "../../../src/languages/javascript/effects.ts";
import { feedsJson } from "../../../src/languages/javascript/mentions.ts";
import { exportOf } from "../../../src/languages/javascript/modules/exports.ts";
import { scriptOf, type Script } from "../../../src/languages/javascript/script.ts";
import { keyOf, withoutTypes } from "../../../src/languages/javascript/syntax.ts";
import type { TopLevel } from "../../../src/languages/javascript/top-level.ts";
import type { Symbols } from "./symbols.ts";

/** Whether its own file, or one that imports it, hands parsed JSON to a declaration. */
export function isFedJson(symbols: Symbols, { script, id, binding }: TopLevel): boolean {
  const importers = exportOf(script, binding) ? symbols.graph.importersOf(script.file.path) : [];
  return [script.file, ...importers].some(
    (it) => feedsJson(it.text, id.name) && feeds(scriptOf(it), id.name),
  );
}

function feeds(script: Script, name: string): boolean {
  const isNamed = (node: t.Node): boolean =>
    (node.type === "MemberExpression" ? keyOf(node) : script.slice(node)) === name;
  return script.nodes.some((node) => {
    const [first] = node.type === "CallExpression" ? node.arguments : [];
    if (node.type !== "CallExpression" || !first) return false;
    if (isNamed(node.callee)) return isParsed(script, first);
    return (
      node.callee.type === "MemberExpression" &&
      isNamed(first) &&
      isParsed(script, node.callee.object)
    );
  });
}

/** Whether an expression is parsed JSON, a part of it, or a promise of it. */
export function isParsed(script: Script, expression: t.Node, depth = 0): boolean {
  const node = withoutTypes(expression);
  const inner = (it: t.Node | null | undefined): boolean =>
    !!it && depth < 8 && isParsed(script, it, depth + 1);
  if (node.type === "AwaitExpression") return inner(node.argument);
  if (node.type === "MemberExpression")
    return globalName(script, node) === "JSON.parse" || inner(node.object);
  if (node.type === "ArrowFunctionExpression") return inner(node.body);
  if (node.type === "CallExpression") {
    if (node.callee.type !== "MemberExpression") return false;
    const method = keyOf(node.callee);
    if (method === "then" || method === "map") return inner(node.arguments[0]);
    if (method === "json") return node.arguments.length === 0;
    const [text] = node.arguments;
    const isCopy =
      text?.type === "CallExpression" && globalName(script, text.callee) === "JSON.stringify";
    return globalName(script, node.callee) === "JSON.parse" && !isCopy;
  }
  const binding = script.binding(node);
  const writes = binding ? [binding.node, ...binding.writes] : [];
  return writes.some((write) =>
    write.type === "VariableDeclarator"
      ? inner(write.init)
      : write.type === "AssignmentExpression" && inner(write.right),
  );
}

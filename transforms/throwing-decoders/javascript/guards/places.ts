import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import type { Binding, Script } from "../../../../src/languages/javascript/script.ts";
import {
  descendants,
  isFunction,
  isMember,
  keyOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import type { Catalogue } from "../catalogue.ts";

/**
 * For each variable that holds a part of the input, where that part lies. `!` marks a new object,
 * and `~` a value that is only computed from that part.
 */
export function placesIn(
  catalogue: Catalogue,
  script: Script,
  input: t.Node,
  nodes: readonly t.Node[],
): Map<Binding, string> {
  const places = new Map<Binding, string>();
  const bind = (pattern: t.Node | null | undefined, place: string): void => {
    const binding = script.binding(pattern);
    if (binding) places.set(binding, place);
    if (pattern?.type === "AssignmentPattern") bind(pattern.left, place);
    if (pattern?.type === "ArrayPattern")
      pattern.elements.forEach((it, index) => bind(it, `${place}.${index}`));
    for (const it of pattern?.type === "ObjectPattern" ? pattern.properties : []) {
      if (it.type === "ObjectProperty") bind(it.value, `${place}.${keyOf(it)}`);
      else bind(it.argument, place);
    }
  };
  const firstIn = (node: t.Node): string | undefined =>
    descendants(node)
      .map((it) => placeAt(script, places, it))
      .find((it) => it !== undefined);
  const isPart = (expression: t.Node): boolean => {
    const node = withoutTypes(expression);
    if (node.type === "ConditionalExpression")
      return [node.consequent, node.alternate].some(isPart);
    if (node.type === "LogicalExpression") return [node.left, node.right].some(isPart);
    if (node.type === "ObjectExpression")
      return node.properties.some((it) => it.type === "SpreadElement" && isPart(it.argument));
    if (node.type !== "CallExpression") return placeAt(script, places, node) !== undefined;
    const input = catalogue.applicationOf(script, node)?.input;
    const lists = ["Object.values", "Object.entries"].includes(
      globalName(script, node.callee) ?? "",
    );
    return input ? isPart(input) : lists && node.arguments.some(isPart);
  };
  /** A local variable that is filled from the input, as in a loop. */
  const collect = (target: t.Node, value: t.Node): void => {
    const binding = script.binding(target);
    const isLocal = binding && !places.has(binding) && nodes.includes(binding.identifier);
    if (isLocal && firstIn(value) !== undefined) bind(target, "~!");
  };
  bind(input, "");
  for (const node of nodes) {
    if (node.type === "VariableDeclarator" && node.init) {
      const place = firstIn(node.init);
      const isFresh = /^(Object|Array|New)Expression$/.test(withoutTypes(node.init).type);
      const mark = (isPart(node.init) ? "" : "~") + (isFresh ? "!" : "");
      if (place !== undefined) bind(node.id, place + mark);
    } else if (node.type === "ForOfStatement" && node.left.type === "VariableDeclaration") {
      const place = firstIn(node.right);
      if (place !== undefined) bind(node.left.declarations[0]?.id, `${place}[]`);
    } else if (node.type === "AssignmentExpression") {
      collect(node.left.type === "MemberExpression" ? node.left.object : node.left, node.right);
    } else if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
      if (/^(push|set|add)$/.test(keyOf(node.callee) ?? "")) collect(node.callee.object, node);
      const [callback] = node.arguments;
      const place = callback && isFunction(callback) ? firstIn(node.callee.object) : undefined;
      if (place !== undefined && callback && isFunction(callback))
        bind(callback.params[keyOf(node.callee) === "reduce" ? 1 : 0], `${place}[]`);
    }
  }
  return places;
}

export function placeAt(
  script: Script,
  places: ReadonlyMap<Binding, string>,
  expression: t.Node,
): string | undefined {
  const node = withoutTypes(expression);
  if (isMember(node)) {
    const owner = placeAt(script, places, node.object);
    const key = keyOf(node);
    if (owner === undefined) return undefined;
    if (key !== undefined) return `${owner}.${key}`;
    // A key that is a parameter is the helper's subject. That of a loop is one of several fields.
    const variable = script.binding(node.property);
    const isListed =
      !!variable && script.ancestors(variable.identifier)[2]?.type === "ForOfStatement";
    return isListed ? `${owner}[]` : owner;
  }
  const binding = script.binding(node);
  return binding && places.get(binding);
}

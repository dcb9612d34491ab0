import type * as t from "@babel/types";
import { parse } from "../../../codec/index.ts";
import { isObject } from "../../../codec/keys.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { keyOf, literalOf } from "../../languages/javascript/syntax.ts";
import { alternativesOf, union, type Shape } from "./shape.ts";

/**
 * Code around a read that provides for data which the type rules out, such as a default text of
 * `"{}"` or a test for null. A codec would throw where that code copes today.
 */
export function doubtAbout(
  script: Script,
  read: t.Node,
  text: t.Node | undefined,
  shape: Shape,
): t.Node | undefined {
  const mismatch = (text ? alternativeTexts(text) : []).find((it) => {
    const written = literalOf(it);
    const json = typeof written === "string" ? parse(written) : undefined;
    return json?.ok && !admits(shape, json.value);
  });
  return mismatch ?? testOf(script, read, shape);
}

function alternativeTexts(node: t.Node): t.Node[] {
  const branches =
    node.type === "LogicalExpression"
      ? [node.left, node.right]
      : node.type === "ConditionalExpression"
        ? [node.consequent, node.alternate]
        : [];
  return branches.flatMap((it) => [it, ...alternativeTexts(it)]);
}

function admits(shape: Shape, json: unknown): boolean {
  return alternativesOf(shape).some((it) => {
    switch (it.kind) {
      case "literal":
        return it.value === json;
      case "array":
        return Array.isArray(json) && json.every((item) => admits(it.item, item));
      case "tuple":
        return (
          Array.isArray(json) &&
          json.length === it.items.length &&
          it.items.every((item, index) => admits(item, json[index]))
        );
      case "object":
        return (
          isObject(json) &&
          it.properties.every(({ name, optional, shape: member }) =>
            Object.hasOwn(json, name)
              ? admits(member, json[name])
              : optional || admits(member, undefined),
          )
        );
      default:
        return !isChecked(it) || it.kind === typeof json;
    }
  });
}

/** Follows a value through variables and members, to a test that its type makes needless. */
function testOf(script: Script, value: t.Node, shape: Shape): t.Node | undefined {
  const above = script.parent(value);
  const alternatives = alternativesOf(shape);
  if (!above || !alternatives.every(isChecked)) return undefined;
  const kinds = new Set(alternatives.map(kindOf));
  const isPresent = !kinds.has("null") && !kinds.has("undefined");
  const isTruthy = [...kinds].every((it) => it === "object" || it === "array");
  const when = (isNeedless: boolean): t.Node | undefined => (isNeedless ? above : undefined);
  switch (above.type) {
    case "VariableDeclarator":
      return testBehind(script, above.id, shape);
    case "MemberExpression":
    case "OptionalMemberExpression": {
      if (above.object !== value) return undefined;
      const member = memberOf(shape, keyOf(above));
      return (
        when(above.optional === true && isPresent) ?? (member && testOf(script, above, member))
      );
    }
    case "LogicalExpression":
      return when(above.left === value && (above.operator === "??" ? isPresent : isTruthy));
    case "IfStatement":
    case "ConditionalExpression":
      return when(above.test === value && isTruthy);
    case "UnaryExpression":
      return when(above.operator === "typeof" ? kinds.size === 1 : isTruthy);
    case "BinaryExpression":
      return when(isPresent && [above.left, above.right].some((it) => isNullish(script, it)));
    case "CallExpression":
      return when(kinds.size === 1 && script.slice(above.callee) === "Array.isArray");
    case "SpreadElement":
      return when(coversDefaults(script, above, shape));
    default:
      return undefined;
  }
}

function testBehind(script: Script, pattern: t.Node, shape: Shape): t.Node | undefined {
  if (pattern.type === "AssignmentPattern") return admits(shape, undefined) ? undefined : pattern;
  if (pattern.type === "ObjectPattern") {
    return pattern.properties
      .filter((it) => it.type === "ObjectProperty")
      .map((it) => {
        const member = memberOf(shape, keyOf(it));
        return member && testBehind(script, it.value, member);
      })
      .find(Boolean);
  }
  const binding = script.binding(pattern);
  const uses = binding?.constant ? script.references(binding) : [];
  return uses.map((it) => testOf(script, it, shape)).find(Boolean);
}

/** `{ ...defaults, ...read }` is written for members that may be missing. */
function coversDefaults(script: Script, spread: t.Node, shape: Shape): boolean {
  const object = script.parent(spread);
  if (object?.type !== "ObjectExpression" || admits(shape, {})) return false;
  const earlier = object.properties.slice(
    0,
    object.properties.findIndex((it) => it === spread),
  );
  return earlier.some((it) => {
    if (it.type === "SpreadElement") return true;
    const member = memberOf(shape, keyOf(it));
    return member !== undefined && !admits(member, undefined);
  });
}

/** Undefined unless every alternative names the member. */
function memberOf(shape: Shape, name: string | undefined): Shape | undefined {
  const members: Shape[] = [];
  for (const it of alternativesOf(shape)) {
    const found = it.kind === "object" && it.properties.find((one) => one.name === name);
    if (found) members.push(found.optional ? union([found.shape, absent]) : found.shape);
    else if (["null", "undefined"].includes(kindOf(it))) members.push(absent);
    else return undefined;
  }
  return union(members);
}

const absent: Shape = { kind: "undefined" };

function isChecked({ kind }: Shape): boolean {
  return kind !== "any" && kind !== "unknown" && kind !== "opaque";
}

function kindOf(shape: Shape): string {
  if (shape.kind === "literal") return shape.value === null ? "null" : typeof shape.value;
  return shape.kind === "tuple" ? "array" : shape.kind;
}

function isNullish(script: Script, node: t.Node): boolean {
  return node.type === "NullLiteral" || script.isGlobal(node, "undefined");
}

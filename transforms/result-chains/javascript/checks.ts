import type * as t from "@babel/types";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  isMember,
  isUndefined,
  keyOf,
  literalOf,
} from "../../../src/languages/javascript/syntax.ts";

/** One question: whether a Result is a success, or whether a value is there. */
export interface Condition {
  readonly node: t.Node;
  /** Whether the node is true on success. */
  readonly passes: boolean;
  /** The Result, or the value. */
  readonly subject: t.Node;
  readonly rulesOut: "error" | "nullish" | "undefined" | "null" | "falsy";
}

/** A test that succeeds when all of its conditions do. */
export interface Check {
  readonly conditions: readonly Condition[];
  /** Whether the test is true on success. */
  readonly passes: boolean;
}

export function checkOf(script: Script, test: t.Node): Check | undefined {
  if (test.type === "UnaryExpression" && test.operator === "!") {
    const check = checkOf(script, test.argument);
    return check && { ...check, passes: !check.passes };
  }
  if (test.type === "LogicalExpression" && test.operator !== "??") {
    const passes = test.operator === "&&";
    const left = checkOf(script, test.left);
    const right = checkOf(script, test.right);
    if (left?.passes !== passes || right?.passes !== passes) return undefined;
    return { conditions: [...left.conditions, ...right.conditions], passes };
  }
  const condition = test.type === "BinaryExpression" ? comparison(script, test) : truth(test);
  return condition && { conditions: [condition], passes: condition.passes };
}

function truth(node: t.Node): Condition | undefined {
  const result = ownerOf(node, "ok");
  if (result) return { node, passes: true, subject: result, rulesOut: "error" };
  return pathOf(node) && { node, passes: true, subject: node, rulesOut: "falsy" };
}

function comparison(script: Script, node: t.BinaryExpression): Condition | undefined {
  if (!/^[!=]==?$/.test(node.operator)) return undefined;
  const equal = node.operator.startsWith("=");
  const isReversed = literalOf(node.left) !== undefined || isUndefined(node.left);
  const [side, constant] = isReversed ? [node.right, node.left] : [node.left, node.right];
  const value = literalOf(constant);

  const flagged = ownerOf(side, "ok");
  if (flagged && typeof value === "boolean") {
    return { node, passes: equal === value, subject: flagged, rulesOut: "error" };
  }
  const tagged = ownerOf(side, "TAG");
  const tag = tagged && tagOf(script, node, value);
  if (tagged && (tag === "Ok" || tag === "Error")) {
    return { node, passes: equal === (tag === "Ok"), subject: tagged, rulesOut: "error" };
  }
  if (side.type === "UnaryExpression" && side.operator === "typeof" && value === "undefined") {
    const subject = side.argument;
    return pathOf(subject) && { node, passes: !equal, subject, rulesOut: "undefined" };
  }
  if (!pathOf(side) || (value !== null && !script.isGlobal(constant, "undefined")))
    return undefined;
  const strictly = value === null ? "null" : "undefined";
  const rulesOut = node.operator.length === 2 ? "nullish" : strictly;
  return { node, passes: !equal, subject: side, rulesOut };
}

/** Before ReScript 11 every variant counts from 0, and only a comment names the constructor. */
function tagOf(script: Script, node: t.Node, value: unknown): unknown {
  if (value !== 0 && value !== 1) return value;
  const named = /\/\* (\w+) \*\//.exec(script.slice(node))?.[1];
  return named ?? (value === 0 ? "Ok" : "Error");
}

function ownerOf(node: t.Node, key: string): t.Node | undefined {
  return isMember(node) && keyOf(node) === key ? node.object : undefined;
}

/** The variable and the keys of `user.address["zip"]`. */
export function pathOf(node: t.Node): string[] | undefined {
  if (node.type === "Identifier") return [node.name];
  if (node.type === "ThisExpression") return ["this"];
  if (!isMember(node)) return undefined;
  const key = keyOf(node);
  const owner = pathOf(node.object);
  return owner && key !== undefined ? [...owner, key] : undefined;
}

/** How many keys lead from one path down to another. Undefined if none do. */
export function depthBelow(upper: t.Node, lower: t.Node): number | undefined {
  const [from, to] = [pathOf(upper), pathOf(lower)];
  return to && from?.every((key, index) => key === to[index]) ? to.length - from.length : undefined;
}

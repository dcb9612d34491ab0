// What a path through a decoder has found out about its input.
import type { JsonType } from "../../../languages/rescript/standard-calls.ts";
import type { Node } from "../../../languages/rescript/syntax.ts";
import { primitive, wrap, type Model } from "../../../model/model.ts";
import { isSamePath, type Step } from "../../../simplify/construction.ts";

/**
 * A question about one place in the input. `every` asks for the type of all items of an array, and
 * `accepts` whether a codec does. One that is `unknown` stands for a condition that is not understood.
 */
export interface Test {
  readonly asks: "present" | "type" | "length" | "equals" | "every" | "accepts" | "unknown";
  readonly path: readonly Step[];
  /** The type, the length or the string that is asked for. */
  readonly operand?: string | number | undefined;
  /** The code that asks. */
  readonly node: Node;
}

export interface Fact extends Test {
  readonly kind: "fact";
  readonly holds: boolean;
}

/** A fact that no code need have asked for. */
export type Claim = Omit<Fact, "kind" | "node">;

/** Undefined unless some facts settle the test. */
export function answerOf(
  facts: readonly Claim[],
  { asks, path, operand }: Test,
): boolean | undefined {
  for (const fact of asks === "unknown" || asks === "accepts" ? [] : facts) {
    const isAlike = fact.asks === asks && isSamePath(fact.path, path);
    if (isAlike && fact.operand === operand) return fact.holds;
    if (isAlike && fact.holds && /^(type|length|equals)$/.test(asks)) return false;
    const isOfItem = asks === "present" && isSamePath(fact.path, path.slice(0, -1));
    if (isOfItem && fact.holds && fact.asks === "length")
      return Number(path.at(-1)) < Number(fact.operand);
  }
  return undefined;
}

/** The codec that only tests for a type. */
export function modelOfType(type: JsonType | "json"): Model {
  if (type === "array" || type === "object")
    return wrap(type === "array" ? "array" : "dict", primitive("json"));
  return primitive(type);
}

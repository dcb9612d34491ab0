import { failWith, type FAILED } from "./error.ts";
import { isObject } from "./keys.ts";
import { state } from "./state.ts";

/** How many times a read may pass through `lazy` on its way down. */
export const MAX_DEPTH = 2500;

/** With less recursion than this, a full stack is the fault of the user's code and not of the input. */
const RECURSING = 64;

export function tooDeep(): typeof FAILED {
  return failWith({ kind: "tooDeep", path: [] });
}

/** Whether the input's nesting used up the engine's stack before it reached MAX_DEPTH. */
export function ranOutOfStack(thrown: unknown): boolean {
  if (state.depth + state.callbacks < RECURSING || !isObject(thrown)) return false;
  // A ReScript handler on the way wraps the engine's error. No regular expression is used here,
  // as compiling one on a full stack throws a SyntaxError.
  const { name, message } = isObject(thrown._1) ? thrown._1 : thrown;
  return name === "InternalError" || (name === "RangeError" && String(message).includes("stack"));
}

import { showValue } from "./explain.ts";
import { isKeyed } from "./keys.ts";

/** In the global registry, so that one copy of the runtime recognises the error of another. */
const NO_CASE = /* @__PURE__ */ Symbol.for("recodec.noCase");

/** What a variant throws for a value that fits none of its cases. `tagKeys` are those that tell them apart. */
export function noCaseError(value: unknown, tagKeys: readonly string[]): TypeError {
  const key = [...tagKeys, "TAG", "NAME"].find((it) => isKeyed(value) && value[it] !== undefined);
  const shown = key && isKeyed(value) ? `{ ${key}: ${showValue(value[key])} }` : showValue(value);
  const message = `Cannot encode ${shown}: the variant has no case for it. Add one.`;
  return Object.defineProperty(new TypeError(message), NO_CASE, { value: true });
}

export function isNoCaseError(thrown: unknown): boolean {
  return thrown instanceof TypeError && NO_CASE in thrown;
}

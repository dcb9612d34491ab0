import { showValue } from "./explain.ts";

/** In the global registry, so that one copy of the runtime recognises the error of another. */
const NO_CASE = /* @__PURE__ */ Symbol.for("recodec.noCase");

/** What a variant throws when it is asked to encode a value that fits none of its cases. */
export function noCaseError(value: unknown): TypeError {
  const message = `Cannot encode ${showValue(value, true)}: it is no case of the variant`;
  return Object.defineProperty(new TypeError(message), NO_CASE, { value: true });
}

export function isNoCaseError(thrown: unknown): boolean {
  return thrown instanceof TypeError && NO_CASE in thrown;
}

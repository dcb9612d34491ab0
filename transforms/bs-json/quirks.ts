import type { LegacyError } from "../../src/languages/javascript/errors/dependence.ts";
import { rejects } from "../../src/model/acceptance.ts";
import type { Key, Model } from "../../src/model/model.ts";
import { canFail, partsOf } from "../../src/model/properties.ts";

/**
 * bs-json finds a key with `in`, so on `{}` it hands `Object.prototype.constructor` to the decoder
 * of "constructor". The runtime calls that key missing. The two agree if the decoder rejects it.
 */
export function readsInheritedKey(model: Model): string | undefined {
  if (model.kind !== "at") return undefined;
  const inherited = (key: Key | undefined): key is string =>
    typeof key === "string" && key in Object.prototype;
  // Only `__proto__` gives an object; the other keys give functions, from which no key is read.
  if (model.path.includes("__proto__")) return "__proto__";
  const key = model.path.at(-1);
  // No decoder tells a function from undefined.
  return inherited(key) && !rejects(model.item, "undefined") ? key : undefined;
}

/** One sentence on where a model reads a wrong value as None or as a default, if it does. */
export function swallowedErrors(models: readonly Model[]): string | undefined {
  const places = new Set<string>();
  const visit = (model: Model, key: Key | undefined): void => {
    if ("item" in model && !canFail(model)) {
      const place = model.item.kind === "at" ? model.item.path.at(-1) : key;
      places.add(typeof place === "string" ? JSON.stringify(place) : "its input");
    }
    if (model.kind === "object") for (const it of model.members) visit(it.model, it.key);
    else if (model.kind === "reader") for (const it of model.reads ?? []) visit(it, key);
    else for (const it of partsOf(model)) visit(it, model.kind === "at" ? model.path.at(-1) : key);
  };
  for (const model of models) visit(model, undefined);
  if (places.size === 0) return undefined;
  const named = [...places].slice(0, 4).join(", ");
  const more = places.size > 4 ? ` or ${places.size - 4} more` : "";
  return `A wrong value in ${named}${more} is read as absent, not as an error.`;
}

/** bs-json throws a plain object, or an array before BuckleScript 8, where the runtime throws an Error. */
export const legacyError: LegacyError = {
  name: undefined,
  classes: ["Error", "Array"],
  fields: ["Error", "error"],
  lacks: ["message", "stack"],
};

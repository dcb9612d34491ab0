// What can be told of the input that a model accepts. Each answer is false where it cannot be seen.
import type { Key, Model, WrapperName } from "./model.ts";
import { resolved, takingAbsence } from "./properties.ts";

export type JsonType = "undefined" | "null" | "boolean" | "number" | "string" | "array" | "object";

export function isWrapper(
  model: Model | undefined,
  ...names: WrapperName[]
): model is Model & { kind: "wrapper" } {
  return model?.kind === "wrapper" && names.includes(model.name);
}

/**
 * Whether it rejects every value of a type before any of the user's code has run. With `ownErrors`,
 * the rejection may carry one.
 */
export function rejects(model: Model, type: JsonType, ownErrors = false, depth = 0): boolean {
  const node = depth > 50 ? undefined : resolved(model);
  const inner = (item: Model): boolean => rejects(item, type, ownErrors, depth + 1);
  switch (node?.kind) {
    case "primitive": {
      if (node.name === "json") return false;
      if (node.name === "undefined") return type !== "undefined";
      if (node.name === "boolean") return type !== "boolean";
      return type !== (/string|date|char/i.test(node.name) ? "string" : "number");
    }
    case "literal":
      return node.values.every((it) => (it === null ? "null" : typeof it) !== type);
    case "object":
      if (node.anyInput || node.loose === "unchecked") return false;
      return type !== "object" && (type !== "array" || node.loose === undefined);
    case "variant":
      return type !== "object";
    case "tuple":
      return type !== "array";
    case "oneOf":
      return node.items.every(inner);
    case "pipe":
    case "allOf":
    case "keepUnknown":
      return !!node.items[0] && inner(node.items[0]);
    case "at":
      return node.loose !== "unchecked" && type !== "object" && (type !== "array" || !node.loose);
    case "refine":
      if (ownErrors && node.bound && inner(node.bound)) return true;
      return (type === "undefined" && node.refusesUndefined === true) || inner(node.item);
    case "map":
    case "withMessage":
    case "andThen":
      return inner(node.item);
    case "withError":
      return ownErrors && inner(node.item);
    case "nullAs":
      return type !== "null";
    case "wrapper":
      if (node.name === "entries" || (node.arrays && type === "array")) return false;
      if (["array", "list", "pairList"].includes(node.name)) return type !== "array";
      if (node.name === "dict") return type !== "object";
      if (isWrapper(node, "nullable", "option")) return type !== "null" && inner(node.item);
      if (isWrapper(node, "maybe", "orUndefined", "ifPresent"))
        return type !== "undefined" && inner(node.item);
      return node.name !== "lenient" && inner(node.item);
    default:
      return false;
  }
}

export const jsonTypes: readonly JsonType[] = [
  "undefined",
  "null",
  "boolean",
  "number",
  "string",
  "array",
  "object",
];

export function acceptsOnly(model: Model, ownErrors: boolean, ...wanted: JsonType[]): boolean {
  return jsonTypes.every((type) => wanted.includes(type) || rejects(model, type, ownErrors));
}

/** Whether no array, string, number or boolean has this key. */
export function isOnlyOfObjects(key: Key | undefined): boolean {
  return (
    typeof key === "string" &&
    !/^\d+$/.test(key) &&
    ![[], "", 0, false].some((it) => key in Object(it))
  );
}

/** Whether, as a member, it fails for an absent key. */
export function needsItsKey(model: Model): boolean {
  const isOptional = (it: Model): boolean => {
    const node = resolved(it);
    if (isWrapper(node, "ifDefined", ...takingAbsence)) return true;
    if (node?.kind === "pipe") return isOptional(node.items[0]);
    return (
      !!node &&
      node.kind !== "wrapper" &&
      node.kind !== "at" &&
      "item" in node &&
      isOptional(node.item)
    );
  };
  return rejects(model, "undefined", true) && !isOptional(model);
}

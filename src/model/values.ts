import { acceptsOnly, isWrapper, rejects } from "./acceptance.ts";
import { wrap, type Member, type Model, type ObjectModel } from "./model.ts";
import { reaches, resolved } from "./properties.ts";

// What can be told of a model's input and value. Each answer is false where it cannot be seen.

/** Whether, as a member, it does with an absent key just what it does with undefined, or tests for the key itself. */
function seesAbsence(model: Model): boolean {
  const node = resolved(model);
  switch (node?.kind) {
    case "constant":
    case "fromGuard":
    case "when":
    case "withDefault":
      return true;
    case "withFallback":
      return rejects(node.item, "undefined");
    case "withError":
      return takesAbsence(node.item);
    case "map":
    case "refine":
    case "withMessage":
      return seesAbsence(node.item);
    case "pipe":
      return seesAbsence(node.items[0]);
    case "wrapper":
      if (node.name === "unchanged" || node.name === "detailed") return seesAbsence(node.item);
      return isWrapper(
        node,
        "maybe",
        "orUndefined",
        "ifDefined",
        "optional",
        "evenIfAbsent",
        "catching",
        "required",
      );
    default:
      return false;
  }
}

function takesAbsence(model: Model): boolean {
  return rejects(model, "undefined") || seesAbsence(model);
}

/** The model as a member that reads `json[key]`, and so gets undefined for an absent key. */
export function asMember(model: Model): Model {
  return takesAbsence(model) ? model : wrap("evenIfAbsent", model);
}

/** Whether its value is its input, or for an array a copy with the same items. */
export function givesInput(model: Model, depth = 0): boolean {
  const node = depth > 50 ? undefined : resolved(model);
  const inner = (item: Model): boolean => givesInput(item, depth + 1);
  switch (node?.kind) {
    case "primitive":
      return !/date|char/i.test(node.name);
    case "literal":
      return true;
    case "oneOf":
    case "pipe":
      return node.items.every(inner);
    case "refine":
    case "withMessage":
    case "withError":
      return inner(node.item);
    case "withDefault":
      return node.value === "undefined" && inner(node.item);
    case "wrapper":
      if (node.name === "unchanged" || node.name === "asIs") return true;
      return (
        node.fallback === undefined &&
        isWrapper(
          node,
          "array",
          "nullable",
          "orUndefined",
          "evenIfAbsent",
          "required",
          "detailed",
        ) &&
        inner(node.item)
      );
    default:
      return false;
  }
}

/** Whether checks that give their input give, for an array, a copy. */
export function copiesArray(model: Model): boolean {
  if (model.kind === "cast") return false;
  if (model.kind === "wrapper" && /^(array|unchanged|asIs)$/.test(model.name))
    return model.name === "array";
  return "item" in model
    ? copiesArray(model.item)
    : "items" in model && model.items.some(copiesArray);
}

/** Whether its value is never of this type. */
export function neverGives(model: Model, type: "undefined" | "null", depth = 0): boolean {
  const node = depth > 50 ? undefined : resolved(model);
  const inner = (item: Model): boolean => neverGives(item, type, depth + 1);
  if (node === undefined) return false;
  if (node.kind === "refine" && node.neverNone) return true;
  if (givesInput(node)) return rejects(node, type, true);
  switch (node.kind) {
    case "primitive":
    case "object":
    case "tuple":
    case "allOf":
    case "keepUnknown":
      return true;
    case "constant":
      return node.literal !== undefined && (node.literal !== null || type !== "null");
    case "withFallback":
      return node.neverNone === true && inner(node.item);
    case "variant":
      return node.cases.every((it) => it.parts.every((part) => inner(part.model)));
    case "oneOf":
      return node.items.every((it) => inner(it));
    case "pipe":
      return inner(node.items[1]);
    case "refine":
    case "withMessage":
    case "withError":
    case "at":
      return inner(node.item);
    case "map":
    case "andThen":
    case "nullAs":
    case "reader":
    case "fromThrowing":
    case "fromGuard":
    case "fromDecoder":
      return node.neverNone === true;
    case "wrapper":
      if (isWrapper(node, "array", "dict", "entries")) return true;
      if (node.neverNone) return inner(node.item);
      if (node.name === "nullable") return type !== "null" && inner(node.item);
      return (
        isWrapper(
          node,
          "lazy",
          "detailed",
          "catching",
          "evenIfAbsent",
          "rejectUnknown",
          "keepUnknown",
          "rejectBuiltIns",
          "exhaustive",
          "withoutUndefined",
        ) && inner(node.item)
      );
    default:
      return false;
  }
}

/** An object that refuses any other input, unless it is `loose`. */
export function objectOf(members: readonly Member[], loose?: "arrays" | "unchecked"): ObjectModel {
  return { kind: "object", layout: "named", members, anyInput: false, loose };
}

/** Whether it is a literal that has neither names nor comments to keep. */
export function isPlainLiteral(model: Model | undefined): model is Model & { kind: "literal" } {
  return model?.kind === "literal" && !model.spellings && !model.comments;
}

/** `data` is any value that came from JSON: it holds no function, so its methods are the engine's. */
export type ValueType =
  "string" | "number" | "boolean" | "array" | "regexp" | "date" | "collection" | "data";

/** The type of its value, as far as the effects of a method depend on that. */
export function valueTypeOf(model: Model, depth = 0): ValueType | undefined {
  const node = depth > 50 ? undefined : resolved(model);
  const inner = (item: Model): ValueType | undefined => valueTypeOf(item, depth + 1);
  if (node === undefined) return undefined;
  if (node.kind === "refine" || node.kind === "withError" || node.kind === "withMessage")
    return inner(node.item);
  if (node.kind === "pipe") return inner(node.items[1]);
  if (node.kind === "tuple" || isWrapper(node, "array")) return "array";
  if (isWrapper(node, "catching", "evenIfAbsent", "exhaustive", "lazy", "asIs", "detailed"))
    return inner(node.item);
  if (node.kind === "primitive" && node.name === "date") return "date";
  const scalar = (["string", "number", "boolean"] as const).find((it) =>
    acceptsOnly(node, true, it),
  );
  if (scalar && givesInput(node)) return scalar;
  const computes = (it: Model): boolean =>
    "code" in it && !["reference", "refine", "withError", "withMessage"].includes(it.kind);
  return reaches(node, computes, true) ? undefined : "data";
}

/** Any of these, with neighbouring literals as one. */
export function oneOf(alternatives: readonly Model[]): Model {
  const items: Model[] = [];
  for (const item of alternatives) {
    const last = items.at(-1);
    if (isPlainLiteral(last) && isPlainLiteral(item)) {
      items[items.length - 1] = { kind: "literal", values: [...last.values, ...item.values] };
    } else items.push(item);
  }
  const [only, second] = items;
  return only && !second ? only : { kind: "oneOf", items };
}

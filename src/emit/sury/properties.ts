import { isKind } from "../../model/code.ts";
import type { Model, WrapperName } from "../../model/model.ts";
import { isScalar, partsOf, reaches, resolved } from "../../model/properties.ts";

/** Members whose absent key gives a value without that key. */
export function staysAbsent(model: Model): boolean {
  const node = resolved(model);
  if (node?.kind === "primitive") return /^(unchecked|storedUnchecked|storedUnit)$/.test(node.name);
  return node?.kind === "wrapper" && /^(orAbsent|storedOption|storedNullable)$/.test(node.name);
}

/**
 * Whether Sury knows the types of both the JSON and the value, and neither may be null or undefined.
 * Only then can `S.option` and `S.union` tell such a schema from their other members, in both directions.
 */
export function isTyped(model: Model): boolean {
  const node = resolved(model);
  switch (node?.kind) {
    case "primitive":
      return isScalar(node);
    case "literal":
      return true;
    case "tuple":
      return !node.anyLength;
    case "wrapper":
      return node.name === "array" || node.name === "dict";
    case "object":
      return (
        !node.anyInput &&
        !node.keyOrder &&
        !isKind(node.build, "part") &&
        node.members.every((it) => !staysAbsent(it.model)) &&
        node.members.every((it) => it.key !== undefined || it.model.kind === "constant")
      );
    case "variant":
      return (
        !(node.otherwise ?? node.error ?? node.unknownCase ?? node.unknownTag ?? node.anyLength) &&
        new Set(node.cases.map((it) => it.tag)).size === node.cases.length &&
        node.cases.every((it) => !it.convert && !isKind(it.build, "part") && it.tag !== null) &&
        node.cases.every((it) => it.parts.every((part) => !part.isWhole)) &&
        (!node.forms.includes("tagged") ||
          node.cases.every((it) => it.parts.every((part) => (part.key ?? part.name) !== undefined)))
      );
    default:
      return false;
  }
}

/** Whether an absent key is refused without any code of the user's having run. */
export function refusesAbsence(model: Model): boolean {
  const node = resolved(model);
  switch (node?.kind) {
    case "primitive":
      return !staysAbsent(node);
    case "wrapper":
      return /^(array|list|dict|option|nullable|required|falseable|keepUnknown)$/.test(node.name);
    case "map":
    case "transform":
    case "refine":
      return refusesAbsence(node.item);
    default:
      return /^(object|tuple|unboxed|variant|literal|at|oneOf|andThen|reader|fromThrowing|fromResult|nullAs)$/.test(
        node?.kind ?? "",
      );
  }
}

/** Whether Sury builds a new array of these items. For any others, it hands on the array that it was given. */
export function isRebuilt(item: Model): boolean {
  const node = unfolded(item);
  return /^(object|map|reader|fromThrowing)$/.test(node?.kind ?? "");
}

/** Whether a function of the user's in it may raise an exception. True where that cannot be seen. */
export function mayThrow(model: Model): boolean {
  const throws = (node: Model): boolean => {
    if (node.kind === "variant") {
      const words = node.error ?? node.unknownCase ?? node.unknownTag;
      return words !== undefined || node.cases.some((it) => it.convert);
    }
    if (node.kind === "reference") return false;
    if ("code" in node) return node.effects !== "pure";
    return /^(transform|withEagerDefault)$/.test(node.kind) || ("perUse" in node && !!node.perUse);
  };
  return reaches(model, throws, true);
}

const asTheyAre: readonly WrapperName[] = ["array", "absentAsNull", "option"];

/** Whether `~to=S.json` writes what the runtime does. It turns NaN into null, and puts optional keys last. */
export function writesAsJson(model: Model, plain: boolean): boolean {
  const differs = (node: Model): boolean => {
    if (node.kind === "reference") return false;
    if (node.kind === "wrapper" && node.name === "undefinedAsAbsent") return false;
    if (node.kind === "wrapper") return !asTheyAre.includes(node.name) || !isTyped(node.item);
    return !isTyped(node) || (node.kind === "primitive" && node.name === "number" && !plain);
  };
  return isTyped(model) && !reaches(model, differs, true);
}

/**
 * Whether a recursive schema's name for itself stands only inside Sury's own schemas. A local function
 * runs its schema apart, where Sury cannot look that name up.
 */
export function recursesDirectly(body: Model, variable: string): boolean {
  const holds = (node: Model): boolean =>
    node.kind === "reference" ? node.code === variable : partsOf(node).some(holds);
  const isDirect = (node: Model): boolean => {
    if (node.kind === "reference" || !holds(node)) return true;
    const isList = node.kind === "wrapper" && (node.name === "array" || node.name === "list");
    const isOwn = isList || node.kind === "at" || (node.kind !== "wrapper" && isTyped(node));
    return isOwn && partsOf(node).every(isDirect);
  };
  return isDirect(body);
}

/** Whether the compiler is known to refuse it as an encoder. */
export function readsOnly(model: Model): boolean {
  const isDecoder = (node: Model): boolean =>
    /^(map|andThen|reader|fromThrowing|fromGuard|fromResult)$/.test(node.kind) ||
    (node.kind === "variant" && node.cases.some((it) => it.convert));
  return reaches(model, isDecoder, false, (node) => node.kind === "codec");
}

/** Whether some member takes an absent key and refuses undefined, or the other way round. */
export function tellsUndefinedFromAbsent(model: Model): boolean {
  const tells = (node: Model): boolean =>
    node.kind === "wrapper"
      ? /^(optional|orAbsent|optionOrAbsent|optionalOrNull|absentAsNull)$/.test(node.name)
      : /^with(Eager)?Default$/.test(node.kind) ||
        (node.kind === "primitive" && node.name === "json");
  return reaches(
    model,
    tells,
    false,
    (it) => it.kind === "wrapper" && it.name === "undefinedAsAbsent",
  );
}

/** The model behind references and `defer`. */
export function unfolded(model: Model): Model | undefined {
  const node = resolved(model);
  return node?.kind === "wrapper" && node.name === "lazy" ? resolved(node.item) : node;
}

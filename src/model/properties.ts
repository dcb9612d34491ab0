import type { Form } from "../findings/finding.ts";
import type { Code } from "./code.ts";
import {
  numberNames,
  wrap,
  type Case,
  type Member,
  type Model,
  type ObjectModel,
  type PrimitiveName,
  type ReferenceModel,
  type VariantModel,
  type WrapperName,
} from "./model.ts";

/** The models directly inside one. A reference's target is not inside it. */
export function partsOf(model: Model): readonly Model[] {
  if ("item" in model) return [model.item];
  if ("items" in model) return model.items;
  if (model.kind === "variant") {
    const payloads = model.cases.flatMap(({ parts }) => parts.map((part) => part.model));
    return model.otherwise ? [...payloads, model.otherwise] : payloads;
  }
  if (model.kind === "storedVariant")
    return model.cases.flatMap((it) => ("kind" in it ? it : it.parts.map((part) => part.model)));
  return model.kind === "object" ? model.members.map((member) => member.model) : [];
}

type Piece = Model | Extract<Code, { kind: string }>;

/** Every node of some models and of the code inside them. What is not printed is left out. */
export function piecesOf(models: readonly (Model | Case)[]): Piece[] {
  const isPiece = (value: object): value is Piece => "kind" in value;
  const visit = (value: unknown): Piece[] => {
    if (typeof value !== "object" || value === null) return [];
    const inner = Object.entries(value).flatMap(([key, it]) =>
      key === "target" || key === "converts" ? [] : visit(it),
    );
    return isPiece(value) ? [value, ...inner] : inner;
  };
  return visit(models);
}

/** The reference that names a definition, where this one only puts off its use, as in a recursion. */
export function definitionOf(model: ReferenceModel): ReferenceModel {
  const { model: behind, parameters } = model.target;
  const isLazy = !parameters && behind?.kind === "wrapper" && behind.name === "lazy";
  return isLazy && behind.item.kind === "reference" ? behind.item : model;
}

/** Whether some node has a property, here or behind a reference. `unknown` answers for the unseen. */
export function reaches(
  model: Model,
  test: (node: Model) => boolean,
  unknown: boolean,
  isPassedOver: (node: Model) => boolean = () => false,
): boolean {
  const seen = new Set<Model>();
  const visit = (node: Model): boolean => {
    if (seen.has(node) || isPassedOver(node)) return false;
    seen.add(node);
    if (test(node)) return true;
    if (node.kind !== "reference") return partsOf(node).some(visit);
    const target = node.target.model;
    return target === undefined ? unknown : visit(target);
  };
  return visit(model);
}

/** The model behind any number of references and casts, or undefined where it cannot be seen. */
export function resolved(model: Model): Model | undefined {
  const seen = new Set<Model>();
  let node: Model | undefined = model;
  while ((node?.kind === "reference" || node?.kind === "cast") && !seen.has(node)) {
    seen.add(node);
    node = node.kind === "cast" ? node.item : node.target.model;
  }
  return node?.kind === "reference" || node?.kind === "cast" ? undefined : node;
}

/** Whether it is, or names, one of these primitives. */
export function isPrimitive(model: Model, ...names: readonly PrimitiveName[]): boolean {
  const node = resolved(model);
  return node?.kind === "primitive" && names.includes(node.name);
}

/** Whether its JSON and its value are both a string, a number or a boolean. */
export function isScalar(model: Model): boolean {
  return isPrimitive(model, ...numberNames, "wrappingInt", "string", "boolean");
}

/** Whether decoding with it may run a function of the user's, and so have an effect. */
export function runsUserCode(model: Model, isPassedOver?: (node: Model) => boolean): boolean {
  const isUsers = (node: Model): boolean =>
    node.kind === "transform" ||
    (node.kind === "variant" && (node.unknownTag !== undefined || converts(node))) ||
    (node.kind !== "reference" && "code" in node);
  return reaches(model, isUsers, true, isPassedOver);
}

export const takingAbsence: readonly WrapperName[] = [
  "optional",
  "lenient",
  "nullish",
  "optionOrAbsent",
  "optionalOrNull",
  "optionalOrNullish",
  "absentAsNull",
];

/** Whether, as a member, it may let its key be absent. True where that cannot be seen. */
export function mayAcceptAbsence(model: Model): boolean {
  const node = resolved(model);
  switch (node?.kind) {
    case undefined:
    case "constant":
    case "withDefault":
    case "withFallback":
    case "withEagerDefault":
      return true;
    case "wrapper":
      return node.name === "undefinedAsAbsent"
        ? mayAcceptAbsence(node.item)
        : takingAbsence.includes(node.name);
    case "map":
    case "transform":
      return mayAcceptAbsence(node.item);
    case "codec":
      return mayAcceptAbsence(node.items[0]);
    default:
      return false;
  }
}

/** The model as a member whose key must be there. */
export function required(model: Model): Model {
  return mayAcceptAbsence(model) ? wrap("required", model) : model;
}

/** Whether a decoded value may be `None` or a boxed `Some`, which another `Some` has to box. */
export function mayGiveNone(model: Model, seen = new Set<Model>()): boolean {
  const node = resolved(model);
  if (node === undefined) return true;
  if (seen.has(node)) return false;
  seen.add(node);
  if (node.kind !== "reference" && "neverNone" in node && node.neverNone === true) return false;
  switch (node.kind) {
    case "primitive":
      return node.name === "json" || node.name === "unit";
    case "literal":
    case "tuple":
    case "object":
      return false;
    case "wrapper":
      if (["array", "list", "pairList", "dict"].includes(node.name)) return false;
      return (
        !["nullable", "required", "lazy", "wrappingErrors"].includes(node.name) ||
        mayGiveNone(node.item, seen)
      );
    case "at":
    case "oneOf":
      return partsOf(node).some((part) => mayGiveNone(part, seen));
    default:
      return true;
  }
}

/** Whether encoding with it gives back the very value that it was given. */
export function writesAsIs(model: Model): boolean {
  const node = resolved(model);
  if (isPrimitive(model, "string", "number", "int", "safeInt", "int32", "boolean", "json"))
    return true;
  if (node?.kind !== "wrapper") return false;
  return (node.name === "nullable" || node.name === "required") && writesAsIs(node.item);
}

/** Whether it cannot encode. */
export function isOneWay(model: Model): boolean {
  const oneWay = [
    "map",
    "andThen",
    "when",
    "reader",
    "fromThrowing",
    "fromGuard",
    "fromDecoder",
    "oneOf",
    "allOf",
  ];
  const isDecoder = (node: Model): boolean => oneWay.includes(node.kind) || readsOnly(node);
  return reaches(model, isDecoder, true, (node) => node.kind === "codec");
}

function converts({ cases }: VariantModel): boolean {
  return cases.some((it) => it.convert !== undefined);
}

function readsOnly(model: Model): boolean {
  if (model.kind === "variant") return converts(model);
  if (model.kind === "wrapper" && model.keyName !== undefined) return true;
  return (
    model.kind === "wrapper" &&
    ["catching", "entries", "unchanged", "withoutUndefined", "wrappingErrors"].includes(model.name)
  );
}

export function formOf(model: Model): Form {
  if (model.kind === "cast") return formOf(model.item);
  const passesOn =
    model.kind === "wrapper" &&
    ["unchanged", "orUndefined", "nullable", "option"].includes(model.name);
  if (passesOn && formOf(model.item) === "reader") return "reader";
  if (["reader", "fromThrowing", "fromGuard", "fromDecoder"].includes(model.kind)) return "reader";
  return isOneWay(model) ? "decoder" : "codec";
}

/** A lenient decoder, and one with a fallback, catch every failure of what they hold. */
export function canFail(model: Model): boolean {
  return model.kind !== "withFallback" && !(model.kind === "wrapper" && model.name === "lenient");
}

export function inWritingOrder({ members, keyOrder = [] }: ObjectModel): Member[] {
  const rank = ({ key }: Member): number =>
    typeof key === "string" && keyOrder.includes(key) ? keyOrder.indexOf(key) : keyOrder.length;
  return members.toSorted((a, b) => rank(a) - rank(b));
}

/** A key that two members share. A legacy encoder wrote the last of them, where a codec refuses. */
export function sharedKey(members: readonly Member[]): string | undefined {
  const keys = members.flatMap(({ key }) => (typeof key === "string" ? [key] : []));
  return keys.find((key, index) => keys.indexOf(key) < index);
}

/** Whether a case would be read as an earlier one. A constant and a block may differ only in form. */
export function sharesTags({ forms, cases }: VariantModel): boolean {
  const wires = cases.map(({ tag, parts }) =>
    JSON.stringify([tag, forms.includes("string") && parts.length === 0]),
  );
  return new Set(wires).size < wires.length;
}

/** Whether it may take every key of its input as an entry of a dictionary. */
export function readsAsDict(model: Model, seen = new Set<Model>()): boolean {
  const node = resolved(model);
  if (node === undefined) return true;
  if (seen.has(node)) return false;
  seen.add(node);
  if (node.kind === "wrapper" && node.name === "dict") return true;
  if (node.kind === "object")
    return node.members.some((it) => it.key === undefined && readsAsDict(it.model, seen));
  if (node.kind === "at") return false;
  const inner = "items" in node ? node.items : "item" in node ? [node.item] : [];
  return inner.some((it) => readsAsDict(it, seen));
}

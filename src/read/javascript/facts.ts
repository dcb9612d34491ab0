import { rejects } from "../../model/acceptance.ts";
import { primitive, wrap, type Model } from "../../model/model.ts";
import { objectOf, oneOf } from "../../model/values.ts";
import type { Fact } from "./claims.ts";

/** A codec that accepts exactly the values of which all the facts hold, and gives them unchanged. */
export function modelOfFacts(facts: readonly Fact[]): Model | undefined {
  const has = (kind: Fact["kind"]): boolean => facts.some((it) => it.kind === kind);
  const guard = facts.find((it) => it.kind === "passes");
  if (guard) {
    const known = modelOfFacts(guard.known);
    const refusesUndefined = !!known && rejects(known, "undefined");
    const isAll = facts.every(
      (it) => it === guard || (it.kind === "notUndefined" && refusesUndefined),
    );
    return isAll ? { ...guard.model, refusesUndefined } : undefined;
  }
  const model = coreOf(facts, has);
  if (model === undefined)
    return has("present") && facts.length === 1 ? wrap("required", primitive("json")) : undefined;
  const isObject =
    rejects(model, "string") && rejects(model, "number") && rejects(model, "boolean");
  const implied = (fact: Fact): boolean => {
    switch (fact.kind) {
      case "present":
      case "notUndefined":
        return rejects(model, "undefined");
      case "notNull":
        return rejects(model, "null");
      case "notArray":
        return rejects(model, "array");
      case "truthy":
        return isObject && rejects(model, "null") && rejects(model, "undefined");
      default:
        return true;
    }
  };
  return facts.every(implied) ? model : undefined;
}

function coreOf(facts: readonly Fact[], has: (kind: Fact["kind"]) => boolean): Model | undefined {
  const types = new Set(facts.flatMap((it) => (it.kind === "type" ? [it.type] : [])));
  const [type] = types;
  const specific = facts.filter((it) =>
    /^(among|either|undefined|array|every|int|safeInt|finite)$/.test(it.kind),
  );
  const [first, second, third] = specific;
  if (types.size > 1) return undefined;
  if (first === undefined) {
    if (type !== "object") return type && primitive(type);
    const object = wrap("unchanged", objectOf([], has("notArray") ? undefined : "arrays"));
    return has("notNull") || has("truthy") ? object : wrap("nullable", object);
  }
  if (specific.every((it) => /^(int|safeInt|finite)$/.test(it.kind))) {
    if ((type ?? "number") !== "number") return undefined;
    if (has("safeInt") || has("int")) return primitive(has("safeInt") ? "safeInt" : "int");
    return { kind: "refine", item: primitive("number"), code: "Number.isFinite", effects: "pure" };
  }
  if (first.kind === "array" && (type ?? "object") === "object" && !third) {
    const item =
      second?.kind === "every" ? modelOfFacts(second.item) : second ? undefined : primitive("json");
    return item && wrap("array", item);
  }
  if (second) return undefined;
  if (first.kind === "undefined") return type ? undefined : wrap("orUndefined", oneOf([]));
  const model =
    first.kind === "either"
      ? unionOf(first.alternatives)
      : first.kind === "among"
        ? literal(first)
        : undefined;
  const agrees =
    model?.kind === "literal" && model.values.every((it) => it !== null && typeof it === type);
  return type === undefined || agrees ? model : undefined;
}

function literal({ values }: Fact & { kind: "among" }): Model {
  return { kind: "literal", values };
}

function unionOf(nested: readonly (readonly Fact[])[]): Model | undefined {
  const flat = (facts: readonly Fact[]): (readonly Fact[])[] =>
    facts.length === 1 && facts[0]?.kind === "either"
      ? facts[0].alternatives.flatMap(flat)
      : [facts];
  const alternatives = nested.flatMap(flat);
  const isUndefined = ([it, other]: readonly Fact[]): boolean => !other && it?.kind === "undefined";
  const isNull = ([it, other]: readonly Fact[]): boolean =>
    !other && it?.kind === "among" && it.values.length === 1 && it.values[0] === null;
  const others = alternatives.filter((it) => !isUndefined(it) && !isNull(it));
  const models = others.flatMap((it) =>
    it.some(({ kind }) => kind === "present") ? [] : (modelOfFacts(it) ?? []),
  );
  if (models.length < others.length) return undefined;
  const core = alternatives.some(isNull) ? wrap("nullable", oneOf(models)) : oneOf(models);
  return alternatives.some(isUndefined) ? wrap("orUndefined", core) : core;
}

/** Whether TypeScript infers for it what it did from the tests that it stands for. */
export function keepsType(model: Model): boolean {
  switch (model.kind) {
    case "primitive":
      return model.name !== "json";
    case "literal":
    case "reference":
    case "cast":
      return true;
    case "at":
      return model.loose !== undefined;
    case "oneOf":
      return model.items.every(keepsType);
    case "pipe":
      return keepsType(model.items[1]);
    case "refine":
      return model.isTyped === true || keepsType(model.item);
    case "withDefault":
    case "withError":
      return keepsType(model.item);
    case "wrapper":
      if (model.fallback !== undefined) return true;
      return model.name !== "unchanged" && model.name !== "array" && keepsType(model.item);
    default:
      return false;
  }
}

import { Unsupported } from "../../src/findings/unsupported.ts";
import { primitive, wrap, type Key, type Member, type Model } from "../../src/model/model.ts";
import { mayGiveNone, resolved, sharedKey, takingAbsence } from "../../src/model/properties.ts";
import type { Builtin } from "./functions.ts";
import type { Release } from "./releases.ts";

/** The built-in types whose values each language lays out or converts in its own way. */
export type Native = (
  builtin: "result" | "magic" | "int64" | "int64Unsafe" | "bigint",
  args: readonly Model[],
) => Model | undefined;

export function mayTakeNull(model: Model): boolean {
  switch (model.kind) {
    case "primitive":
      return model.name === "json" || model.name === "unit";
    case "wrapper":
      if (["falseable", "some", "lazy"].includes(model.name)) return mayTakeNull(model.item);
      return !["array", "list", "pairList", "dict"].includes(model.name);
    case "transform":
    case "unboxed":
      return mayTakeNull(model.item);
    case "reference":
      return !model.rejectsNull;
    default:
      return !["object", "tuple", "variant"].includes(model.kind);
  }
}

/** What a release does with a built-in type. Undefined where no codec does the same. */
export function builtinModel(
  release: Release,
  native: Native,
  builtin: Builtin,
  args: readonly Model[],
): Model | undefined {
  const [item = primitive("json")] = args;
  switch (builtin) {
    case "string":
    case "json":
    case "unit":
      return primitive(builtin);
    case "float":
      return primitive("number");
    case "bool":
      return primitive("boolean");
    case "int":
      return primitive(release.wrapsInts ? "wrappingInt" : "int32");
    case "array":
    case "list":
      return release.reversesArrays ? undefined : wrap(builtin, item);
    case "dict":
      return wrap("dict", item);
    case "null":
      return wrap("nullable", item);
    case "option":
      return wrap(release.nullish ? "nullish" : "option", boxed(item));
    case "falseable":
      return wrap("falseable", boxed(item));
    default:
      return native(builtin, args);
  }
}

function boxed(item: Model): Model {
  return resolved(item)?.kind !== "variant" && mayGiveNone(item) ? wrap("some", item) : item;
}

/** A field whose None is an absent key. Most releases read null as None too. */
export function omittingNone(release: Release, item: Model): Model {
  const isBoxed = item.kind === "wrapper" && item.name === "some";
  const inner = isBoxed ? item : boxed(item);
  if (release.splitsOptions) return wrap("undefinedAsAbsent", wrap("optional", inner));
  const name = release.skipsUndefined || release.nullish ? "optionalOrNullish" : "optionalOrNull";
  return wrap(name, inner);
}

/** What is inside the library's own `option`, if the model is one. */
export function itemOfOption(model: Model): Model | undefined {
  return model.kind === "wrapper" && /^(option|nullish)$/.test(model.name) ? model.item : undefined;
}

/**
 * A field with no default, and no None that is left out. Its absent key is an error, or is read as
 * null. Where the item rejects null, those differ only in the message.
 */
export function plainField(release: Release, item: Model): Model {
  if (!mayTakeNull(item)) return item;
  if (!release.omitsNone) {
    if (item.kind === "wrapper" && takingAbsence.includes(item.name)) return item;
    const inner = itemOfOption(item);
    return inner ? wrap("optionOrAbsent", inner) : wrap("absentAsNull", item);
  }
  const isNullable = item.kind === "wrapper" && item.name === "nullable" && !mayTakeNull(item.item);
  if (isNullable) return item;
  if (release.skipsUndefined) return wrap("undefinedAsAbsent", item);
  const needsItsKey =
    item.kind === "wrapper"
      ? /^(option|nullable)$/.test(item.name)
      : item.kind === "transform" || (item.kind === "primitive" && item.name === "json");
  return release.nullish && !needsItsKey ? wrap("required", item) : item;
}

/** A field that has a default, which `defaulted` gives for an absent key. */
export function withItsDefault(release: Release, defaulted: Model): Model {
  return release.skipsUndefined ? wrap("undefinedAsAbsent", defaulted) : defaulted;
}

/** Both libraries find such a key on any object, so they never see it as absent. */
export function isInherited(key: Key): boolean {
  return typeof key === "string" && key in Object.prototype;
}

export function withOwnKeys(members: readonly Member[]): readonly Member[] {
  const key = sharedKey(members);
  if (key === undefined) return members;
  throw new Unsupported(`two fields have the key ${JSON.stringify(key)}, so one is never written`);
}

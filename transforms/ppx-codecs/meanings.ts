import type { Doc } from "prettier";
import {
  deferredTarget,
  primitive,
  wrap,
  type Deferred,
  type Key,
  type Model,
} from "../../src/model/model.ts";
import { mayGiveNone, resolved } from "../../src/model/properties.ts";
import type { Builtin } from "./functions.ts";
import type { Release } from "./releases.ts";

/** What each language spells in its own way. */
export interface Spelling {
  /** A function of the runtime, applied to its arguments if it has any. */
  call(name: string, args: readonly Doc[]): Doc;
  print(model: Model): Doc;
  readonly none: Deferred;
  /** The built-in types whose values are laid out or converted by the language. */
  native(
    builtin: "result" | "magic" | "int64" | "int64Unsafe" | "bigint",
    args: readonly Model[],
  ): Model | undefined;
}

/** Models that stand for something whose answer to null is known, although it cannot be seen. */
const rejectingNull = new WeakSet<Model>();
const optionItems = new WeakMap<Model, Model>();
const takingAbsence = new WeakSet<Model>();

export function markRejectsNull<T extends Model>(model: T): T {
  rejectingNull.add(model);
  return model;
}

export function mayTakeNull(model: Model): boolean {
  if (rejectingNull.has(model)) return false;
  switch (model.kind) {
    case "primitive":
      return model.name === "json";
    case "wrapper":
      return !["array", "list", "pairList", "dict"].includes(model.name);
    case "transform":
      return mayTakeNull(model.item);
    default:
      return !["object", "tuple", "variant"].includes(model.kind);
  }
}

/** A function of the runtime that the model has no node for. `meaning` is what it reads like. */
export function shorthand(
  spelling: Spelling,
  name: string,
  args: readonly (Model | Deferred)[],
  meaning?: Model,
): Model {
  const print = (arg: Model | Deferred): Doc =>
    typeof arg === "function" ? arg() : spelling.print(arg);
  return {
    kind: "reference",
    code: () => spelling.call(name, args.map(print)),
    target: deferredTarget(() => meaning),
  };
}

/** What a release does with a built-in type. Undefined where no codec does the same. */
export function builtinModel(
  release: Release,
  spelling: Spelling,
  builtin: Builtin,
  args: readonly Model[],
): Model | undefined {
  const [item = primitive("json")] = args;
  switch (builtin) {
    case "string":
    case "json":
      return primitive(builtin);
    case "float":
      return primitive("number");
    case "bool":
      return primitive("boolean");
    case "int":
      if (!release.wrapsInts) return primitive("int32");
      return markRejectsNull(shorthand(spelling, "wrappingInt", [], primitive("int")));
    case "unit":
      return shorthand(spelling, "unit", []);
    case "array":
    case "list":
      return release.reversesArrays ? undefined : wrap(builtin, item);
    case "dict":
      return wrap("dict", item);
    case "null":
      return wrap("nullable", item);
    case "option": {
      const inner = boxed(item);
      const model = release.nullish
        ? absentIsNone(spelling, "nullish", inner)
        : wrap("option", inner);
      optionItems.set(model, inner);
      return model;
    }
    case "falseable": {
      const items = [{ kind: "literal", values: [false] } as const, item];
      const model = shorthand(spelling, "falseable", [boxed(item)], { kind: "oneOf", items });
      return mayTakeNull(item) ? model : markRejectsNull(model);
    }
    default:
      return spelling.native(builtin, args);
  }
}

function boxed(item: Model): Model {
  return resolved(item)?.kind !== "variant" && mayGiveNone(item) ? wrap("some", item) : item;
}

function absentIsNone(spelling: Spelling, name: string, item: Model): Model {
  const meaning = {
    kind: "withDefault",
    item: wrap("option", item),
    value: spelling.none,
  } as const;
  const model = shorthand(spelling, name, [item], meaning);
  takingAbsence.add(model);
  return model;
}

/** A field whose None is an absent key. Most releases read null as None too. */
export function omittingNone(release: Release, spelling: Spelling, item: Model): Model {
  const isBoxed = item.kind === "wrapper" && item.name === "some";
  const inner = isBoxed ? item : boxed(item);
  if (release.splitsOptions) {
    const optional = wrap("optional", inner);
    return shorthand(spelling, "undefinedAsAbsent", [optional], optional);
  }
  const name = release.skipsUndefined || release.nullish ? "optionalOrNullish" : "optionalOrNull";
  return absentIsNone(spelling, name, inner);
}

/** What is inside the library's own `option`, if the model is one. */
export function itemOfOption(model: Model): Model | undefined {
  return optionItems.get(model);
}

/**
 * A field with no default, and no None that is left out. Its absent key is an error, or is read as
 * null. Where the item rejects null, those differ only in the message.
 */
export function plainField(release: Release, spelling: Spelling, item: Model): Model {
  if (!mayTakeNull(item)) return item;
  if (!release.omitsNone) {
    if (takingAbsence.has(item)) return item;
    const inner = itemOfOption(item);
    return inner
      ? absentIsNone(spelling, "optionOrAbsent", inner)
      : shorthand(spelling, "absentAsNull", [item], wrap("optional", item));
  }
  const isNullable = item.kind === "wrapper" && item.name === "nullable" && !mayTakeNull(item.item);
  if (isNullable) return item;
  if (release.skipsUndefined) return shorthand(spelling, "undefinedAsAbsent", [item], item);
  return release.nullish && item.kind === "reference" ? wrap("required", item) : item;
}

/** A field that has a default, which `defaulted` gives for an absent key. */
export function withItsDefault(release: Release, spelling: Spelling, defaulted: Model): Model {
  if (!release.skipsUndefined) return defaulted;
  return shorthand(spelling, "undefinedAsAbsent", [defaulted], defaulted);
}

/** Both libraries find such a key on any object, so they never see it as absent. */
export function isInherited(key: Key): boolean {
  return typeof key === "string" && key in Object.prototype;
}

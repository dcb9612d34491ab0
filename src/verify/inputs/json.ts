import type { Key, Model, PrimitiveName, VariantModel, WrapperName } from "../../model/model.ts";
import { tagsOf } from "../../model/variant.ts";
import { ABSENT, isRecord } from "./paths.ts";
import type { Random } from "./random.ts";

/** A model that refers to itself with no way out has no value. */
const MAX_DEPTH = 12;
const MAX_NODES = 2000;

const EXTREMES: Partial<Record<PrimitiveName, readonly unknown[]>> = {
  string: ["", " <a href='/'>\u00e9 & \"b\"\n", "Long".repeat(300)],
  number: [0, -0.5, 1e21],
  storedNumber: [0, -0.5, 1e21],
  int: [0, -1, 2 ** 31 - 1],
};

export interface Sources {
  readonly random: Random;
  /** Inputs that the old decoders of other definitions accepted. */
  readonly accepted: ReadonlyMap<Model, readonly unknown[]>;
}

/** JSON that the model accepts, as far as it shows. The search repairs what the user's code rejects. */
export function jsonOf(
  root: Model,
  { random, accepted }: Sources,
): { json: unknown; isGuess: boolean } {
  let nodes = 0;
  let isGuess = false;

  function guessed(value: unknown): unknown {
    isGuess = true;
    return value;
  }

  function present(value: unknown): unknown {
    return value === ABSENT ? guessed(null) : value;
  }

  function make(model: Model, depth: number): unknown {
    if (depth > MAX_DEPTH || ++nodes > MAX_NODES) return guessed(null);
    switch (model.kind) {
      case "primitive":
        if (random.density === "extreme" && model.name in EXTREMES)
          return random.inTurn(EXTREMES[model.name] ?? [], model);
        return (
          primitiveOf(model.name, random) ?? (model.name === "unit" ? null : guessed(undefined))
        );
      case "literal":
        return random.inTurn(model.values, model);
      case "wrapper":
        return wrapped(model.name, depth, (deeper) => make(model.item, deeper));
      case "tuple":
        return model.items.map((item) => present(make(item, depth + 1)));
      case "allOf":
        return Object.assign({}, ...model.items.map((item) => make(item, depth)));
      case "oneOf": {
        const item = random.inTurn(model.items, model);
        return item ? make(item, depth) : null;
      }
      case "at":
        return model.path.reduceRight(under, make(model.item, depth));
      case "constant":
        return ABSENT;
      case "nullAs":
        return null;
      case "withDefault":
      case "withFallback":
      case "withEagerDefault":
        return random.omits(depth) ? ABSENT : make(model.item, depth);
      case "pipe":
      case "codec":
      case "keepUnknown":
        return make(model.items[0], depth);
      case "object":
        return model.members
          .map(({ key, model: inner }) =>
            key === undefined ? make(inner, depth) : under(make(inner, depth + 1), key),
          )
          .reduce(merged, {});
      case "variant":
        return variant(model, depth);
      case "storedVariant": {
        const picked = random.inTurn(model.cases, model);
        if (picked === undefined || "kind" in picked) return picked ? make(picked, depth) : null;
        const parts = picked.parts.map((it) => under(make(it.model, depth + 1), it.key ?? ""));
        return parts.length === 0
          ? picked.tag
          : parts.reduce(merged, { [model.tagKey]: picked.tag });
      }
      case "reader":
      case "fromThrowing":
      case "fromGuard":
      case "fromDecoder":
      case "fromResult":
      case "writer": {
        const reads = (model.reads ?? []).map((read) => make(read, depth));
        return reads.length > 0 ? reads.reduce(merged) : {};
      }
      case "reference": {
        const target = model.target.model;
        const known = (target && accepted.get(target)) ?? [];
        if (known.length > 0) return random.density === "full" ? known[0] : random.pick(known);
        return target ? make(target, depth + 1) : guessed({});
      }
      default:
        return make(model.item, depth);
    }
  }

  function variant(model: VariantModel, depth: number): unknown {
    const { cases, forms, tagKey = "type", contentKey = "value" } = model;
    const leaves = cases.filter(({ parts }) => parts.length === 0);
    const picked =
      depth > 3 && leaves.length > 0 ? random.pick(leaves) : random.inTurn(cases, model);
    if (picked === undefined) return null;
    const tag = random.pick(tagsOf(picked));
    const parts = picked.parts.map(({ key, model: part }) => {
      const value = make(part, depth + 1);
      return key === undefined ? present(value) : under(value, key);
    });
    const isRecordCase = picked.parts.some(({ key }) => key !== undefined);
    const args = isRecordCase ? [parts.reduce(merged, {})] : parts;
    switch (random.pick(forms) ?? "array") {
      case "array":
        return [tag, ...args];
      case "tagged":
        return merged(args[0] ?? {}, { [tagKey]: tag });
      case "adjacent":
        return {
          [tagKey]: tag,
          ...(args.length > 0 && { [contentKey]: args.length > 1 ? args : args[0] }),
        };
      case "string":
        return tag;
    }
  }

  /** Two reads of one input. Where they disagree, as the branches of a switch do, either may win. */
  function merged(a: unknown, b: unknown): unknown {
    if (a === ABSENT || b === ABSENT) return a === ABSENT ? b : a;
    if (!isRecord(a) || !isRecord(b)) {
      if (isRecord(a) && Object.keys(a).length === 0) return b;
      return random.below(2) === 0 ? a : b;
    }
    const entries = Object.entries(b).map(([key, value]) => [
      key,
      Object.hasOwn(a, key) ? merged(a[key], value) : value,
    ]);
    return { ...a, ...Object.fromEntries(entries) };
  }

  function wrapped(name: WrapperName, depth: number, item: (depth: number) => unknown): unknown {
    const several = (): unknown[] =>
      Array.from({ length: random.length(depth) }, () => present(item(depth + 1)));
    switch (name) {
      case "array":
      case "list":
      case "pairList":
        return several();
      case "dict":
      case "entries":
        return Object.fromEntries(several().map((value, index) => [`key${2 - index}`, value]));
      case "nullable":
      case "option":
        return random.omits(depth) ? null : item(depth);
      case "storedList":
        return several().reduce((tl, hd) => ({ hd, tl }), 0);
      case "storedOption":
        return random.omits(depth) ? { RE_PRIVATE_NONE: true } : item(depth);
      case "falseable":
        return random.omits(depth) ? false : item(depth);
      case "nullish":
      case "optionOrAbsent":
      case "optionalOrNull":
      case "optionalOrNullish":
        return random.omits(depth) ? random.pick([ABSENT, null]) : item(depth);
      case "absentAsNull":
      case "orAbsent":
      case "optional":
      case "lenient":
      case "maybe":
      case "orUndefined":
      case "ifDefined":
      case "ifPresent":
        return random.omits(depth) ? ABSENT : item(depth);
      case "required":
        return present(item(depth));
      default:
        return item(depth);
    }
  }

  const json = present(make(root, 0));
  return { json, isGuess };
}

/** A computed key is left out here. It shows when the old decoder asks for it. */
function under(value: unknown, key: Key): unknown {
  return typeof key === "string" && value !== ABSENT ? { [key]: value } : {};
}

export function primitiveOf(name: PrimitiveName, random: Random): unknown {
  switch (name) {
    case "string":
      return random.text();
    case "number":
    case "finite":
    case "notNaN":
    case "storedNumber":
      return random.integer() + 0.25;
    case "int":
    case "safeInt":
    case "int32":
    case "wrappingInt":
      return random.integer();
    case "boolean":
      return random.below(2) === 0;
    case "storedUnit":
    case "undefined":
      return undefined;
    case "unit":
      return null;
    case "json":
    case "unchecked":
    case "storedUnchecked":
      return random.pick([{ any: [random.integer()] }, random.text(), [random.text()]]);
    case "date":
    case "isoDate":
    case "anyDate":
      return random.date().toJSON();
    case "char":
      return String.fromCharCode(97 + random.below(26));
  }
}

// The nodes that zod has no form for, in terms of those that it has.
import { attempt, Unsupported } from "../../findings/unsupported.ts";
import { memoize } from "../../languages/memoize.ts";
import { Code } from "../../model/code.ts";
import {
  pipe,
  primitive,
  wrap,
  type Model,
  type PrimitiveName,
  type WrapperModel,
} from "../../model/model.ts";
import { objectOf } from "../../model/values.ts";
import { alternativesOf } from "./variant.ts";

/** A model that does the same, and whose outermost node is a basic one. */
export const lower: (model: Model) => Model = memoize((model: Model): Model => {
  const next = attempt(() => step(model));
  // Only to write it is refused, so that the codecs around it can still be asked about.
  if (next instanceof Unsupported)
    return { kind: "reader", code: "", effects: "pure", obstacle: next.message };
  return next === undefined ? model : lower(next);
});

/** `map`, with a function that is not the user's. */
function converted(item: Model, parameter: string, body: Code): Model {
  return { kind: "map", item, code: Code.fn([parameter], body), effects: "pure", neverNone: true };
}

function tested(item: Model, parameter: string, body: Code): Model {
  const code = Code.fn([parameter], body);
  return { kind: "refine", item, code, effects: "pure", refusesUndefined: true };
}

function step(model: Model): Model | undefined {
  switch (model.kind) {
    case "primitive":
      return primitives[model.name];
    case "wrapper":
      return wrapper(model);
    case "transform":
      return { ...model.seen, kind: "map", item: model.item, code: model.decode };
    case "refine": {
      const name =
        typeof model.code === "string" && model.message === undefined
          ? numberTests[model.code]
          : undefined;
      return name && model.item.kind === "primitive" && model.item.name === "number"
        ? primitive(name)
        : undefined;
    }
    case "codec":
      return model.items[0];
    case "variant":
      return alternativesOf(model);
    case "at": {
      const [key, ...rest] = model.path;
      if (key === undefined) return model.item;
      const inner = rest.length > 0 ? { ...model, path: rest } : model.item;
      const member = {
        name: "",
        key,
        model: rest.length > 0 && model.loose ? wrap("evenIfAbsent", inner) : inner,
      };
      return { ...objectOf([member], model.loose), build: Code.part(0) };
    }
    default:
      return undefined;
  }
}

const numberTests: Readonly<Record<string, PrimitiveName>> = {
  "Number.isFinite": "finite",
  "Number.isInteger": "int",
  "Number.isSafeInteger": "safeInt",
};

const text = primitive("string");
const asDate = (item: Model): Model => converted(item, "text", "new Date(text)");
const asValidDate = (item: Model): Model =>
  tested(asDate(item), "date", "!Number.isNaN(date.getTime())");
const ISO = String.raw`/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)$/`;

const primitives: Partial<Record<PrimitiveName, Model>> = {
  anyDate: asDate(text),
  date: asValidDate(text),
  isoDate: asValidDate(tested(text, "text", `${ISO}.test(text)`)),
  char: converted(tested(text, "text", "text.length === 1"), "text", "text.charCodeAt(0)"),
  wrappingInt: converted(tested(primitive("number"), "n", "Math.floor(n) === n"), "n", "n | 0"),
  unit: { kind: "map", item: primitive("json"), code: Code.fn([], "undefined"), effects: "pure" },
};

function orNone(empty: null | false, item: Model): Model {
  const none = { kind: "map", code: Code.fn([], "undefined"), effects: "pure" } as const;
  return {
    kind: "oneOf",
    items: [{ ...none, item: { kind: "literal", values: [empty] } }, item],
    isDisjoint: true,
  };
}

function wrapper({ name, item }: WrapperModel): Model | undefined {
  const orNoKey = (it: Model): Model => ({ kind: "withDefault", item: it, value: "undefined" });
  switch (name) {
    case "list":
      return converted(
        wrap("array", item),
        "items",
        "items.reduceRight((tl, hd) => ({ hd, tl }), 0)",
      );
    case "pairList":
      return converted(wrap("array", item), "items", "items.reduceRight((tl, hd) => [hd, tl], 0)");
    case "option":
      return orNone(null, item);
    case "falseable":
      return orNone(false, item);
    case "orAbsent":
      return wrap("optional", item);
    case "maybe":
      return wrap("orUndefined", item);
    case "ifPresent":
      return wrap("optional", wrap("orUndefined", item));
    case "nullish":
    case "optionalOrNullish":
      return wrap("orUndefined", orNone(null, item));
    case "optionOrAbsent":
    case "optionalOrNull":
      return orNoKey(orNone(null, item));
    case "lenient":
      return { kind: "withFallback", item, value: "undefined" };
    case "asIs":
      return wrap("required", { kind: "wrapper", name: "unchanged", item, keepsType: true });
    case "rejectBuiltIns": {
      const tag = "Object.prototype.toString.call(json)";
      const test = [
        'typeof json !== "object" || json === null || Array.isArray(json) || ',
        tag,
        " === ",
        Code.literal("[object Object]"),
      ];
      const code = Code.fn(["json"], test);
      return pipe({ kind: "refine", item: primitive("json"), code, effects: "pure" }, item);
    }

    default:
      return undefined;
  }
}

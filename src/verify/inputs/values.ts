import type { Model, WrapperName } from "../../model/model.ts";
import { reaches } from "../../model/properties.ts";
import { primitiveOf } from "./json.ts";
import { ABSENT } from "./paths.ts";
import type { Random } from "./random.ts";

const MAX_DEPTH = 16;

class NoValue extends Error {}

/** Values of the type that an encoder takes. None, where the model does not show that type whole. */
export function valuesOf(model: Model, random: Random, count: number): unknown[] {
  if (reaches(model, (node) => node.kind === "writer", true)) return [];
  const draws = random.draw(count, () => {
    try {
      return [present(valueOf(model, random, 0))];
    } catch (error) {
      if (error instanceof NoValue) return [];
      throw error;
    }
  });
  return draws.flat();
}

function valueOf(model: Model | undefined, random: Random, depth: number): unknown {
  if (model === undefined || depth > MAX_DEPTH) throw new NoValue();
  switch (model.kind) {
    case "primitive":
      if (model.name === "date" || model.name === "anyDate") return random.date();
      return model.name === "char" ? 97 + random.below(26) : primitiveOf(model.name, random);
    case "literal":
      return random.pick(model.values);
    case "wrapper":
      return wrapped(model.name, random, depth, (deeper) => valueOf(model.item, random, deeper));
    case "tuple":
      return model.items.map((item) => present(valueOf(item, random, depth + 1)));
    case "oneOf":
      return valueOf(random.pick(model.items), random, depth);
    case "at":
    case "withDefault":
    case "withFallback":
    case "withEagerDefault":
      return valueOf(model.item, random, depth);
    case "object": {
      if (model.build !== undefined) throw new NoValue();
      const entries = model.members.map(({ name, model: inner }): [string, unknown] => [
        name,
        valueOf(inner, random, depth + 1),
      ]);
      return model.layout === "positional"
        ? entries.map(([, value]) => present(value))
        : Object.fromEntries(entries.filter(([, value]) => value !== ABSENT));
    }
    case "reference":
      return valueOf(model.target.model, random, depth + 1);
    default:
      // The rest stand for the user's code, or for a layout that only the compiler knows.
      throw new NoValue();
  }
}

function wrapped(
  name: WrapperName,
  random: Random,
  depth: number,
  item: (depth: number) => unknown,
): unknown {
  const several = (): unknown[] =>
    Array.from({ length: random.length(depth) }, () => present(item(depth + 1)));
  switch (name) {
    case "array":
      return several();
    case "list":
      return several().reduce((tl, hd) => ({ hd, tl }), 0);
    case "pairList":
      return several().reduce((tl, hd) => [hd, tl], 0);
    case "dict":
      return Object.fromEntries(several().map((value, index) => [`key${2 - index}`, value]));
    case "nullable":
      return random.omits(depth) ? null : item(depth);
    case "option":
    case "lenient":
    case "falseable":
    case "nullish":
    case "optionOrAbsent":
    case "optionalOrNull":
    case "optionalOrNullish":
      return random.omits(depth) ? undefined : item(depth);
    case "optional":
      return random.omits(depth) ? ABSENT : item(depth);
    case "some": {
      const value = present(item(depth));
      return value === undefined ? { BS_PRIVATE_NESTED_SOME_NONE: 0 } : value;
    }
    default:
      return item(depth);
  }
}

function present(value: unknown): unknown {
  return value === ABSENT ? undefined : value;
}

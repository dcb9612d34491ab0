import type { Model, WrapperName } from "../../model/model.ts";
import { reaches } from "../../model/properties.ts";
import type { Chance } from "./chance.ts";
import { primitiveOf } from "./json.ts";
import { ABSENT } from "./paths.ts";

const MAX_DEPTH = 16;

class NoValue extends Error {}

/** Values of the type that an encoder takes. None, where the model does not show that type whole. */
export function valuesOf(model: Model, chance: Chance, count: number): unknown[] {
  if (reaches(model, (node) => node.kind === "writer", true)) return [];
  const draws = chance.draw(count, () => {
    try {
      return [present(valueOf(model, chance, 0))];
    } catch (error) {
      if (error instanceof NoValue) return [];
      throw error;
    }
  });
  return draws.flat();
}

function valueOf(model: Model | undefined, chance: Chance, depth: number): unknown {
  if (model === undefined || depth > MAX_DEPTH) throw new NoValue();
  switch (model.kind) {
    case "primitive":
      if (model.name === "date" || model.name === "anyDate") return chance.date();
      return model.name === "char" ? 97 + chance.below(26) : primitiveOf(model.name, chance);
    case "literal":
      return chance.pick(model.values);
    case "wrapper":
      return wrapped(model.name, chance, depth, (deeper) => valueOf(model.item, chance, deeper));
    case "tuple":
      return model.items.map((item) => present(valueOf(item, chance, depth + 1)));
    case "oneOf":
      return valueOf(chance.pick(model.items), chance, depth);
    case "at":
    case "withDefault":
    case "withFallback":
      return valueOf(model.item, chance, depth);
    case "object": {
      if (model.build !== undefined) throw new NoValue();
      const entries = model.members.map(({ name, model: inner }): [string, unknown] => [
        name,
        valueOf(inner, chance, depth + 1),
      ]);
      return model.layout === "positional"
        ? entries.map(([, value]) => present(value))
        : Object.fromEntries(entries.filter(([, value]) => value !== ABSENT));
    }
    case "reference":
      return valueOf(model.target(), chance, depth + 1);
    default:
      // The rest stand for the user's code, or for a layout that only the compiler knows.
      throw new NoValue();
  }
}

function wrapped(
  name: WrapperName,
  chance: Chance,
  depth: number,
  item: (depth: number) => unknown,
): unknown {
  const several = (): unknown[] =>
    Array.from({ length: chance.length(depth) }, () => present(item(depth + 1)));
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
      return chance.omits(depth) ? null : item(depth);
    case "option":
    case "lenient":
      return chance.omits(depth) ? undefined : item(depth);
    case "optional":
      return chance.omits(depth) ? ABSENT : item(depth);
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

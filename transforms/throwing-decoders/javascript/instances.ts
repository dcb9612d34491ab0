// What one call of a generic codec does, which its arguments decide and not those of other calls.
import type * as t from "@babel/types";
import { isFunction } from "../../../src/languages/javascript/syntax.ts";
import type { Code } from "../../../src/model/code.ts";
import { reference, type Model, type Target } from "../../../src/model/model.ts";

const parameters = new WeakMap<Target, t.Node>();
/** The targets that belong to one reference, and so may hold the parameters of the code around it. */
const unshared = new WeakSet<Target>();

export function parameterReference(id: t.Node, code: Code, target: Target): Model {
  parameters.set(target, id);
  return reference(code, target);
}

/** A target for one reference alone. */
export function targetFor(model: Model): Target {
  const target = { model };
  unshared.add(target);
  return target;
}

/** The model with arguments in place of parameters. It is for analysis, as the user's code in it still names those. */
export function instantiated(model: Model, args: ReadonlyMap<t.Node | undefined, Model>): Model {
  const inner = (it: Model): Model => instantiated(it, args);
  const part = <T extends { readonly model: Model }>(it: T): T => ({
    ...it,
    model: inner(it.model),
  });
  switch (model.kind) {
    case "reference": {
      const { target } = model;
      return target.model && unshared.has(target)
        ? { ...model, target: targetFor(inner(target.model)) }
        : (args.get(parameters.get(target)) ?? model);
    }
    case "object":
      return { ...model, members: model.members.map(part) };
    case "variant":
      return { ...model, cases: model.cases.map((it) => ({ ...it, parts: it.parts.map(part) })) };
    case "pipe":
    case "keepUnknown":
      return { ...model, items: [inner(model.items[0]), inner(model.items[1])] };
    case "tuple":
    case "oneOf":
    case "allOf":
      return { ...model, items: model.items.map(inner) };
    default:
      return "item" in model ? { ...model, item: inner(model.item) } : model;
  }
}

export function isParameterOf(fn: t.Node, model: Model): boolean {
  return (
    model.kind === "reference" &&
    isFunction(fn) &&
    fn.params.some((it) => it === parameters.get(model.target))
  );
}

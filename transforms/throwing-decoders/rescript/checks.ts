import type { JsonType } from "../../../src/languages/rescript/standard-calls.ts";
import type { Code } from "../../../src/model/code.ts";
import { pipe, primitive, wrap, type Model } from "../../../src/model/model.ts";
import { arrow } from "../../../src/model/rescript-code.ts";

/** What the user's code raises, as the body of a function that gives or raises it. */
export interface Raised {
  readonly text: string;
  readonly code: Code;
  /** Where it is raised. */
  readonly at: number;
}

/** The text of what a model raises, if it is a `withError` that `raising` made. */
export function raisedBy(model: Model | undefined): string | undefined {
  return model?.kind === "withError" ? model.errorText : undefined;
}

/** A test of a JSON type that raises `error`, after the checks `before`. */
export function raising(before: Model | undefined, type: JsonType | "json", error: Raised): Model {
  const code = arrow("_", error.code);
  const model: Model = {
    kind: "withError",
    item: checkOf(type),
    code,
    errorText: error.text,
    errorAt: error.at,
  };
  // A test that the key is there says nothing more, if the next test raises the same.
  return raisedBy(before) === error.text ? model : pipe(before, model);
}

export function checkOf(type: JsonType | "json"): Model {
  if (type === "array" || type === "object")
    return wrap(type === "array" ? "array" : "dict", primitive("json"));
  return primitive(type);
}

/** The checks of an array or an object, with `item` in place of the last, which it makes too. */
export function narrowed(checks: Model | undefined, item: Model): Model {
  if (checks?.kind === "pipe") return pipe(checks.items[0], narrowed(checks.items[1], item));
  if (checks?.kind !== "withError" || checks.errorText === undefined) return pipe(checks, item);
  return { ...checks, item: withoutError(item, checks.errorText) };
}

/** Parts that raise what the whole does need not say so. */
function withoutError(model: Model, text: string): Model {
  const inner = (it: Model): Model => withoutError(it, text);
  switch (model.kind) {
    case "withError":
      return raisedBy(model) === text ? model.item : model;
    case "object":
      return { ...model, members: model.members.map((it) => ({ ...it, model: inner(it.model) })) };
    case "map":
    case "at":
    case "wrapper":
      return { ...model, item: inner(model.item) };
    default:
      return model;
  }
}

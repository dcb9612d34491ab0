import { arrow } from "../../../src/languages/rescript/compose.ts";
import { primitive, wrap, type Deferred, type Model } from "../../../src/model/model.ts";
import type { JsonType } from "../../../src/languages/rescript/vocabulary.ts";

/** What the user's code raises, as the body of a function that gives or raises it. */
export interface Raised {
  readonly text: string;
  readonly code: Deferred;
}

const raised = new WeakMap<Model, Raised>();

export function raisedBy(model: Model | undefined): string | undefined {
  return model && raised.get(model)?.text;
}

/** A test of a JSON type that raises `error`, after the checks `before`. */
export function raising(before: Model | undefined, type: JsonType | "json", error: Raised): Model {
  const model: Model = {
    kind: "withError",
    item: checkOf(type),
    code: () => arrow("_", error.code()),
  };
  raised.set(model, error);
  // A test that the key is there says nothing more, if the next test raises the same.
  return raisedBy(before) === error.text ? model : after(before, model);
}

export function checkOf(type: JsonType | "json"): Model {
  if (type === "array" || type === "object")
    return wrap(type === "array" ? "array" : "dict", primitive("json"));
  return primitive(type);
}

export function after(before: Model | undefined, model: Model): Model {
  return before ? { kind: "pipe", items: [before, model] } : model;
}

/** The checks of an array or an object, with `item` in place of the last, which it makes too. */
export function narrowed(checks: Model | undefined, item: Model): Model {
  if (checks?.kind === "pipe") return after(checks.items[0], narrowed(checks.items[1], item));
  const error = checks && raised.get(checks);
  if (!error || checks.kind !== "withError") return after(checks, item);
  const model: Model = { ...checks, item: withoutError(item, error.text) };
  raised.set(model, error);
  return model;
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

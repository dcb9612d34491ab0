// `--plain`: a model that accepts the same JSON with equal values, without the habits of the old code.
import {
  acceptsOnly,
  isOnlyOfObjects,
  isWrapper,
  jsonTypes,
  needsItsKey,
  rejects,
} from "../model/acceptance.ts";
import { isKind } from "../model/code.ts";
import type {
  AtModel,
  ComputedModel,
  Member,
  Model,
  ObjectModel,
  WrapperModel,
} from "../model/model.ts";
import { reaches, resolved } from "../model/properties.ts";

/** What only the project's handlers can decide. */
export interface Policy {
  /** Whether the codec's own error may replace this one of the user's. */
  givesWay(error: ComputedModel): boolean;
  /** Whether the `TypeError` for a key of null has to stay. */
  readonly keepsTypeErrors: boolean;
}

export type GivenUp =
  | { readonly kind: "error"; readonly error: ComputedModel }
  /** `input`: the error for a value that is no object. `order`: which failure is met first. */
  | { readonly kind: "input" | "order" | "builtIns" };

export function plain(root: Model, policy: Policy): { model: Model; givenUp: GivenUp[] } {
  const givenUp: GivenUp[] = [];
  return { model: new Simplifier(policy, givenUp, new Set()).of(root), givenUp };
}

class Simplifier {
  readonly #policy: Policy;
  readonly #givenUp: GivenUp[];
  /** The models behind the references that are being followed. */
  readonly #open: Set<Model>;

  constructor(policy: Policy, givenUp: GivenUp[], open: Set<Model>) {
    this.#policy = policy;
    this.#givenUp = givenUp;
    this.#open = open;
  }

  of(model: Model): Model {
    switch (model.kind) {
      case "withError":
      case "withMessage":
        if (!this.#policy.givesWay(model)) {
          // A TypeError passes this error by, and the failure in its place would not.
          const policy = { ...this.#policy, keepsTypeErrors: true };
          return {
            ...model,
            item: new Simplifier(policy, this.#givenUp, this.#open).of(model.item),
          };
        }
        this.#givenUp.push({ kind: "error", error: model });
        return this.of(model.item);
      case "reference":
        return this.#inPlace(model, isTrivial) ?? model;
      case "wrapper":
        return this.#wrapper({ ...model, item: this.of(model.item) });
      case "pipe":
        return this.#pipe(...model.items);
      case "object":
        return this.#object({ ...model, members: model.members.map((it) => this.#member(it)) });
      case "at":
        return this.#strict({ ...model, item: this.of(model.item) });
      case "variant":
        return {
          ...model,
          cases: model.cases.map((it) => ({
            ...it,
            parts: it.parts.map((part) => this.#member(part)),
          })),
        };
      case "tuple":
      case "oneOf":
      case "allOf":
        return { ...model, items: model.items.map((it) => this.of(it)) };
      case "codec":
      case "keepUnknown":
        return { ...model, items: [this.of(model.items[0]), this.of(model.items[1])] };
      default:
        return "item" in model ? { ...model, item: this.of(model.item) } : model;
    }
  }

  #member<T extends Pick<Member, "model">>(member: T): T {
    return { ...member, model: this.of(member.model) };
  }

  /** The plain model of a helper, in place of its name, if it passes a test. */
  #inPlace(model: Model, suits: (model: Model) => boolean): Model | undefined {
    const target =
      model.kind === "reference" &&
      model.target.isHelper &&
      !isKind(model.code, "call") &&
      model.target.model;
    if (!target || this.#open.has(target)) return undefined;
    const givenUp: GivenUp[] = [];
    const result = new Simplifier(this.#policy, givenUp, new Set([...this.#open, target])).of(
      target,
    );
    if (!suits(result)) return undefined;
    this.#givenUp.push(...givenUp);
    return result;
  }

  #wrapper(model: WrapperModel): Model {
    const { name, item } = model;
    if (name === "evenIfAbsent" || name === "required")
      return rejects(item, "undefined", true) && !reaches(item, (it) => this.#isKept(it), true)
        ? item
        : model;
    if (name === "lazy" && isTrivial(item)) return item;
    if (name === "rejectBuiltIns") return this.#without(item, "builtIns");
    return name === "exhaustive" && !hasEffects(item) ? this.#without(item, "order") : model;
  }

  #isKept(model: Model): boolean {
    return model.kind === "withError" && !this.#policy.givesWay(model);
  }

  #without(model: Model, kind: "input" | "order" | "builtIns"): Model {
    this.#givenUp.push({ kind });
    return model;
  }

  /** A first model that only tests what the second does too says nothing. */
  #pipe(first: Model, second: Model): Model {
    const next = this.of(second);
    const keepsErrors = reaches(next, (it) => this.#isKept(it), true);
    const isImplied = (it: Model): boolean => implies(next, it, !keepsErrors);
    const test = this.#inPlace(first, isImplied) ?? this.of(first);
    return isImplied(test) ? next : { kind: "pipe", items: [test, next] };
  }

  #object(model: ObjectModel): Model {
    const keepsOrder =
      !model.first || hasEffects(model) || reaches(model, (it) => this.#isKept(it), true);
    if (!keepsOrder) this.#givenUp.push({ kind: "order" });
    return this.#strict(keepsOrder ? model : { ...model, first: undefined });
  }

  /** What is no object fails anyway, where a key is needed that no array or string has. */
  #strict<T extends ObjectModel | AtModel>(model: T): T {
    if (!model.loose || (model.loose === "unchecked" && this.#policy.keepsTypeErrors)) return model;
    const members =
      model.kind === "at"
        ? [{ key: model.path.length === 1 ? model.path[0] : undefined, model: model.item }]
        : model.members;
    const needed = members.findIndex((it) => isOnlyOfObjects(it.key) && needsItsKey(it.model));
    const ran = members.slice(0, needed + 1).map((it) => it.model);
    if (
      needed === -1 ||
      (model.kind === "object" && model.first) ||
      ran.slice(0, -1).some(hasEffects) ||
      ran.some((it) => reaches(it, (part) => this.#isKept(part), true))
    )
      return model;
    this.#givenUp.push({ kind: "input" });
    return { ...model, loose: undefined };
  }
}

function hasEffects(model: Model): boolean {
  const acts = (it: Model): boolean =>
    "code" in it &&
    !["reference", "withError", "withMessage"].includes(it.kind) &&
    ("effects" in it ? (it.effects ?? "impure") : "impure") === "impure";
  return reaches(model, (it) => acts(it) || it.kind === "transform", true);
}

/** Whether it is no longer than a name: one of the runtime's own codecs, or a list or an option of one. */
function isTrivial(model: Model): boolean {
  if (model.kind === "primitive") return true;
  return (
    isWrapper(model, "array", "dict", "nullable", "option", "orUndefined") &&
    model.fallback === undefined &&
    model.item.kind === "primitive" &&
    model.item.name !== "json"
  );
}

/** Whether a model refuses, by itself, all that a test does which gives back its input. `ownErrors` is as for `rejects`. */
function implies(model: Model, typed: Model, ownErrors: boolean): boolean {
  const test = typed.kind === "cast" ? typed.item : typed;
  const checked = isWrapper(test, "unchanged") ? test.item : test;
  if (checked !== test && checked.kind === "object" && checked.members.length === 1) {
    const [{ key, model: tag } = { key: undefined, model }] = checked.members;
    const variant = resolved(model);
    return (
      variant?.kind === "variant" &&
      !checked.loose &&
      key === variant.tagKey &&
      tag.kind === "literal" &&
      !variant.otherwise &&
      variant.cases.every((it) => tag.values.includes(it.tag))
    );
  }
  const isJson = (it: Model): boolean => it.kind === "primitive" && it.name === "json";
  if (isWrapper(checked, "required") && isJson(checked.item))
    return rejects(model, "undefined", ownErrors);
  if (checked.kind === "refine" && checked.refusesOnly && isJson(checked.item))
    return checked.refusesOnly === "undefined"
      ? rejects(model, "undefined", ownErrors)
      : acceptsOnly(model, ownErrors, "object", "array");
  const testsType =
    (checked !== test &&
      checked.kind === "object" &&
      checked.members.length === 0 &&
      !checked.anyInput &&
      checked.loose !== "unchecked") ||
    (isWrapper(checked, "array", "dict") && isJson(checked.item)) ||
    (checked.kind === "primitive" && /^(string|number|boolean)$/.test(checked.name));
  return (
    testsType && acceptsOnly(model, ownErrors, ...jsonTypes.filter((it) => !rejects(checked, it)))
  );
}

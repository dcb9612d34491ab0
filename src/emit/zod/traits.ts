// How the zod form of a model can end. zod reads on after an issue, where a codec stops, and an
// error of the user's is thrown where it arises. These say when either would show.
import { acceptsOnly, type JsonType } from "../../model/acceptance.ts";
import {
  numberNames,
  type Model,
  type ReferenceModel,
  type Seen,
  type UserFunction,
} from "../../model/model.ts";
import { isPrimitive, partsOf } from "../../model/properties.ts";
import { absenceOf } from "./absence.ts";
import { lower } from "./lower.ts";

/** `own` throws an error of the user's as a failure. `throws` is any other exception. */
export type Trait = "issue" | "own" | "throws" | "impure";

const anything: readonly Trait[] = ["issue", "own", "throws", "impure"];

/** The models that a reference may stand for, or undefined if they cannot be seen. */
export function behind({ target }: ReferenceModel): readonly Model[] | undefined {
  return target.candidates ?? (target.model && [target.model]);
}

export function traitsOf(root: Model): ReadonlySet<Trait> {
  const open = new Set<Model>();
  const done = new Map<Model, Trait[]>();
  const visit = (model: Model, known?: JsonType): Trait[] => {
    const cached = known === undefined ? done.get(model) : undefined;
    if (cached || open.has(model)) return cached ?? [];
    open.add(model);
    const found = [...new Set(traitsAt(lower(model), known, visit))];
    open.delete(model);
    if (known === undefined) done.set(model, found);
    return found;
  };
  return new Set(visit(root));
}

/** `known` is the type that the input is sure to have. */
type Visit = (model: Model, known?: JsonType) => Trait[];

function traitsAt(node: Model, known: JsonType | undefined, visit: Visit): Trait[] {
  const inner = (): Trait[] => partsOf(node).flatMap((it) => visit(it));
  const unless = (type: JsonType): Trait[] => (known === type ? [] : ["issue"]);
  const called = (fn: UserFunction): Trait[] => [
    ...ofFunction(fn),
    ...(fn.reads ?? []).flatMap((it) => visit(it)),
  ];
  const without = (traits: Trait[], ...gone: Trait[]): Trait[] =>
    traits.filter((it) => !gone.includes(it));
  switch (node.kind) {
    case "reference":
      return behind(node)?.flatMap((it) => visit(it, known)) ?? [...anything];
    case "primitive":
      return node.name === "json" || node.name === "unchecked" ? [] : ["issue"];
    case "constant":
      return node.after ? ["issue"] : [];
    case "pipe":
      return [...visit(node.items[0], known), ...visit(node.items[1], typeGivenBy(node.items[0]))];
    case "object": {
      const { members, loose, anyInput } = node;
      const ifAbsent = members.flatMap(({ key, model }): Trait[] => {
        const kind = key === undefined ? undefined : absenceOf(model)?.kind;
        return kind === "fails" ? ["issue"] : kind === "throws" ? ["own"] : [];
      });
      const type: Trait[] = anyInput ? [] : loose === "unchecked" ? ["own"] : unless("object");
      return [...type, ...ifAbsent, ...inner()];
    }
    case "withError": {
      const traits = visit(node.item, known);
      const made = traits.includes("issue")
        ? ["own" as const, ...without(ofFunction(node), "throws")]
        : [];
      return [...without(traits, "issue"), ...made];
    }
    case "withFallback":
      return [...without(inner(), "issue", "own"), ...ofDefault(node)];
    case "withDefault":
      return [...inner(), ...ofDefault(node)];
    case "map":
    case "when":
    case "andThen":
      return [...visit(node.item, known), ...called(node)];
    case "refine":
      return ["issue", ...visit(node.item, known), ...called(node)];
    case "reader":
    case "fromThrowing":
    case "fromDecoder":
      return called(node).map((it) => (it === "throws" && node.catches ? "own" : it));
    case "fromGuard":
      return called(node).map((it) => (it === "impure" ? it : "own"));
    case "cast":
      return visit(node.item, known);
    case "oneOf":
    case "allOf":
      return inner();
    case "wrapper":
      if (node.name === "catching") return inner().map((it) => (it === "impure" ? it : "issue"));
      if (node.name === "array") return [...unless("array"), ...inner()];
      if (node.name === "entries") return ["own", ...inner()];
      return /^(dict|rejectUnknown)$/.test(node.name)
        ? ["issue", ...inner()]
        : visit(node.item, known);
    default:
      return ["issue", ...inner()];
  }
}

function ofFunction({ effects = "impure", mayFail, mayFailOwn }: Seen): Trait[] {
  const acts: Trait[] =
    effects === "pure" ? [] : effects === "throws" ? ["throws"] : ["throws", "impure"];
  return [
    ...acts,
    ...(mayFail ? (["issue"] as const) : []),
    ...(mayFailOwn ? (["own"] as const) : []),
  ];
}

function ofDefault({ seen }: { readonly seen?: Seen }): Trait[] {
  return seen ? ofFunction(seen) : [];
}

/** The type of every value that it gives, where it passes on an object or an array. */
export function typeGivenBy(model: Model): JsonType | undefined {
  const passesOn = (it: Model): boolean => {
    const node = lower(it);
    if (node.kind === "reference")
      return behind(node)?.length === 1 && !!behind(node)?.every(passesOn);
    if (node.kind === "wrapper") return node.name === "unchanged";
    return (node.kind === "withError" || node.kind === "cast") && passesOn(node.item);
  };
  const checked = (it: Model, type: JsonType): boolean => {
    const node = lower(it);
    if (node.kind === "reference") return !!behind(node)?.every((one) => checked(one, type));
    if (node.kind === "pipe") return checked(node.items[0], type);
    const looksInside =
      node.kind === "withError" ||
      node.kind === "cast" ||
      (node.kind === "wrapper" && node.name === "unchanged");
    return looksInside ? checked(node.item, type) : acceptsOnly(node, true, type);
  };
  return passesOn(model)
    ? (["object", "array"] as const).find((it) => checked(model, it))
    : undefined;
}

/** Whether some model inside it, behind a reference or read by a callback has a property. */
export function leadsTo(root: Model, test: (node: Model) => boolean): boolean {
  const all = new Set([root]);
  for (const model of all) {
    const reads =
      model.kind === "transform" ? model.seen?.reads : "reads" in model ? model.reads : undefined;
    const next = model.kind === "reference" ? behind(model) : [...partsOf(model), ...(reads ?? [])];
    if (test(model) || !next) return true;
    for (const it of next) all.add(it);
  }
  return false;
}

/** Whether an issue may have a message that the user wrote, which a handler may look for. */
export function hasOwnMessages(model: Model): boolean {
  return leadsTo(model, (it) => {
    if (it.kind === "wrapper")
      return (
        it.name === "catching" && (traitsOf(it.item).has("own") || traitsOf(it.item).has("throws"))
      );
    if (it.kind === "variant") return it.unknownTag !== undefined;
    const seen = it.kind === "transform" ? it.seen : "effects" in it ? it : undefined;
    const isWorded = it.kind === "refine" && (it.message !== undefined || it.givesMessage === true);
    return isWorded || seen?.hasMessages === true;
  });
}

export function givesNumber(model: Model): boolean {
  const node = lower(model);
  if (node.kind === "reference") return !!node.target.model && givesNumber(node.target.model);
  if (node.kind === "withError" || node.kind === "refine") return givesNumber(node.item);
  return node.kind === "primitive" && isPrimitive(node, ...numberNames);
}

/** Whether it only checks, so that its value is like its input, and none of the user's code sees a part. */
export function convertsNothing(model: Model): boolean {
  return !leadsTo(model, (it) => {
    if (it.kind === "object")
      return !!it.loose || it.anyInput || it.members.some(({ name, key }) => name !== key);
    if (it.kind === "wrapper")
      return (
        !!it.fallback ||
        !/^(array|nullable|optional|maybe|orUndefined|ifPresent|ifDefined|asIs|unchanged|lazy|required|evenIfAbsent)$/.test(
          it.name,
        )
      );
    return it.kind === "primitive"
      ? lower(it) !== it
      : !/^(literal|reference|oneOf|tuple|withError|cast)$/.test(it.kind);
  });
}

/** Whether its type says no more of its value than that it is an object or an array. */
export function hasWideType(model: Model): boolean {
  const node = lower(model);
  if (node.kind === "reference") return !!node.target.model && hasWideType(node.target.model);
  if (node.kind === "withError") return hasWideType(node.item);
  return node.kind === "cast"
    ? typeof node.type === "string"
    : node.kind === "wrapper" && node.name === "unchanged";
}

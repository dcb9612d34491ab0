// What the zod form of a model does with `undefined`, and with a key that is absent.
import { Code, isKind } from "../../model/code.ts";
import type { ComputedModel, Model, ReferenceModel } from "../../model/model.ts";
import { partsOf } from "../../model/properties.ts";
import { applied, helped } from "./file.ts";
import { lower } from "./lower.ts";
import { behind } from "./traits.ts";

/** One answer for all that a reference may stand for. */
function agreed<T>(
  node: ReferenceModel,
  open: Set<Model>,
  ask: (model: Model) => T,
  whenNone: T,
): T | undefined {
  const models = behind(node);
  if (!models || open.has(node)) return undefined;
  open.add(node);
  const answers = models.map(ask);
  open.delete(node);
  const [first = whenNone] = answers;
  return answers.every((it) => JSON.stringify(it) === JSON.stringify(first))
    ? (answers.at(0) ?? (models.length === 0 ? whenNone : undefined))
    : undefined;
}

/** What it does with `undefined`. With `code`, something of the user's may run. */
export type Reaction = "issue" | "own" | "value" | "code";

export function reactionToUndefined(model: Model, open = new Set<Model>()): Reaction {
  const node = lower(model);
  const of = (it: Model): Reaction => reactionToUndefined(it, open);
  const before = (it: Model): Reaction => (of(it) === "value" ? "code" : of(it));
  switch (node.kind) {
    case "reference":
      return agreed(node, open, of, "issue") ?? "code";
    case "primitive":
      return /^(json|undefined|unchecked)$/.test(node.name) ? "value" : "issue";
    case "literal":
    case "nullAs":
    case "tuple":
      return "issue";
    case "keepUnknown":
      return of(node.items[0]);
    case "constant":
      return node.after ? "issue" : "value";
    case "object":
      return node.anyInput ? "code" : node.loose === "unchecked" ? "own" : "issue";
    case "withError":
      return of(node.item) === "issue"
        ? node.effects === "impure"
          ? "code"
          : "own"
        : of(node.item);
    case "withFallback":
      return of(node.item) === "code" || node.seen ? "code" : "value";
    case "withDefault":
    case "cast":
      return of(node.item);
    case "map":
    case "refine":
    case "andThen":
      return before(node.item);
    case "pipe":
      return "passesUndefined" in node.items[0] ? of(node.items[1]) : before(node.items[0]);
    case "oneOf": {
      const all = node.items.map(of);
      return (["code", "value", "own"] as const).find((it) => all.includes(it)) ?? "issue";
    }
    case "wrapper":
      if (node.name === "array" || node.name === "dict") return "issue";
      if (node.name === "entries") return "own";
      if (node.name === "orUndefined") return "value";
      return node.name === "catching" && of(node.item) === "own" ? "issue" : of(node.item);
    default:
      return "code";
  }
}

/** The error of a `withError`, for this input. */
export function errorOf({ code, message }: ComputedModel, input: Code): Code {
  if (message !== undefined) return ["new Error(", message, ")"];
  return isKind(code, "function") && code.parameters.length === 0
    ? code.body
    : applied(code, input);
}

/** What it does as a member whose key is absent. Undefined where zod cannot be told that. */
export type Absence =
  | { readonly kind: "fails" | "asUndefined" | "omits" | "omitsUndefined" }
  | {
      /** `throws` has the expression that throws the user's error. */
      readonly kind: "gives" | "throws";
      readonly value: Code;
      /** That code means the same in every file. */
      readonly isPortable: boolean;
    };

export function absenceOf(model: Model, open = new Set<Model>()): Absence | undefined {
  const node = lower(model);
  const of = (it: Model): Absence | undefined => absenceOf(it, open);
  const fails = { kind: "fails" } as const;
  const asUndefined = { kind: "asUndefined" } as const;
  const gives = (value: Code, perUse?: boolean): Absence => ({
    kind: "gives",
    value: perUse ? ["(", value, ")()"] : value,
    isPortable: typeof value === "string" || isKind(value, "literal"),
  });
  /** For a node that hands on what its item gives for an absent key. */
  const followed = (item: Model): Absence | undefined => {
    const inner = of(item);
    return inner && /^(fails|throws|asUndefined)$/.test(inner.kind) ? inner : undefined;
  };
  switch (node.kind) {
    case "reference": {
      const absence = agreed<Absence | undefined>(node, open, of, fails);
      return absence && "value" in absence && !absence.isPortable && !node.target.isLocal
        ? undefined
        : absence;
    }
    case "primitive":
      return node.name === "unchecked" ? { kind: "omits" } : fails;
    case "constant":
      return node.after ? fails : asUndefined;
    case "withDefault":
      return gives(node.value, node.perUse);
    case "withFallback":
      return /^(issue|own)$/.test(reactionToUndefined(node.item))
        ? asUndefined
        : gives(node.value, node.perUse);
    case "withError": {
      const inner = of(node.item);
      if (inner?.kind !== "fails") return inner;
      if (reactionToUndefined(node.item) === "issue") return asUndefined;
      return {
        kind: "throws",
        value: helped("raise", errorOf(node, "undefined")),
        isPortable: isKind(node.message, "literal"),
      };
    }
    case "cast":
      return of(node.item);
    case "map":
    case "refine":
      return followed(node.item);
    case "pipe":
      return followed(node.items[0]);
    case "when":
    case "fromGuard":
      return asUndefined;
    case "wrapper":
      if (node.name === "optional") return { kind: "omits" };
      if (node.name === "ifDefined") return { kind: "omitsUndefined" };
      if (node.name === "unchanged") return followed(node.item);
      return /^(orUndefined|evenIfAbsent|catching)$/.test(node.name) ? asUndefined : fails;
    default:
      return fails;
  }
}

/** Whether a value that is read from something other than `undefined` is never `undefined`. */
export function givesDefined(model: Model, open = new Set<Model>()): boolean {
  const node = lower(model);
  const of = (it: Model): boolean => givesDefined(it, open);
  switch (node.kind) {
    case "reference":
      return agreed(node, open, of, true) ?? false;
    case "primitive":
      return node.name !== "undefined";
    case "literal":
      return true;
    case "object":
    case "tuple":
      return node.build === undefined || isKind(node.build, "list");
    case "map":
    case "reader":
    case "fromThrowing":
    case "fromGuard":
      return node.neverNone === true;
    case "pipe":
      return of(node.items[1]) && of(node.items[0]);
    case "wrapper":
      return /^(array|dict|entries|unchanged)$/.test(node.name) || of(node.item);
    case "withError":
    case "withDefault":
    case "refine":
    case "cast":
    case "oneOf":
    case "keepUnknown":
      return partsOf(node).every(of);
    default:
      return false;
  }
}

/** Whether zod may take it for optional at both ends, and so drop what it gives for an absent key. */
export function mayLoseItsValue(model: Model, open = new Set<Model>()): boolean {
  const node = lower(model);
  const takesUndefined = (it: Model): boolean => /^(value|code)$/.test(reactionToUndefined(it));
  if (node.kind === "reference")
    return agreed(node, open, (it) => mayLoseItsValue(it, open), false) ?? true;
  if (node.kind === "pipe") return takesUndefined(node.items[1]);
  if (node.kind === "oneOf") return node.items.some(takesUndefined);
  if (node.kind === "wrapper" && node.name === "orUndefined")
    return node.fallback !== undefined && takesUndefined(node.item);
  const handsOn =
    node.kind === "wrapper" || /^(withError|withDefault|refine|cast)$/.test(node.kind);
  return handsOn && "item" in node && takesUndefined(node) && mayLoseItsValue(node.item, open);
}

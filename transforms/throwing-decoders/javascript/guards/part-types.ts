// In TypeScript, the code after a function's checks has to type-check with the values of their codec.
import type * as t from "@babel/types";
import type { Located } from "../../../../src/languages/javascript/script.ts";
import { isIdentifierName } from "../../../../src/languages/javascript/syntax.ts";
import { hasTypeKeyword } from "../../../../src/languages/javascript/type-annotations.ts";
import { acceptsOnly, isWrapper, rejects } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import type { Model } from "../../../../src/model/model.ts";
import { partsOf, reaches } from "../../../../src/model/properties.ts";
import { declaredTypeOf } from "../../../../src/read/javascript/declared-types.ts";
import { keepsType } from "../../../../src/read/javascript/facts.ts";
import {
  samePath,
  startsWith,
  type Mention,
  type Path,
} from "../../../../src/read/javascript/paths.ts";
import { mayStandAt } from "./expected-types.ts";
import type { Flow } from "./flow.ts";
import { giveUp } from "./input.ts";

/** The type that a part is given, by its path as JSON. */
export type Casts = Map<string, readonly Code[]>;

/**
 * Gives each part the type that the remaining code needs: by its codec, or else by the type guard that
 * tested it, or else by the user's own cast. False if it needs the `any` of the input.
 */
export function settleTypes(
  flow: Flow,
  mentions: readonly Mention[],
  casts: Casts,
  modelAt: (path: Path) => Model | undefined,
): boolean {
  const { names, steps } = flow;
  const { from, view } = names;
  const { script } = from;
  const types = from.types;
  const declared = view && { script, node: view };
  const openness = declared ? types.opennessOf(declared) : names.loose ? "any" : "unknown";
  const propertyAt = ([key, deeper]: Path) =>
    declared && key !== undefined && !deeper ? types.propertyOf(declared, key) : undefined;
  /** Whether the code saw an `any` where the codec gives `unknown`. `Array.isArray` makes `any[]` of an open type. */
  const losesAny = (model: Model, property: Located): boolean => {
    const isJson = (it: Model): boolean => it.kind === "primitive" && it.name === "json";
    const { script: home, node } = types.resolve(property);
    return types.opennessOf(property) === "unknown"
      ? reaches(model, (it) => isWrapper(it, "array") && isJson(it.item), false)
      : hasTypeKeyword(home, node, "any") && reaches(model, isJson, false);
  };
  const suits = ({ node, path }: Mention): boolean => {
    const model = modelAt(path);
    if (!model || casts.has(JSON.stringify(path)) || mayStandAt(from, node, model)) return !!model;
    if (flow.assumed.has(JSON.stringify(path)) && model.kind === "literal") return true;
    const isChecked = steps.some((it) => it.kind === "check" && startsWith(it.path, path));
    if (openness === "unknown" || openness === "json")
      return (
        !names.loose &&
        (keepsType(model) || (!isChecked && openness === "unknown" && path.length > 0))
      );
    const property = !openness && propertyAt(path);
    return !!property && types.fits(model, property) && !losesAny(model, property);
  };
  const narrows = (mention: Mention): boolean => {
    const index = steps.findLastIndex(
      (it) => it.kind === "check" && samePath(it.path, mention.path),
    );
    const step = steps[index];
    const narrowing = step?.narrowing?.();
    if (!step || !narrowing) return false;
    steps[index] = narrowing;
    if (suits(mention)) return true;
    steps[index] = step;
    // Checks of its keys follow, and give back the input with the type that they are told.
    const guard = narrowing.apply(undefined);
    const [vouched] = partsOf(guard).flatMap((it) => declaredTypeOf(it) ?? []);
    if (!vouched || !types.meansTheSameAt(vouched, { script, node: mention.node })) return false;
    casts.set(JSON.stringify(mention.path), [vouched.script.slice(vouched.node)]);
    return true;
  };
  const castOf = (type: t.Node, path: Path, model: Model): Code[] => {
    const [key = "", deeper] = path;
    if (type.type !== "TSTypeReference" || deeper || !isIdentifierName(key)) giveUp();
    const quote = script.style.quote === "single" ? "'" : '"';
    const property = [from.code(type), `[${quote}${key}${quote}]`];
    return propertyAt(path)?.optional !== false && rejects(model, "undefined", true)
      ? ["NonNullable<", property, ">"]
      : property;
  };

  let isSettled = true;
  for (const mention of mentions) {
    if (suits(mention) || narrows(mention)) continue;
    const { node, path } = mention;
    const model = modelAt(path) ?? giveUp();
    // A test for an array gave a variable a type, and the parameters of its callbacks with it.
    const isList = node.type === "Identifier" && acceptsOnly(model, true, "array");
    const property = propertyAt(path);
    const isOpenList =
      !!property && !!types.opennessOf(property) && acceptsOnly(model, true, "array");
    if (openness === "any" && !isList) isSettled = false;
    else
      casts.set(
        JSON.stringify(path),
        view && !openness && !isOpenList ? castOf(view, path, model) : giveUp(),
      );
  }
  return isSettled;
}

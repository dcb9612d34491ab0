import type * as t from "@babel/types";
import type { Script } from "../../../src/languages/javascript/script.ts";
import {
  evaluatedWith,
  isFunction,
  isUndefined,
  keyOf,
  literalOf,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Definition } from "./definition.ts";

// A codec is built once, so every decode shares what each call of the old code made afresh.

const looksOnly = /^(includes|indexOf|join|length|some|every|find|map)$/;

/** Whether one codec may serve many calls: no parameter is assigned to, or has a default that varies. */
export function canBeReused({ script, parameters }: Definition): boolean {
  return parameters.every(({ node, id }) => {
    const fallback = node.type === "AssignmentPattern" ? node.right : undefined;
    const isFixed = !fallback || literalOf(fallback) !== undefined || isUndefined(fallback);
    return isFixed && script.binding(id)?.constant === true;
  });
}

/** Whether an array or object literal among a decoder's operands can never be changed or given out. */
export function canBeShared(catalogue: Catalogue, script: Script, literal: t.Node): boolean {
  const ancestors = [literal, ...script.ancestors(literal)];
  const depth = ancestors.findIndex((it) => it.type === "CallExpression");
  const call = ancestors[depth];
  if (call?.type !== "CallExpression") return false;
  const index = call.arguments.findIndex((it) => it === ancestors[depth - 1]);
  const definition = catalogue.use(script, call.callee)?.definition;
  // What the project's own combinator does with it is not known, unless it is a shape.
  if (!definition && !catalogue.isPlainDecoder(script, call)) {
    const isMember = (it: t.Node): boolean =>
      it.type === "ObjectProperty" && catalogue.isDecoder(script, it.value);
    return (
      literal.type === "ObjectExpression" &&
      literal.properties.length > 0 &&
      literal.properties.every(isMember) &&
      catalogue.isDecoder(script, call)
    );
  }
  if (!definition) {
    const name = catalogue.member(script, call.callee)?.name;
    const isFallback = index > 0 && /^(optional|nullable|nullish|maybe)$/.test(name ?? "");
    return !isFallback && catalogue.libraryOf(script, call) !== undefined;
  }
  const parameter = definition.parameters.find((it) => it.index === index);
  const binding = definition.script.binding(parameter?.id);
  if (!binding || parameter?.decodes) return !!binding;
  return (
    literal.type === "ArrayExpression" &&
    literal.elements.every((it) => literalOf(it) !== undefined) &&
    definition.script.references(binding).every((it) => isOnlyLookedAt(definition.script, it))
  );
}

/** Whether one of the project's combinators makes an array or an object that a decoder may give out. */
export function makesSharedData(catalogue: Catalogue, script: Script, combinator: t.Node): boolean {
  return evaluatedWith(isFunction(combinator) ? combinator.body : combinator).some(
    (it) =>
      (it.type === "ArrayExpression" || it.type === "ObjectExpression") &&
      !canBeShared(catalogue, script, it),
  );
}

function isOnlyLookedAt(script: Script, reference: t.Node): boolean {
  const user = script.ancestors(reference).find((it) => withoutTypes(it) === it);
  if (user?.type === "MemberExpression") return looksOnly.test(keyOf(user) ?? "");
  return /^(TemplateLiteral|ForOfStatement|TSTypeQuery|BinaryExpression)$/.test(user?.type ?? "");
}

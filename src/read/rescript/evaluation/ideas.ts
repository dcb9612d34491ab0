import { core } from "../../../languages/rescript/application.ts";
import type { Names } from "../../../languages/rescript/names.ts";
import type { Expression } from "../../../languages/rescript/syntax.ts";
import { enclosing, findAll } from "../../../languages/rescript/tree.ts";
import type { LegacyFunction } from "../../../plan/rescript/front-end.ts";

/**
 * Whether a decoder with parameters keeps its name, where a combinator is evaluated at each use. It
 * does if it takes nothing but decoders, or builds a type of the project's and is not told which case.
 */
export function namesAnIdea(names: Names, decoder: LegacyFunction): boolean {
  const { file, binding, parameters, codecParameters } = decoder;
  if (parameters.every((it) => codecParameters?.has(it))) return true;
  const isParameter = (node: Expression): boolean => {
    const meaning = names.resolve(file, core(node));
    return meaning.kind === "definition" && parameters.some((it) => it.pattern === meaning.node);
  };
  const isTold = findAll(binding, "switch", "binary").some((it) =>
    it.kind === "switch"
      ? isParameter(it.subject)
      : /^===?$/.test(it.operator) && [it.left, it.right].some(isParameter),
  );
  const buildsOwnType = findAll(binding, "construct", "recordField").some((it) => {
    const meaning = names.resolve(file, it);
    return meaning.kind === "definition" && enclosing(meaning.node, "typeDeclaration");
  });
  return buildsOwnType && !isTold;
}

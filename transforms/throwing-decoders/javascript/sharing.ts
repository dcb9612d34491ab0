import type * as t from "@babel/types";
import { exportOf } from "../../../src/languages/javascript/modules/exports.ts";
import { scriptOf, type Script } from "../../../src/languages/javascript/script.ts";
import {
  evaluatedWith,
  isConstAssertion,
  isFunction,
  isUndefined,
  keyOf,
  literalOf,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import { escaped } from "../../../src/languages/patterns.ts";
import type { Literal } from "../../../src/model/model.ts";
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

/** The literals of a constant list that is written `as const`, or that all code only looks at. */
export function constantList(
  catalogue: Catalogue,
  script: Script,
  name: t.Node,
): Literal[] | undefined {
  const { everywhere, project } = catalogue.symbols;
  const origin = everywhere.of(script, name);
  if (origin?.kind !== "value" || !origin.binding?.constant) return undefined;
  const { node: declarator, identifier } = origin.binding;
  const init =
    declarator.type === "VariableDeclarator" && declarator.id === identifier && declarator.init;
  const list = init && withoutTypes(init);
  if (!list || list.type !== "ArrayExpression") return undefined;
  const values = list.elements.map((it) => literalOf(it)).filter((it) => it !== undefined);
  if (values.length === 0 || values.length < list.elements.length) return undefined;
  if (isConstAssertion(init)) return values;

  // Whatever has its name, in any file, may be it.
  const isHarmless = (home: Script, node: t.Node): boolean => {
    const parent = home.parent(node);
    if (node === identifier || parent?.type === "SpreadElement") return true;
    if (parent?.type === "ImportSpecifier" || parent?.type === "ExportSpecifier")
      return home.slice(parent) === identifier.name;
    return (
      isOnlyLookedAt(home, node) ||
      (parent?.type === "CallExpression" && !!catalogue.member(home, parent.callee))
    );
  };
  const homes = exportOf(origin.script, origin.binding)
    ? project
        .search("javascript", new RegExp(escaped(identifier.name)), identifier.name)
        .map(scriptOf)
    : [origin.script];
  const isFixed = homes.every((home) =>
    home.nodes.every(
      (it) => it.type !== "Identifier" || it.name !== identifier.name || isHarmless(home, it),
    ),
  );
  return isFixed ? values : undefined;
}

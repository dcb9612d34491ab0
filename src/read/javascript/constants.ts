// Names for literals: constants, enums, and objects that are written `as const`.
import type * as t from "@babel/types";
import { nameOf } from "../../languages/javascript/modules/exports.ts";
import type { SourceContext } from "../../languages/javascript/modules/origins.ts";
import { Script } from "../../languages/javascript/script.ts";
import {
  isConstAssertion,
  keyOf,
  literalOf,
  rangeOf,
  stringOf,
  withoutTypes,
} from "../../languages/javascript/syntax.ts";
import { memoize } from "../../languages/memoize.ts";
import type { Literal } from "../../model/model.ts";

/** The literal that a constant or a member of an enum stands for. Undefined for any other node. */
export function constantValue(at: SourceContext, node: t.Node): Literal | undefined {
  if (node.type === "MemberExpression")
    return membersOfEnum(at, node.object)?.find(([name]) => name === keyOf(node))?.[1];
  const origin = node.type === "Identifier" ? at.origins.of(at.script, node) : undefined;
  return origin?.kind === "value" ? literalOf(origin.node) : undefined;
}

/** Whether it is a member of an enum that exists before `statement` of its file runs. */
export function isEnumMember(at: SourceContext, node: t.Node, statement: t.Node): boolean {
  const found = node.type === "MemberExpression" && !node.computed && enumOf(at, node.object);
  if (!found || (found.node.type === "ObjectExpression" && constantValue(at, node) === undefined))
    return false;
  return found.script !== at.script || rangeOf(found.node).end < rangeOf(statement).start;
}

/** The names and values in the enum that an identifier names. */
export function membersOfEnum(
  at: SourceContext,
  name: t.Node,
): [string, Literal | undefined][] | undefined {
  const node = enumOf(at, name)?.node;
  if (node?.type === "ObjectExpression")
    return node.properties.map((it) =>
      it.type === "ObjectProperty" ? [keyOf(it) ?? "", literalOf(it.value)] : ["", undefined],
    );
  let last: Literal | undefined = -1;
  return node?.members.map(({ id, initializer }) => {
    last = initializer ? literalOf(initializer) : typeof last === "number" ? last + 1 : undefined;
    return [nameOf(id), last];
  });
}

/** An enum's declaration, or an object written `as const` that stands for one. */
function enumOf(
  { script, origins }: SourceContext,
  name: t.Node,
): { script: Script; node: t.TSEnumDeclaration | t.ObjectExpression } | undefined {
  if (name.type !== "Identifier") return undefined;
  const origin = origins.of(script, name);
  const [home, value] = origin?.kind === "value" ? [origin.script, origin.node] : [script, name];
  if (value.type === "ObjectExpression")
    return isConstAssertion(home.parent(value) ?? value)
      ? { script: home, node: value }
      : undefined;
  // Scopes bind no enum, so one is found by its name.
  const isNamed = (it: t.TSEnumDeclaration): boolean =>
    it === value || (value.type === "Identifier" && home.isGlobal(value, it.id.name));
  const [node, second] = enumsIn(home).filter(isNamed);
  return node && !second ? { script: home, node } : undefined;
}

const enumsIn = memoize((script: Script) =>
  script.nodes.filter((it) => it.type === "TSEnumDeclaration"),
);

/** The items of a list of strings that is written out, or of a constant for one that nothing can change. */
export function stringsOf(script: Script, expression: t.Node): t.Node[] | undefined {
  const binding = script.binding(expression);
  const declarator = binding?.constant && script.parent(binding.identifier);
  const value =
    declarator && declarator.type === "VariableDeclarator" ? declarator.init : expression;
  const list = value && withoutTypes(value);
  if (list?.type !== "ArrayExpression") return undefined;
  const onlyLooks = (use: t.Node): boolean => {
    const user = script.ancestors(use).find((it) => withoutTypes(it) === it);
    return user?.type === "MemberExpression"
      ? /^(forEach|includes|join|length)$/.test(keyOf(user) ?? "")
      : user?.type === "ForOfStatement" || user?.type === "TSTypeQuery";
  };
  const isOpen = binding && script.enclosingStatement(binding.node).type !== "VariableDeclaration";
  const isFixed =
    !binding ||
    isConstAssertion(value ?? list) ||
    (!isOpen && script.references(binding).every(onlyLooks));
  const items = list.elements.flatMap((it) => (it && stringOf(it) !== undefined ? [it] : []));
  return isFixed && items.length > 0 && items.length === list.elements.length ? items : undefined;
}

/** The string that an expression is, or names. */
export function tagOf(at: SourceContext, node: t.Node): string | undefined {
  const value = stringOf(withoutTypes(node)) ?? constantValue(at, withoutTypes(node));
  return typeof value === "string" ? value : undefined;
}

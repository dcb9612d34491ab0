import type * as t from "@babel/types";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import {
  isConstAssertion,
  keyOf,
  literalOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import type { Literal } from "../../../../src/model/model.ts";
import type { Symbols } from "../symbols.ts";

/** The literal that a constant or a member of an enum stands for. Undefined for any other node. */
export function constantValue(symbols: Symbols, script: Script, node: t.Node): Literal | undefined {
  if (node.type === "MemberExpression")
    return membersOfEnum(symbols, script, node.object)?.find(([name]) => name === keyOf(node))?.[1];
  const origin = node.type === "Identifier" ? symbols.originOf(script, node) : undefined;
  return origin?.kind === "value" ? literalOf(origin.node) : undefined;
}

/** The names and values in the enum, or the object written `as const`, that an identifier names. */
export function membersOfEnum(
  symbols: Symbols,
  script: Script,
  name: t.Node,
): [string, Literal | undefined][] | undefined {
  if (name.type !== "Identifier") return undefined;
  const origin = symbols.originOf(script, name);
  const declared = origin?.kind === "value" && origin.binding?.constant && origin.binding.node;
  const init = declared && declared.type === "VariableDeclarator" ? declared.init : undefined;
  const object = init && isConstAssertion(init) && withoutTypes(init);
  if (object && object.type === "ObjectExpression")
    return object.properties.map((it) =>
      it.type === "ObjectProperty" ? [keyOf(it) ?? "", literalOf(it.value)] : ["", undefined],
    );
  // Babel's scopes do not know enums, so one is found by its name.
  const [home, id] = origin?.kind === "value" ? [origin.script, origin.node] : [script, name];
  const [only, second] = home.nodes
    .filter((it) => it.type === "TSEnumDeclaration")
    .filter(
      (it) =>
        it === id || (id.type === "Identifier" && !home.binding(id) && it.id.name === id.name),
    );
  if (!only || second) return undefined;
  let last: Literal | undefined = -1;
  return only.members.map(({ id: key, initializer }) => {
    last = initializer ? literalOf(initializer) : typeof last === "number" ? last + 1 : undefined;
    return [key.type === "Identifier" ? key.name : key.value, last];
  });
}

import type * as t from "@babel/types";
import { entriesOf, isConstAssertion, literalOf } from "../../languages/javascript/syntax.ts";
import type { Declaration, Place } from "./scope.ts";
import { opaque, union, type LiteralShape, type Shape } from "./shape.ts";

/** The values of an enum. */
export function enumShape(declaration: Declaration): Shape {
  const members: LiteralShape[] = [];
  for (const node of declaration.nodes) {
    let next = 0;
    for (const { id, initializer } of node.type === "TSEnumDeclaration" ? node.members : []) {
      const name = id.type === "Identifier" ? id.name : id.value;
      const value = initializer ? literalOf(initializer) : next;
      if (initializer?.type === "BinaryExpression" && /^(<<|\|)$/.test(initializer.operator))
        return { kind: "number" };
      if (value === undefined) return opaque(`\`${declaration.name}\`, whose members are computed`);
      if (typeof value === "number") next = value + 1;
      members.push({ kind: "literal", value, member: { of: declaration, name } });
    }
  }
  // Flags are stored in combination, which no member names.
  const isFlag = ({ value }: LiteralShape): boolean =>
    typeof value === "number" && (value & (value - 1)) === 0;
  const areFlags = members.every(isFlag) && members.some(({ value }) => Number(value) >= 4);
  return areFlags ? { kind: "number" } : union(members);
}

/** The type of `typeof NAME`, for a constant of this file that is written `as const`. */
export function constantShape({ script, node }: Place, name: t.Node): Shape | undefined {
  if (name.type !== "Identifier") return undefined;
  const declarator = [node, ...script.ancestors(node)]
    .flatMap((it): t.Node[] =>
      it.type === "Program" || it.type === "BlockStatement" ? it.body : [],
    )
    .map((it) => (it.type === "ExportNamedDeclaration" ? it.declaration : it))
    .flatMap((it) => (it?.type === "VariableDeclaration" ? it.declarations : []))
    .find(({ id }) => id.type === "Identifier" && id.name === name.name);
  const { id, init } = declarator ?? {};
  const isOwn =
    id?.type === "Identifier" &&
    !id.typeAnnotation &&
    [undefined, script.binding(id)].includes(script.binding(name));
  const isConst = init?.type === "TSAsExpression" && isConstAssertion(init);
  return isOwn && isConst ? frozen(init.expression) : undefined;
}

function frozen(node: t.Node): Shape | undefined {
  const value = literalOf(node);
  if (value !== undefined) return { kind: "literal", value };
  const properties = entriesOf(node)?.map(({ name, value: part }) => {
    const shape = frozen(part);
    return shape && { name, optional: false, shape };
  });
  if (!properties?.every((it) => it !== undefined)) return undefined;
  return node.type === "ArrayExpression"
    ? { kind: "tuple", items: properties.map((it) => it.shape) }
    : { kind: "object", properties, index: undefined };
}

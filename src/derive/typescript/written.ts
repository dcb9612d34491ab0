import type * as t from "@babel/types";
import { literalOf } from "../../languages/javascript/syntax.ts";
import { opaque, union, type Property, type Shape } from "./shape.ts";

/** The types whose kind of node says all. */
export const keywords: { readonly [Type in t.Node["type"]]?: Shape } = {
  TSStringKeyword: { kind: "string" },
  TSNumberKeyword: { kind: "number" },
  TSBooleanKeyword: { kind: "boolean" },
  TSNullKeyword: { kind: "literal", value: null },
  TSUndefinedKeyword: { kind: "undefined" },
  TSUnknownKeyword: { kind: "unknown" },
  TSAnyKeyword: { kind: "any" },
  TSNeverKeyword: union([]),
  TSObjectKeyword: opaque("`object`"),
  TSVoidKeyword: opaque("`void`"),
  TSBigIntKeyword: { kind: "impossible", what: "a bigint" },
  TSSymbolKeyword: { kind: "impossible", what: "a symbol" },
  TSFunctionType: { kind: "impossible", what: "a function" },
  TSConstructorType: { kind: "impossible", what: "a function" },
  TSConditionalType: opaque("a conditional type"),
  TSMappedType: opaque("a mapped type"),
};

export function objectOf(
  members: readonly t.TSTypeElement[],
  shapeOf: (type: t.Node | null | undefined) => Shape,
): Shape {
  const properties: Property[] = [];
  let index: Shape | undefined;
  for (const member of members) {
    if (member.type === "TSIndexSignature") {
      const key = shapeOf(member.parameters[0]?.typeAnnotation);
      const fits = key.kind === "string" || (key.kind === "number" && members.length === 1);
      if (!fits) return opaque("an index signature over some keys only");
      index = shapeOf(member.typeAnnotation);
    } else if (member.type === "TSPropertySignature") {
      const { key, computed, optional, typeAnnotation } = member;
      const name = key.type === "Identifier" && !computed ? key.name : literalOf(key);
      if (name === undefined) return opaque("a type with a computed key");
      properties.push({
        name: String(name),
        optional: optional === true,
        shape: shapeOf(typeAnnotation),
      });
    } else {
      return { kind: "impossible", what: "a method" };
    }
  }
  return { kind: "object", properties, index };
}

/** Optional items make it a union of its lengths. */
export function tupleOf({ elementTypes }: t.TSTupleType, items: readonly Shape[]): Shape {
  if (elementTypes.some((it) => it.type === "TSRestType")) return opaque("a tuple with a rest");
  const needed = elementTypes.filter(
    (it) => it.type !== "TSOptionalType" && !("optional" in it && it.optional),
  ).length;
  const lengths = Array.from({ length: items.length - needed + 1 }, (_, extra) => needed + extra);
  return union(
    lengths.map((length) => ({
      kind: "tuple",
      items: items.slice(0, length),
      optionalFrom: needed,
    })),
  );
}

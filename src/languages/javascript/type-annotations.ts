// What a TypeScript annotation says, seen through the aliases of its own file.
import type * as t from "@babel/types";
import type { Script } from "./script.ts";
import { childrenOf } from "./syntax.ts";

type Annotation = t.Node | null | undefined;

/** How many aliases deep a type is followed. */
const DEEPEST_ALIAS = 8;

const keywords = {
  any: "TSAnyKeyword",
  unknown: "TSUnknownKeyword",
  object: "TSObjectKeyword",
  string: "TSStringKeyword",
  number: "TSNumberKeyword",
} as const;

type Keyword = keyof typeof keywords;

/** The type in an annotation, or the one that it is an alias of. */
export function typeIn(script: Script, annotation: Annotation, depth = 0): t.Node | undefined {
  if (annotation?.type === "TSTypeAnnotation" || annotation?.type === "TSParenthesizedType")
    return typeIn(script, annotation.typeAnnotation, depth);
  const name = depth < DEEPEST_ALIAS ? referenceName(annotation) : undefined;
  const alias = (name === undefined ? [] : script.program.body)
    .map((it) => (it.type === "ExportNamedDeclaration" ? it.declaration : it))
    .filter((it) => it?.type === "TSTypeAliasDeclaration")
    .find((it) => it.id.name === name && !it.typeParameters);
  return alias ? typeIn(script, alias.typeAnnotation, depth + 1) : (annotation ?? undefined);
}

/** The name of a type that is written as a plain name, with or without arguments. */
export function referenceName(type: Annotation): string | undefined {
  return type?.type === "TSTypeReference" && type.typeName.type === "Identifier"
    ? type.typeName.name
    : undefined;
}

/** The names of the type parameters that a node declares. */
export function typeParametersOf(node: t.Node): string[] {
  const declared: Annotation = "typeParameters" in node ? node.typeParameters : undefined;
  return declared?.type === "TSTypeParameterDeclaration"
    ? declared.params.map((it) => it.name)
    : [];
}

export function isTypeKeyword(
  script: Script,
  annotation: Annotation,
  ...wanted: Keyword[]
): boolean {
  const type = typeIn(script, annotation);
  return wanted.some((it) => keywords[it] === type?.type);
}

/** Whether a keyword is a type or any part of it, as `unknown` is of `Record<string, unknown>`. */
export function hasTypeKeyword(script: Script, annotation: Annotation, keyword: Keyword): boolean {
  const parts = new Set(annotation ? [annotation] : []);
  for (const part of parts) {
    const type = typeIn(script, part) ?? part;
    if (type.type === keywords[keyword]) return true;
    for (const it of childrenOf(type)) parts.add(it);
  }
  return false;
}

/** The `T` of `T[]`, `readonly T[]`, `Array<T>` and `ReadonlyArray<T>`. */
export function itemTypeOf(script: Script, annotation: Annotation): t.Node | undefined {
  const type = typeIn(script, annotation);
  if (type?.type === "TSTypeOperator" && type.operator === "readonly")
    return itemTypeOf(script, type.typeAnnotation);
  if (type?.type === "TSArrayType") return type.elementType;
  if (type?.type !== "TSTypeReference") return undefined;
  const isArray = ["Array", "ReadonlyArray"].some((it) => script.isGlobal(type.typeName, it));
  return isArray ? type.typeParameters?.params[0] : undefined;
}

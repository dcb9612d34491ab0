import type { Definition, Names } from "../../languages/rescript/names.ts";
import type { Type } from "../../languages/rescript/syntax.ts";
import { findAll, is } from "../../languages/rescript/tree.ts";
import type { Site } from "../../languages/rescript/site.ts";
import { standardTypeOf, type StandardType } from "./standard-types.ts";

/** A type that the code shows for certain. */
export type KnownType =
  | ({ readonly kind: "written" } & Site<Type>)
  | { readonly kind: "standard"; readonly name: StandardType; readonly args: readonly KnownType[] }
  | { readonly kind: "tuple"; readonly args: readonly KnownType[] }
  | { readonly kind: "declared"; readonly definition: Definition };

/** Undefined for `'a`, `_` and `Js.Json.t`, which say nothing, and for a type with a variable in it. */
export function written(
  names: Names,
  file: Site["file"],
  node: Type | undefined,
): KnownType | undefined {
  if (!node || findAll(node, "typeVariable", "anyType").length > 0) return undefined;
  const path = node.kind === "typeReference" ? names.foreignPath(file, node) : undefined;
  return path !== undefined && standardTypeOf(path) === "json"
    ? undefined
    : { kind: "written", file, node };
}

/** The project's declaration of a named type. For one in a signature, that which implements it. */
export function declarationOf(names: Names, { file, node }: Site<Type>): Definition | undefined {
  const meaning = names.resolve(file, node);
  if (meaning.kind !== "definition" || meaning.node.kind !== "typeDeclaration") return undefined;
  const inSignature =
    meaning.file.path.endsWith("i") || meaning.node.parent?.parent?.kind === "signature";
  const found = inSignature ? names.implementationOf(meaning.file, meaning.node, "type") : meaning;
  return found?.kind === "definition" && found.node.kind === "typeDeclaration" ? found : undefined;
}

/** What a type stands for, through declarations that take no parameters. */
export function bodyOf(
  names: Names,
  known: KnownType | undefined,
  depth = 0,
): Site<Type> | undefined {
  if (known?.kind !== "written" && known?.kind !== "declared") return undefined;
  const isNamed = known.kind === "declared" || known.node.kind === "typeReference";
  const definition =
    known.kind === "declared"
      ? known.definition
      : isNamed
        ? declarationOf(names, known)
        : undefined;
  if (definition?.node.kind !== "typeDeclaration")
    return known.kind === "written" ? known : undefined;
  const { type, parameters } = definition.node;
  if (!type || parameters.length > 0 || depth > 20) return undefined;
  return bodyOf(names, { kind: "written", file: definition.file, node: type }, depth + 1);
}

/** The `t` of `option<t>`, and the like. */
export function argumentOf(
  names: Names,
  known: KnownType | undefined,
  name: StandardType,
): KnownType | undefined {
  const body = bodyOf(names, known);
  if (body?.node.kind !== "typeReference") return undefined;
  const matches = standardTypeOf(names.foreignPath(body.file, body.node) ?? "") === name;
  return matches ? written(names, body.file, body.node.args[0]) : undefined;
}

/** The body of a declaration such as `type id = string`, which needs no codec of its own. */
export function plainAlias(names: Names, { file, node }: Definition): Site<Type> | undefined {
  if (node.kind !== "typeDeclaration" || node.private || node.parameters.length > 0)
    return undefined;
  if (!is(node.type, "typeReference", "tupleType")) return undefined;
  const references = findAll(node.type, "typeReference");
  return references.every((it) => names.foreignPath(file, it) !== undefined)
    ? { file, node: node.type }
    : undefined;
}

export function textOf(known: KnownType): string {
  if (known.kind === "written") return known.file.text.slice(known.node.start, known.node.end);
  if (known.kind === "declared") return known.definition.name.text;
  const args = known.args.map(textOf).join(", ");
  return known.kind === "tuple" ? `(${args})` : known.name + (args && `<${args}>`);
}

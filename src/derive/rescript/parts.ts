import { Unsupported } from "../../findings/unsupported.ts";
import type { Names } from "../../languages/rescript/names.ts";
import type {
  ConstructorDeclaration,
  FieldDeclaration,
  PolyVariantType,
  RecordType,
  TagDeclaration,
  Type,
  TypeSpread,
  VariantType,
} from "../../languages/rescript/syntax.ts";
import { is } from "../../languages/rescript/tree.ts";
import { type Site } from "../../languages/rescript/site.ts";

/** A field or a case, and the spread that brought it into the type, if one did. */
export interface Part<T extends FieldDeclaration | CaseDeclaration> extends Site<T> {
  readonly spread: TypeSpread | undefined;
}

export type CaseDeclaration = ConstructorDeclaration | TagDeclaration;

/** A record's fields in the compiler's order, with spreads expanded. */
export function fieldsOf(names: Names, { file, node }: Site<RecordType>): Part<FieldDeclaration>[] {
  return node.fields.flatMap((field): Part<FieldDeclaration>[] => {
    if (field.kind !== "typeSpread") return [{ file, node: field, spread: undefined }];
    const body = spreadBody(names, { file, node: field.type });
    if (body.node.kind !== "recordType") throw unreadableSpread();
    const fields = fieldsOf(names, { file: body.file, node: body.node });
    return fields.map((part) => ({ ...part, spread: field }));
  });
}

/** A variant's cases in the compiler's order, with spreads expanded. */
export function casesOf(
  names: Names,
  { file, node }: Site<VariantType | PolyVariantType>,
): Part<CaseDeclaration>[] {
  const entries = node.kind === "variantType" ? node.constructors : node.tags;
  return entries.flatMap((entry): Part<CaseDeclaration>[] => {
    if (entry.kind !== "typeSpread") return [{ file, node: entry, spread: undefined }];
    const body = spreadBody(names, { file, node: entry.type });
    if (!is(body.node, "variantType", "polyVariantType")) {
      throw unreadableSpread();
    }
    const cases = casesOf(names, { file: body.file, node: body.node });
    return cases.map((part) => ({ ...part, spread: entry }));
  });
}

function spreadBody(names: Names, site: Site<Type>, seen = new Set<Type>()): Site<Type> {
  const { file, node } = site;
  if (node.kind !== "typeReference") return site;
  const meaning = names.resolve(file, node);
  const declaration = meaning.kind === "definition" ? meaning.node : undefined;
  const body = is(declaration, "typeDeclaration") ? declaration.type : undefined;
  if (meaning.kind !== "definition" || !body || node.args.length > 0 || seen.has(body)) {
    throw unreadableSpread();
  }
  return spreadBody(names, { file: meaning.file, node: body }, seen.add(body));
}

function unreadableSpread(): Unsupported {
  return new Unsupported("it spreads a type that is generic, or whose members cannot be seen");
}

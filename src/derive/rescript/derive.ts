import { Unsupported } from "../../findings/unsupported.ts";
import { identifier, tag } from "../../languages/rescript/spelling.ts";
import type { Names } from "../../languages/rescript/names.ts";
import type {
  FieldDeclaration,
  PolyVariantType,
  RecordType,
  Type,
  TypeDeclaration,
  TypeReference,
  TypeVariable,
  VariantType,
} from "../../languages/rescript/syntax.ts";
import { findAll, is } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import type { Site } from "../../languages/rescript/site.ts";
import { casesOf, fieldsOf, type CaseDeclaration, type Part } from "./parts.ts";

/** The value around its parts. Without `parts`, it is the template that a model holds as `build`. */
export type Build = (parts?: readonly Code[]) => Code;

export interface Field extends Part<FieldDeclaration> {
  /** Of the declared type: `int` for `size?: int`. */
  readonly model: Model;
}

export interface RecordShape extends Site<RecordType> {
  readonly fields: readonly Field[];
  /** Takes an option for each field that is declared with `?`. */
  readonly build: Build;
}

export interface CaseShape extends Part<CaseDeclaration> {
  /** Empty for a constant and for an inline record. */
  readonly args: readonly Model[];
  /** The fields of an inline record. */
  readonly fields: readonly Field[] | undefined;
  /** Takes the arguments, or the fields. */
  readonly build: Build;
}

export interface VariantShape extends Site<VariantType | PolyVariantType> {
  readonly cases: readonly CaseShape[];
}

/**
 * How one library, or one compiler, holds ReScript values as JSON. The parent of a shape's node is
 * its declaration, if it has one. Any of these may throw an Unsupported.
 */
export interface Dialect {
  /** A named type, built in or not. `args` derives its arguments. */
  named(type: Site<TypeReference>, args: () => Model[]): Model;
  variable(type: Site<TypeVariable>): Model;
  record(shape: RecordShape): Model;
  variant(shape: VariantShape): Model;
  /** May claim any type first, such as one that would otherwise be an obstacle. */
  claim?(type: Site<Type>): Model | undefined;
  /** For a project that turns on warning 41, which is for a label that an earlier type has too. */
  readonly namesShadowedTypes?: boolean;
}

/** The model of a declared type. It throws an Unsupported where there is none. */
export function deriveDeclaration(
  names: Names,
  dialect: Dialect,
  site: Site<TypeDeclaration>,
): Model {
  const { file, node } = site;
  if (node.type === undefined) throw new Unsupported("the type is abstract");
  if (node.private) throw new Unsupported("values of a private type cannot be built");
  return deriveType(names, dialect, { file, node: node.type });
}

/** The model of a type, wherever it is written. It throws an Unsupported where there is none. */
export function deriveType(names: Names, dialect: Dialect, site: Site<Type>): Model {
  const { file, node } = site;
  const derive = (part: Type): Model => deriveType(names, dialect, { file, node: part });
  const claimed = dialect.claim?.(site);
  if (claimed) return claimed;
  switch (node.kind) {
    case "typeReference":
      return dialect.named({ file, node }, () => node.args.map(derive));
    case "typeVariable":
      return dialect.variable({ file, node });
    case "tupleType":
      return { kind: "tuple", items: node.items.map(derive) };
    case "recordType": {
      const fields = deriveFields(names, dialect, { file, node });
      return dialect.record({
        file,
        node,
        fields,
        build: typed(names, dialect, { file, node }, recordOf(fields)),
      });
    }
    case "polyVariantType":
    case "variantType": {
      if (node.kind === "polyVariantType" && node.bound !== "exact") {
        throw new Unsupported("an open polymorphic variant has no fixed list of cases");
      }
      const cases = casesOf(names, { file, node })
        .map((part) => deriveCase(names, dialect, part))
        .map((shape) => ({ ...shape, build: typed(names, dialect, { file, node }, shape.build) }));
      return dialect.variant({ file, node, cases });
    }
    case "functionType":
      throw new Unsupported("a function has no JSON form");
    case "objectType":
      throw new Unsupported("no codec is derived for an object type");
    default:
      throw new Unsupported("no codec is derived for this kind of type");
  }
}

function deriveFields(names: Names, dialect: Dialect, site: Site<RecordType>): Field[] {
  return fieldsOf(names, site).map((part) => ({
    ...part,
    model: deriveType(names, dialect, { file: part.file, node: part.node.type }),
  }));
}

function deriveCase(names: Names, dialect: Dialect, part: Part<CaseDeclaration>): CaseShape {
  const { file, node } = part;
  const isTag = node.kind === "tagDeclaration";
  if (!isTag && node.result) throw new Unsupported("no codec is derived for a GADT");
  const name = isTag ? tag(node.name.text) : node.name.text;
  const [first] = node.args;
  if (first?.kind === "recordType") {
    const fields = deriveFields(names, dialect, { file, node: first });
    const build: Build = (parts) => Code.call(name, [recordOf(fields)(parts)]);
    return { ...part, args: [], fields, build };
  }
  // `#A((a, b))` is the same type as `#A(a, b)`, which does not hold for a constructor.
  const spreads = isTag && node.args.length === 1 && first?.kind === "tupleType";
  const args = (spreads ? first.items : node.args).map((arg) =>
    deriveType(names, dialect, { file, node: arg }),
  );
  const build: Build = (parts = args.map((_, index) => Code.part(index))) =>
    parts.length === 0 ? name : Code.call(name, parts);
  return { ...part, args, fields: undefined, build };
}

function recordOf(fields: readonly Field[]): Build {
  return (parts) =>
    Code.object(
      fields.map(({ node }, index) => [
        node.name.text,
        [node.optional ? "?" : "", parts?.[index] ?? Code.part(index)],
      ]),
      fields.length > 1,
    );
}

/** Names the type where the compiler could take the value for another's, or would warn that it might. */
function typed(names: Names, dialect: Dialect, { file, node }: Site<Type>, build: Build): Build {
  const declaration = node.parent;
  if (!is(declaration, "typeDeclaration") || !is(declaration.parent, "types")) return build;
  const labelsOf = ({ type }: TypeDeclaration): string[] =>
    type ? findAll(type, "fieldDeclaration", "constructorDeclaration").map(nameOf) : [];
  const own = labelsOf(declaration);
  const others = declaration.parent.declarations.filter((it) => it !== declaration);
  const space = node.kind === "recordType" ? "field" : "variant";
  const shadows = (label: string): boolean =>
    names.lookup(file, declaration.parent ?? node, space, label).kind === "definition";
  const isAmbiguous =
    others.flatMap(labelsOf).some((label) => own.includes(label)) ||
    (dialect.namesShadowedTypes === true && own.some(shadows));
  if (!isAmbiguous) return build;
  return (parts) => ["(", build(parts), `: ${withWildcards(declaration)})`];
}

/** A declared type with `_` for each argument, as in `tree<_>`. */
export function withWildcards(declaration: TypeDeclaration): string {
  const args = declaration.parameters.map(() => "_").join(", ");
  return identifier(nameOf(declaration)) + (args && `<${args}>`);
}

function nameOf(node: { readonly name: { readonly text: string } }): string {
  return node.name.text;
}

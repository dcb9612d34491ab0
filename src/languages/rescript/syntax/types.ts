import type { ModuleType } from "./declarations.ts";
import type { Extension, Name, Path, Syntax } from "./node.ts";

/** Parentheses around a type have no node: they are part of its range. */
export type Type =
  | Syntax<"anyType">
  | TypeVariable
  | TypeReference
  | TupleType
  | FunctionType
  | RecordType
  | ObjectType
  | VariantType
  | PolyVariantType
  | Syntax<"extensibleType">
  | AliasType
  | PolyType
  | PackageType
  | Extension;

export type TypePart =
  ParameterType | FieldDeclaration | ConstructorDeclaration | TagDeclaration | TypeSpread;

export interface TypeVariable extends Syntax<"typeVariable"> {
  /** Without its quote. */
  readonly name: Name;
}

/** `int` or `A.t<'a, string>`. */
export interface TypeReference extends Syntax<"typeReference"> {
  readonly path: Path;
  readonly args: readonly Type[];
}

export interface TupleType extends Syntax<"tupleType"> {
  readonly items: readonly Type[];
}

export interface FunctionType extends Syntax<"functionType"> {
  readonly dotted: boolean;
  readonly parameters: readonly ParameterType[];
  readonly result: Type;
}

export interface ParameterType extends Syntax<"parameterType"> {
  readonly label: Name | undefined;
  readonly type: Type;
  readonly optional: boolean;
}

/** The body of a declaration, or an inline record. */
export interface RecordType extends Syntax<"recordType"> {
  readonly fields: readonly (FieldDeclaration | TypeSpread)[];
}

/** `{"key": t}`. */
export interface ObjectType extends Syntax<"objectType"> {
  /** `{.. "key": t}`. */
  readonly open: boolean;
  readonly fields: readonly (FieldDeclaration | TypeSpread)[];
}

export interface FieldDeclaration extends Syntax<"fieldDeclaration"> {
  readonly name: Name;
  readonly mutable: boolean;
  /** `name?: t`. */
  readonly optional: boolean;
  readonly type: Type;
}

/** `...t` among fields or constructors, or a bare `t` among polymorphic tags. */
export interface TypeSpread extends Syntax<"typeSpread"> {
  readonly type: Type;
}

export interface VariantType extends Syntax<"variantType"> {
  readonly constructors: readonly (ConstructorDeclaration | TypeSpread)[];
}

export interface ConstructorDeclaration extends Syntax<"constructorDeclaration"> {
  readonly name: Name;
  /** An inline record is one argument, a `recordType`. */
  readonly args: readonly Type[];
  /** The `t<int>` of `A(int): t<int>`. */
  readonly result: Type | undefined;
  /** The `B.C` of `exception A = B.C`. */
  readonly alias: Path | undefined;
}

export interface PolyVariantType extends Syntax<"polyVariantType"> {
  readonly bound: "exact" | ">" | "<";
  readonly tags: readonly (TagDeclaration | TypeSpread)[];
}

export interface TagDeclaration extends Syntax<"tagDeclaration"> {
  readonly name: Name;
  readonly args: readonly Type[];
}

/** `type as 'name`. */
export interface AliasType extends Syntax<"aliasType"> {
  readonly type: Type;
  readonly name: Name;
}

/** `'a. t`, or `type a. t` when `abstract`. */
export interface PolyType extends Syntax<"polyType"> {
  readonly abstract: boolean;
  readonly variables: readonly Name[];
  readonly type: Type;
}

/** `module(S)`. */
export interface PackageType extends Syntax<"packageType"> {
  readonly type: ModuleType;
}

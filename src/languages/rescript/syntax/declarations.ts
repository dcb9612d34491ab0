import type { Expression, StringLiteral } from "./expressions.ts";
import type { Attribute, Extension, Item, Name, Path, Syntax } from "./node.ts";
import type { Pattern } from "./patterns.ts";
import type { ConstructorDeclaration, Type, VariantType } from "./types.ts";

/** Implementations and signatures share these. In a signature a binding has no `value`. */
export type Declaration =
  | Let
  | External
  | Types
  | TypeExtension
  | ExceptionDeclaration
  | Modules
  | ModuleTypeDeclaration
  | Open
  | Include
  | FloatingAttribute;

export type DeclarationPart = LetBinding | TypeDeclaration | ModuleBinding | FunctorParameter;

export interface Let extends Syntax<"let"> {
  readonly recursive: boolean;
  /** `let?`. */
  readonly unwrap: boolean;
  readonly bindings: readonly LetBinding[];
}

/** It starts at its attributes, or else at its `let` or `and`. So do type and module bindings. */
export interface LetBinding extends Syntax<"letBinding"> {
  readonly pattern: Pattern;
  readonly type: Type | undefined;
  readonly value: Expression | undefined;
}

export interface External extends Syntax<"external"> {
  readonly name: Name;
  readonly type: Type;
  readonly primitive: StringLiteral;
}

export interface Types extends Syntax<"types"> {
  readonly recursive: boolean;
  readonly declarations: readonly TypeDeclaration[];
}

export interface TypeDeclaration extends Syntax<"typeDeclaration"> {
  readonly name: Name;
  /** Each is a `typeVariable` or an `anyType`. */
  readonly parameters: readonly Type[];
  /** The `A.t` of `type t = A.t = {...}`. */
  readonly equation: Type | undefined;
  readonly private: boolean;
  /** What follows the last `=`. An abstract type has none. */
  readonly type: Type | undefined;
  /** Both sides of each `constraint`, in order. */
  readonly constraints: readonly Type[];
}

/** `type t += A | B`. */
export interface TypeExtension extends Syntax<"typeExtension"> {
  readonly path: Path;
  readonly parameters: readonly Type[];
  readonly type: VariantType;
}

export interface ExceptionDeclaration extends Syntax<"exception"> {
  readonly declaration: ConstructorDeclaration;
}

export interface Modules extends Syntax<"modules"> {
  readonly recursive: boolean;
  readonly bindings: readonly ModuleBinding[];
}

export interface ModuleBinding extends Syntax<"moduleBinding"> {
  readonly name: Name;
  readonly type: ModuleType | undefined;
  readonly value: ModuleExpression | undefined;
}

export interface ModuleTypeDeclaration extends Syntax<"moduleTypeDeclaration"> {
  readonly name: Name;
  readonly type: ModuleType | undefined;
}

export interface Open extends Syntax<"open"> {
  /** `open!`. */
  readonly override: boolean;
  readonly module: ModulePath;
}

export interface Include extends Syntax<"include"> {
  /** A module type in a signature. */
  readonly module: ModuleExpression | ModuleType;
}

/** `@@name(payload)`. */
export interface FloatingAttribute extends Syntax<"floatingAttribute"> {
  readonly attribute: Attribute;
}

export type ModuleExpression =
  ModulePath | Structure | Functor | FunctorCall | ModuleConstraint | Unpack | Extension;

export interface ModulePath extends Syntax<"modulePath"> {
  readonly path: Path;
}

export interface Structure extends Syntax<"structure"> {
  readonly items: readonly Item[];
}

export interface Functor extends Syntax<"functor"> {
  readonly parameters: readonly FunctorParameter[];
  readonly resultType: ModuleType | undefined;
  readonly body: ModuleExpression;
}

export interface FunctorParameter extends Syntax<"functorParameter"> {
  readonly name: Name | undefined;
  readonly type: ModuleType | undefined;
}

export interface FunctorCall extends Syntax<"functorCall"> {
  readonly functor: ModuleExpression;
  readonly args: readonly ModuleExpression[];
}

export interface ModuleConstraint extends Syntax<"moduleConstraint"> {
  readonly module: ModuleExpression;
  readonly type: ModuleType;
}

/** `unpack(value: S)`. */
export interface Unpack extends Syntax<"unpack"> {
  readonly value: Expression;
  readonly type: ModuleType | undefined;
}

export type ModuleType =
  ModuleTypePath | Signature | FunctorType | ModuleTypeOf | ModuleTypeWith | Extension;

export interface ModuleTypePath extends Syntax<"moduleTypePath"> {
  readonly path: Path;
}

export interface Signature extends Syntax<"signature"> {
  readonly items: readonly Item[];
}

export interface FunctorType extends Syntax<"functorType"> {
  readonly parameters: readonly FunctorParameter[];
  readonly result: ModuleType;
}

export interface ModuleTypeOf extends Syntax<"moduleTypeOf"> {
  readonly module: ModuleExpression;
}

/** `S with type t = int and module M = N`. */
export interface ModuleTypeWith extends Syntax<"moduleTypeWith"> {
  readonly type: ModuleType;
  /** The right side of each equation. */
  readonly equations: readonly (Type | ModulePath)[];
}

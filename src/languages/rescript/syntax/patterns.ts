import type { ModuleType } from "./declarations.ts";
import type { Constant, StringLiteral, Template } from "./expressions.ts";
import type { Extension, Name, Path, Syntax } from "./node.ts";
import type { Type } from "./types.ts";

/** Parentheses around a pattern have no node: they are part of its range. */
export type Pattern =
  | Syntax<"anyPattern">
  | VariablePattern
  | LiteralPattern
  | ConstructPattern
  | PolyVariantPattern
  | ItemsPattern<"tuplePattern">
  | ItemsPattern<"arrayPattern">
  | ItemsPattern<"listPattern">
  | ItemsPattern<"orPattern">
  | FieldsPattern<"recordPattern">
  | FieldsPattern<"dictPattern">
  | PrefixedPattern<"spreadPattern">
  | PrefixedPattern<"exceptionPattern">
  | PrefixedPattern<"lazyPattern">
  | AliasPattern
  | ConstraintPattern
  | TypePattern
  | UnpackPattern
  | Extension;

export type PatternPart = FieldPattern;

export interface VariablePattern extends Syntax<"variablePattern"> {
  readonly name: Name;
}

export interface LiteralPattern extends Syntax<"literalPattern"> {
  readonly value: StringLiteral | Constant | Template;
  /** The end of `'a' .. 'z'`. */
  readonly upTo: StringLiteral | Constant | Template | undefined;
}

export interface ConstructPattern extends Syntax<"constructPattern"> {
  readonly path: Path;
  readonly args: readonly Pattern[];
}

export interface PolyVariantPattern extends Syntax<"polyVariantPattern"> {
  readonly tag: Name;
  readonly args: readonly Pattern[];
}

interface ItemsPattern<Kind extends string> extends Syntax<Kind> {
  readonly items: readonly Pattern[];
}

interface FieldsPattern<Kind extends string> extends Syntax<Kind> {
  readonly fields: readonly FieldPattern[];
}

export interface FieldPattern extends Syntax<"fieldPattern"> {
  /** In a dictionary, the key. */
  readonly path: Path;
  /** In `{name}`, a variable with the range of the name. */
  readonly pattern: Pattern;
  readonly punned: boolean;
  readonly optional: boolean;
}

interface PrefixedPattern<Kind extends string> extends Syntax<Kind> {
  readonly pattern: Pattern;
}

/** `pattern as name`. */
export interface AliasPattern extends Syntax<"aliasPattern"> {
  readonly pattern: Pattern;
  readonly name: Name;
}

export interface ConstraintPattern extends Syntax<"constraintPattern"> {
  readonly pattern: Pattern;
  readonly type: Type;
}

/** `#...t` or `...t`: any case of a type. */
export interface TypePattern extends Syntax<"typePattern"> {
  readonly path: Path;
}

/** `module(M: S)`. */
export interface UnpackPattern extends Syntax<"unpackPattern"> {
  readonly name: Name;
  readonly type: ModuleType | undefined;
}

import type { Range } from "../../../layout/edit.ts";
import type { Declaration, DeclarationPart, ModuleExpression, ModuleType } from "./declarations.ts";
import type { Expression, ExpressionPart } from "./expressions.ts";
import type { Pattern, PatternPart } from "./patterns.ts";
import type { Type, TypePart } from "./types.ts";

export type Node =
  | SyntaxTree
  | Attribute
  | Declaration
  | DeclarationPart
  | ModuleExpression
  | ModuleType
  | Expression
  | ExpressionPart
  | Pattern
  | PatternPart
  | Type
  | TypePart;

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

/** A node's range covers its attributes, and no comment around it. */
export interface Syntax<Kind extends string> extends Range {
  readonly kind: Kind;
  readonly attributes: readonly Attribute[];
  /** Set once, when the parse ends. Only the root has none. */
  parent: Node | undefined;
}

/** A word of the source. `text` has no quotes or sigil: `\"type"`, `#"type"` and `~type` give `type`. */
export interface Name extends Range {
  readonly text: string;
}

/** `A.B.name`, where the last part may be a value, a type, a field, a constructor or a module. */
export interface Path extends Range {
  readonly modules: readonly Name[];
  readonly name: Name;
}

/** What a file, a module or a block is made of. */
export type Item = Declaration | Expression;

export interface SyntaxTree extends Syntax<"file"> {
  readonly fileName: string;
  readonly items: readonly Item[];
  /** In text order, with their delimiters. Doc comments are among them. */
  readonly comments: readonly Name[];
}

/** `@name(payload)`. */
export interface Attribute extends Syntax<"attribute"> {
  /** With its dots, as in `decco.key`. */
  readonly name: Name;
  readonly payload: readonly (Item | Type | Pattern)[];
}

/** `%name(payload)` or `%%name(payload)`, wherever it stands. */
export interface Extension extends Syntax<"extension"> {
  readonly name: Name;
  readonly payload: readonly (Item | Type | Pattern)[];
}

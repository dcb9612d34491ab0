import type { ModuleExpression, ModuleType } from "./declarations.ts";
import type { Extension, Item, Name, Path, Syntax } from "./node.ts";
import type { Pattern } from "./patterns.ts";
import type { Type } from "./types.ts";

export type Expression =
  | Literal
  | Identifier
  | Placeholder
  | Template
  | Construct
  | PolyVariant
  | Collection
  | Spread
  | RecordExpression
  | ObjectExpression
  | FieldAccess
  | IndexAccess
  | Assignment
  | Call
  | Pipe
  | FunctionExpression
  | Binary
  | Unary
  | Conditional
  | Switch
  | Try
  | For
  | While
  | Block
  | Parenthesized
  | Constraint
  | Coercion
  | Pack
  | Jsx
  | Extension;

export type ExpressionPart = RecordField | ObjectField | Argument | Parameter | Case | JsxProp;

export type Literal = StringLiteral | Constant;

export interface StringLiteral extends Syntax<"string"> {
  /** With its escapes read. */
  readonly value: string;
}

export interface Constant extends Syntax<"constant"> {
  readonly type: "int" | "float" | "bigint" | "char" | "bool" | "unit" | "regex";
  /** As written. */
  readonly text: string;
}

export interface Identifier extends Syntax<"identifier"> {
  readonly path: Path;
}

/** The `_` of `f(_, x)`. */
export type Placeholder = Syntax<"placeholder">;

export interface Template extends Syntax<"template"> {
  readonly tag: Path | undefined;
  /** The raw text around the interpolations: one more than there are `expressions`. */
  readonly chunks: readonly Name[];
  readonly expressions: readonly Expression[];
}

/** `None`, `Some(x)` or `A.B(x, y)`. `A()` has one argument, unit. */
export interface Construct extends Syntax<"construct"> {
  readonly path: Path;
  readonly args: readonly Expression[];
}

export interface PolyVariant extends Syntax<"polyVariant"> {
  readonly tag: Name;
  readonly args: readonly Expression[];
}

export type Collection = Items<"tuple"> | Items<"array"> | Items<"list">;

interface Items<Kind extends string> extends Syntax<Kind> {
  readonly items: readonly Expression[];
}

/** `...value`, in an array, a list, a record, or the props or children of JSX. */
export interface Spread extends Syntax<"spread"> {
  readonly value: Expression;
}

export interface RecordExpression extends Syntax<"record"> {
  readonly spread: Spread | undefined;
  readonly fields: readonly RecordField[];
}

export interface RecordField extends Syntax<"recordField"> {
  readonly path: Path;
  /** In `{name}`, an identifier with the range of the name. */
  readonly value: Expression;
  readonly punned: boolean;
  /** `name: ?value`. */
  readonly optional: boolean;
}

/** `{"key": value}` or `dict{"key": value}`. */
export type ObjectExpression = Entries<"object"> | Entries<"dict">;

interface Entries<Kind extends string> extends Syntax<Kind> {
  readonly fields: readonly (ObjectField | Spread)[];
}

export interface ObjectField extends Syntax<"objectField"> {
  readonly key: Name;
  readonly value: Expression;
}

export interface FieldAccess extends Syntax<"fieldAccess"> {
  readonly record: Expression;
  readonly path: Path;
}

/** `array[0]`, or `object["key"]` when the index is a string. */
export interface IndexAccess extends Syntax<"indexAccess"> {
  readonly target: Expression;
  readonly index: Expression;
}

/** `a.b = value` or `a[b] = value`. `:=` is a binary operator. */
export interface Assignment extends Syntax<"assignment"> {
  readonly target: FieldAccess | IndexAccess;
  readonly value: Expression;
}

export interface Call extends Syntax<"call"> {
  readonly callee: Expression;
  /** Empty in `f()`. */
  readonly args: readonly Argument[];
  /** `f(. x)`. */
  readonly dotted: boolean;
  /** `f(x, ...)`. */
  readonly partial: boolean;
}

export interface Argument extends Syntax<"argument"> {
  readonly label: Name | undefined;
  /** In `~name`, an identifier with the range of the name. */
  readonly value: Expression;
  readonly punned: boolean;
  /** `~name=?value` or `~name?`. */
  readonly optional: boolean;
}

export interface Pipe extends Syntax<"pipe"> {
  readonly operator: "->" | "|>";
  readonly left: Expression;
  readonly right: Expression;
}

export interface FunctionExpression extends Syntax<"function"> {
  readonly async: boolean;
  /** `(. x) => ...`. */
  readonly dotted: boolean;
  /** The `a` of `(type a, x) => ...`. */
  readonly typeParameters: readonly Name[];
  /** Empty in `() => ...`. */
  readonly parameters: readonly Parameter[];
  readonly returnType: Type | undefined;
  readonly body: Expression;
}

export interface Parameter extends Syntax<"parameter"> {
  readonly label: Name | undefined;
  /** In `~name`, a variable with the range of the name. */
  readonly pattern: Pattern;
  readonly type: Type | undefined;
  /** `~name=?` or `~name=default`. */
  readonly optional: boolean;
  readonly default: Expression | undefined;
}

export interface Binary extends Syntax<"binary"> {
  readonly operator: string;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Unary extends Syntax<"unary"> {
  /** A sign, `!`, `~~~`, `await`, `assert` or `lazy`. */
  readonly operator: string;
  readonly operand: Expression;
}

export interface Conditional extends Syntax<"if"> {
  /** `test ? consequent : alternate`. */
  readonly ternary: boolean;
  readonly test: Expression;
  readonly consequent: Expression;
  readonly alternate: Expression | undefined;
}

export interface Switch extends Syntax<"switch"> {
  readonly subject: Expression;
  readonly cases: readonly Case[];
}

export interface Try extends Syntax<"try"> {
  readonly body: Expression;
  readonly cases: readonly Case[];
}

/** It starts at its `|`. */
export interface Case extends Syntax<"case"> {
  readonly pattern: Pattern;
  readonly guard: Expression | undefined;
  /** A block without braces when it has several statements. */
  readonly body: Expression;
}

export interface For extends Syntax<"for"> {
  readonly pattern: Pattern;
  readonly from: Expression;
  readonly to: Expression;
  readonly body: Expression;
}

export interface While extends Syntax<"while"> {
  readonly test: Expression;
  readonly body: Expression;
}

export interface Block extends Syntax<"block"> {
  readonly braces: boolean;
  readonly items: readonly Item[];
}

export interface Parenthesized extends Syntax<"parenthesized"> {
  readonly value: Expression;
}

/** `value: type`. */
export interface Constraint extends Syntax<"constraint"> {
  readonly value: Expression;
  readonly type: Type;
}

/** `value :> type`. */
export interface Coercion extends Syntax<"coercion"> {
  readonly value: Expression;
  readonly type: Type;
}

/** `module(M: S)`. */
export interface Pack extends Syntax<"pack"> {
  readonly module: ModuleExpression;
  readonly type: ModuleType | undefined;
}

export interface Jsx extends Syntax<"jsx"> {
  /** Undefined for a fragment. */
  readonly tag: Path | undefined;
  readonly props: readonly (JsxProp | Spread)[];
  readonly children: readonly Expression[];
}

export interface JsxProp extends Syntax<"jsxProp"> {
  readonly name: Name;
  /** In `<A name />`, an identifier with the range of the name. */
  readonly value: Expression;
  readonly punned: boolean;
  readonly optional: boolean;
}

import { memoize } from "../../../languages/memoize.ts";
import { presumed, type Names } from "../../../languages/rescript/names.ts";
import type { Expression, Identifier, Node, NodeOf } from "../../../languages/rescript/syntax.ts";
import { findAll } from "../../../languages/rescript/tree.ts";
import { Unsupported } from "../../../findings/unsupported.ts";
import type { SourceFile } from "../../../project/project.ts";
import type { Step } from "../../../simplify/construction.ts";

/** What is known of an expression before there is any input. */
export type Value = Literal | Data | Callable | Computed | Part | Json | Probe | Written;

/** The values of variables, by the patterns that declare them. */
export type Scope = ReadonlyMap<Node, Value>;

/** An expression, with the values of its variables. */
export interface Place {
  readonly file: SourceFile;
  readonly node: Expression;
  readonly scope: Scope;
}

export interface Literal {
  readonly kind: "literal";
  readonly value: string | number | boolean;
  /** The expression or the pattern that it was written as. */
  readonly node?: Node;
}

export type Label = NodeOf<"recordField" | "fieldPattern" | "fieldAccess">;

export interface Data {
  readonly kind: "data";
  readonly form: "tuple" | "list" | "array" | "record" | "construct" | "jsonArray" | "jsonObject";
  readonly items: readonly Value[];
  /** Of a constructor. That of a polymorphic variant starts with `#`. */
  readonly name?: string;
  /** The expression or the pattern that it was written as. */
  readonly origin?: { readonly file: SourceFile; readonly node: Node };
  /** Of a record, one for each item. */
  readonly labels?: readonly Label[];
}

/** A function with the arguments that it has so far, or any name that has not been looked into. */
export interface Callable {
  readonly kind: "callable";
  readonly head: Place;
  readonly args: readonly Argument[];
  /** An expression that gives just this. */
  readonly place: Place | undefined;
  /** One that gives it without its last argument. */
  readonly before?: Place | undefined;
}

export interface Argument {
  readonly label?: string | undefined;
  readonly value: Value;
}

/** Code of the user's that is kept as it is written. */
export interface Computed {
  readonly kind: "computed";
  readonly place: Place;
  /** Where the code is a function that is called elsewhere, what that gives it. */
  readonly args?: readonly Argument[];
}

/** What a decoder has read, or a piece of what an encoder is given. Each has one object. */
export interface Part {
  readonly kind: "part";
}

/** A place in a decoder's input. */
export interface Json {
  readonly kind: "json";
  readonly path: readonly Step[];
}

/** A question about a place in a decoder's input, of which one answer has to end in a failure. */
export interface Probe {
  readonly kind: "probe";
  readonly asks: "isArray" | "length" | "hasLength" | "item";
  readonly path: readonly Step[];
  /** The length that is compared with, or the index of the item. */
  readonly count?: number;
  readonly negated?: boolean;
}

/** A function applied to some of an encoder's input. Where JSON is wanted, it is an encoder. */
export interface Written {
  readonly kind: "written";
  readonly by: Callable;
  readonly value: Value;
  /** The value is an option, and None is written as null. */
  readonly isOption?: boolean;
  readonly place: Place | undefined;
}

/** Ends an evaluation that cannot be shown to be exact. The code is then read as it is written. */
export function giveUp(): never {
  throw gaveUp;
}

// Most evaluations end so, and a new error would capture a stack for each.
const gaveUp = new Unsupported("it cannot be evaluated");

export function option(value: Value | undefined): Data {
  return {
    kind: "data",
    form: "construct",
    name: value ? "Some" : "None",
    items: value ? [value] : [],
  };
}

export function literal(value: Literal["value"]): Literal {
  return { kind: "literal", value };
}

export function numberOf(given: Value): number {
  return given.kind === "literal" && typeof given.value === "number" ? given.value : giveUp();
}

export function valueOf(names: Names, { file, node, scope }: Place): Value | undefined {
  const meaning = scope.size > 0 ? presumed(names.resolve(file, node)) : undefined;
  return meaning?.kind === "definition" ? scope.get(meaning.node) : undefined;
}

/** An evaluation comes back to the same code for every tag, and in every round. */
const identifiersIn = memoize((node: Node): readonly Identifier[] => findAll(node, "identifier"));

/** The identifiers in some code whose values the evaluation has bound. */
export function variablesIn(names: Names, place: Place): { node: Identifier; value: Value }[] {
  if (place.scope.size === 0) return [];
  return identifiersIn(place.node).flatMap((node) => {
    const value = valueOf(names, { ...place, node });
    return value ? [{ node, value }] : [];
  });
}

/** A value and all that it is made from. */
export function ingredientsOf(names: Names, value: Value): Value[] {
  const inCode = (place: Place): Value[] => variablesIn(names, place).map((it) => it.value);
  const parts =
    value.kind === "data"
      ? value.items
      : value.kind === "computed"
        ? [...inCode(value.place), ...(value.args ?? []).map((it) => it.value)]
        : value.kind === "callable"
          ? [...inCode(value.head), ...value.args.map((it) => it.value)]
          : value.kind === "written"
            ? [value.by, value.value]
            : [];
  return [value, ...parts.flatMap((it) => ingredientsOf(names, it))];
}

import { attempt, Unsupported } from "../../../findings/unsupported.ts";
import { memoize } from "../../../languages/memoize.ts";
import { applicationAround } from "../../../languages/rescript/application.ts";
import { presumed, type Names } from "../../../languages/rescript/names.ts";
import type { Site } from "../../../languages/rescript/site.ts";
import type { JsonType } from "../../../languages/rescript/standard-calls.ts";
import type { Expression, Identifier, Node, NodeOf } from "../../../languages/rescript/syntax.ts";
import { findAll, is, stringValue } from "../../../languages/rescript/tree.ts";
import type { SourceFile } from "../../../project/project.ts";
import type { Step } from "../../../simplify/construction.ts";
import type { Row } from "../library.ts";
import type { Test } from "./facts.ts";

/** What is known of an expression before there is any input. */
export type Value = Literal | Data | Callable | Computed | Part | Json | Probe | Attempt | Written;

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
  readonly origin?: Site & { readonly scope?: Scope };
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
  /** What it does, where that is not what the name in its `head` does. */
  readonly row?: Row | undefined;
  /** It is a codec of the runtime's, which stands here for the function that runs it. */
  readonly isCodec?: boolean | undefined;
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
  /** Set where it is no JSON any more, but the string, the array or the dictionary that that holds. */
  readonly as?: JsonType | "classified";
  /** The codec that has read each item of that array. */
  readonly item?: Callable;
}

/** An option that holds some of the input if each test passes. They are made when it is looked at. */
export interface Attempt {
  readonly kind: "attempt";
  readonly json: Json;
  readonly tests: readonly Test[];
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

/** A call that has not been looked into. Where an encoder has to give JSON, its function is one too. */
export interface Written {
  readonly kind: "written";
  readonly by: Callable;
  readonly value: Value;
  /** The value is an option, and None is written as null. */
  readonly isOption?: boolean;
  readonly place: Place | undefined;
}

/** Ends an evaluation that cannot be shown to be exact. The code is then read as it is written. */
export function giveUp(reason?: string): never {
  throw reason === undefined ? gaveUp : new Unsupported(reason);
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
            : value.kind === "attempt"
              ? [value.json]
              : [];
  return [value, ...parts.flatMap((it) => ingredientsOf(names, it))];
}

/** The value as an instance of a constructor of the standard library's, such as `Some`. */
export function isConstruct(
  value: Value | undefined,
  name: string,
): value is Data & { name: string } {
  return value?.kind === "data" && value.name === name;
}

export interface Text {
  readonly text: string;
  /** Where it is written. */
  readonly node: Node | undefined;
}

/** The text of a string that is written out. One outside ASCII is no `literal`, and keeps its spelling. */
export function textOf(value: Value): Text | undefined {
  const node = value.kind === "computed" && !value.args ? value.place.node : undefined;
  const text = value.kind === "literal" ? value.value : stringValue(node);
  return typeof text === "string"
    ? { text, node: value.kind === "literal" ? value.node : node }
    : undefined;
}

export function asCodec(codec: Value): Value {
  if (codec.kind !== "callable") return codec;
  const args = codec.args.map((it) => ({ ...it, value: asCodec(it.value) }));
  return { ...codec, args, isCodec: true };
}

export function readsInput(names: Names, place: Place): boolean {
  const values = ingredientsOf(names, { kind: "computed", place });
  return values.some((it) => it.kind === "json" || it.kind === "probe");
}

export const input: Json = { kind: "json", path: [] };

/** Runs a step, which has this reason where it gives up without one. */
export function explaining<T>(reason: string, step: () => T): T {
  const outcome = attempt(step);
  if (outcome === gaveUp) return giveUp(reason);
  if (outcome instanceof Unsupported) throw outcome;
  return outcome;
}

/** A value and, through the calls and the `Some` around it, what it is made from. */
export function layersOf(value: Value): Value[] {
  const inner =
    value.kind === "written" ? value.value : isConstruct(value, "Some") && value.items[0];
  return inner ? [value, ...layersOf(inner)] : [value];
}

/** The code that a value was written as. */
export function placeOf(value: Value): Place | undefined {
  if (value.kind === "written") return value.place ?? value.by.head;
  if (value.kind !== "data") return value.kind === "computed" ? value.place : undefined;
  const { file, node, scope } = value.origin ?? {};
  if (!file || !scope || !is(node, "construct", "polyVariant")) return undefined;
  // As in `value->Ok`.
  return {
    file,
    scope,
    node: node.args.length < value.items.length ? applicationAround(node) : node,
  };
}

import type * as t from "@babel/types";
import { errorTag, okTag } from "../era.ts";
import { unfamiliar, type Run } from "./run.ts";
import { constant, object, type Term } from "./terms.ts";
import { Place, type Kind } from "./trace.ts";

/** The constructors of `Js.Json.tagged_t`. Those with a payload and those without count apart. */
const classes: Readonly<Record<Kind, readonly [string, number]>> = {
  false: ["JSONFalse", 0],
  true: ["JSONTrue", 1],
  null: ["JSONNull", 2],
  string: ["JSONString", 0],
  number: ["JSONNumber", 1],
  object: ["JSONObject", 2],
  undefined: ["JSONObject", 2],
  array: ["JSONArray", 3],
};

/** `Js.Json.classify`. */
export function classify({ ladder, trace }: Run, place: Place): Term {
  const kind = trace.kindOf(place);
  const tag = constant(classes[kind][ladder.numericTags ? 1 : 0]);
  const isBare = kind === "true" || kind === "false" || kind === "null";
  return isBare ? tag : object({ TAG: tag, _0: { kind: "place", place } });
}

export function member(run: Run, owner: Term, key: string, node: t.Node): Term {
  const found = memberIfKnown(run, owner, key);
  if (found === undefined) throw unfamiliar(run.ladder, node);
  return found;
}

function memberIfKnown(run: Run, owner: Term, key: string): Term | undefined {
  const { ladder, trace } = run;
  switch (owner.kind) {
    case "object":
      return owner.entries.get(key);
    case "array":
      return owner.items[Number(key)];
    case "place":
      if (ladder.direction === "decode") return partOfJson(owner.place, key);
      return { kind: "place", place: owner.place.child(key) };
    case "classified": {
      const part = partOfJson(owner.place, key);
      return part?.kind === "place" ? classify(run, part.place) : part;
    }
    case "result": {
      const { step } = owner;
      if (key === "_0") return { kind: trace.succeeded(step) ? "outcome" : "error", step };
      const tag = trace.succeeded(step) ? okTag : errorTag;
      return key === "TAG" ? constant(tag(ladder.numericTags)) : undefined;
    }
    case "error":
      return { kind: "errorField", step: owner.step, name: key };
    default:
      return undefined;
  }
}

function partOfJson(place: Place, key: string): Term | undefined {
  if (place.kind === "object") {
    return { kind: "lookup", place: new Place(place, key), skipsUndefined: true };
  }
  if (place.kind !== "array") return undefined;
  if (key === "length") return { kind: "length", place };
  const { is, isNot } = place.length;
  const least = typeof is === "number" ? is : Number(isNot.has(0));
  const isThere = /^\d+$/.test(key) && Number(key) < least;
  return isThere ? { kind: "place", place: place.child(Number(key)) } : undefined;
}

/** What the input is. An encoder's is known only where it was given a case of a variant. */
export function kindOf(run: Run, term: Term, node: t.Node): Kind {
  if (term.kind === "object" || term.kind === "array") return term.kind;
  if (term.kind === "place" && run.ladder.direction === "decode")
    return run.trace.kindOf(term.place);
  if (term.kind !== "constant") throw unfamiliar(run.ladder, node);
  const { value } = term;
  if (typeof value === "string") return "string";
  return typeof value === "number" ? "number" : `${value}`;
}

export function typeOf(run: Run, term: Term, node: t.Node): string {
  const kind = kindOf(run, term, node);
  if (kind === "true" || kind === "false") return "boolean";
  return kind === "array" || kind === "null" ? "object" : kind;
}

export function isTruthy(run: Run, term: Term, node: t.Node): boolean {
  if (term.kind === "constant") return Boolean(term.value);
  if (term.kind === "object" || term.kind === "array") return true;
  throw unfamiliar(run.ladder, node);
}

export function areEqual(run: Run, left: Term, right: Term, node: t.Node): boolean {
  const [known, other] = right.kind === "constant" ? [right, left] : [left, right];
  if (known.kind !== "constant") throw unfamiliar(run.ladder, node);
  const { value } = known;
  if (other.kind === "constant") return other.value === value;
  if (other.kind === "length") {
    return typeof value === "number" && run.trace.equals(other.place.length, value);
  }
  if (kindOf(run, other, node) !== kindOf(run, known, node)) return false;
  const isOneOfMany = typeof value === "string" || typeof value === "number";
  return other.kind !== "place" || !isOneOfMany || run.trace.equals(other.place.value, value);
}

export function binary(run: Run, left: Term, right: Term, node: t.BinaryExpression): Term {
  const { operator } = node;
  if (operator === "===" || operator === "!==") {
    return constant(areEqual(run, left, right, node) === (operator === "==="));
  }
  const [a, b] = [left, right].map((it) => (it.kind === "constant" ? it.value : undefined));
  if (typeof a === "number" && typeof b === "number") {
    if (operator === "|") return constant(a | b);
    // The compiler tells numbered constructors apart by their order, too.
    if (operator === ">=" || operator === "<") return constant(a >= b === (operator === ">="));
    if (operator === "<=" || operator === ">") return constant(a <= b === (operator === "<="));
  }
  if (operator === "+" && typeof a === "string") {
    if (typeof b === "string") return constant(a + b);
    const isPath = right.kind === "path" || (right.kind === "errorField" && right.name === "path");
    if (isPath) return { kind: "path" };
  }
  throw unfamiliar(run.ladder, node);
}

import { applicationOf, core } from "../../../../src/languages/rescript/application.ts";
import { presumed, type Definition } from "../../../../src/languages/rescript/names.ts";
import { standardNames, type JsonType } from "../../../../src/languages/rescript/standard-calls.ts";
import type { Expression, Node, Pattern } from "../../../../src/languages/rescript/syntax.ts";
import { stringValue } from "../../../../src/languages/rescript/tree.ts";
import { arrayPart, codecPart, plainPart, type Part, type ReadContext } from "./parts.ts";

/** What an expression of a reader stands for. */
export type Value =
  | { readonly kind: "input" | "unknown" }
  /** The items of the input. All are read as `part`, unless they are still JSON. */
  | { readonly kind: "items"; readonly part: Part | undefined }
  | { readonly kind: "item"; readonly index: number; readonly isJson: boolean }
  | { readonly kind: "tuple"; readonly values: readonly Value[] }
  /** An option or a Result, which holds what `codec` makes of `json`. */
  | { readonly kind: "attempt"; readonly json: Value; readonly codec: Expression | JsonType }
  | { readonly kind: "classified"; readonly json: Value };

/** What is known of the input on one path through a reader. */
export interface PathCondition {
  readonly names: ReadonlyMap<Definition, Value>;
  readonly parts: ReadonlyMap<number, Part>;
  readonly isArray?: true;
  readonly tag?: Node;
  readonly length?: number;
  /** A payload of the wrong type goes to a later branch, and does not fail where it is read. */
  readonly testsPayload?: true;
  /** On a path where a test failed, what is known where it passes. */
  readonly unless?: PathCondition;
  /** The first thing on the path that was not understood. */
  readonly unknownAt?: Node;
}

export type Outcome = readonly [Value, PathCondition];

const unknown: Value = { kind: "unknown" };

export function withUnknown(known: PathCondition, node: Node): PathCondition {
  // A pattern runs no code, so whatever else is met says more.
  const keeps = known.unknownAt && !known.unknownAt.kind.endsWith("Pattern");
  return keeps || (known.unknownAt && node.kind.endsWith("Pattern"))
    ? known
    : { ...known, unknownAt: node };
}

function withPart(known: PathCondition, index: number, part: Part, at: Node): PathCondition {
  const earlier = known.parts.get(index)?.key ?? part.key;
  const clashes = earlier !== part.key || (index === 0 && part.key !== "string");
  const parts = new Map(known.parts).set(index, part);
  return clashes ? withUnknown(known, at) : { ...known, parts };
}

/** The value, and what is known, once a codec or a test of the type has accepted some JSON. */
export function accept(
  context: ReadContext,
  known: PathCondition,
  json: Value,
  codec: Expression | JsonType,
  at: Node,
): Outcome {
  const failed: Outcome = [unknown, withUnknown(known, at)];
  if (codec === "object") return failed;
  if (json.kind === "item" && json.isJson) {
    const part =
      typeof codec !== "string"
        ? codecPart(context, codec)
        : codec === "array"
          ? arrayPart(plainPart("json"))
          : plainPart(codec);
    return [{ ...json, isJson: false }, withPart(known, json.index, part, at)];
  }
  if (json.kind !== "input") return failed;
  const ofArray: PathCondition = { ...known, isArray: true };
  if (typeof codec === "string")
    return codec === "array" ? [{ kind: "items", part: undefined }, ofArray] : failed;
  const call = context.sketches.readCall(context.source.file, codec);
  if (!call || !/^(array|tuple\d)$/.test(call.name)) return failed;
  const parts = call.args.map((it) => (isRaw(context, it) ? undefined : codecPart(context, it)));
  if (call.name === "array") return [{ kind: "items", part: parts[0] }, ofArray];
  const values = parts.map((it, index): Value => ({ kind: "item", index, isJson: !it }));
  const typed = parts.reduce(
    (all: PathCondition, it, index) => (it ? withPart(all, index, it, at) : all),
    withLength(ofArray, parts.length, at),
  );
  return [{ kind: "tuple", values }, typed];
}

function isRaw({ sketches, source }: ReadContext, codec: Expression): boolean {
  return sketches.readCall(source.file, codec)?.name === "json";
}

function withLength(known: PathCondition, length: number, at: Node): PathCondition {
  return (known.length ?? length) === length ? { ...known, length } : withUnknown(known, at);
}

/** `reads` hears of each call that fails with the library's error. */
export function evaluate(
  context: ReadContext,
  known: PathCondition,
  code: Expression,
  reads: (call: Expression) => void,
): Outcome {
  const { names, source, sketches, standard } = context;
  const node = core(code);
  const inner = (it: Expression, from = known) => evaluate(context, from, it, reads);
  if (node.kind === "constraint") return inner(node.value);
  if (node.kind === "identifier") {
    const meaning = presumed(names.resolve(source.file, node));
    const value = meaning?.kind === "definition" ? known.names.get(meaning) : undefined;
    return value ? [value, known] : [unknown, withUnknown(known, node)];
  }
  if (node.kind === "tuple") {
    const values: Value[] = [];
    const after = node.items.reduce((from, it) => {
      const [value, next] = inner(it, from);
      values.push(value);
      return next;
    }, known);
    return [{ kind: "tuple", values }, after];
  }
  const call = sketches.readCall(source.file, node);
  const { callee, args } = applicationOf(node);
  const [first, second] = args.map((it) => it.value);
  if (
    first &&
    second &&
    args.length === 2 &&
    /^(decode|decodeOrThrow|read)$/.test(call?.name ?? "")
  ) {
    const [codec, json] = call?.name === "read" ? [second, first] : [first, second];
    const [value, after] = inner(json);
    if (call?.name === "decode") return [{ kind: "attempt", json: value, codec }, after];
    reads(node);
    return accept(context, after, value, codec, node);
  }
  const type = standard.testOf(callee);
  if (first && !second && (type || standardNames.classify.test(standard.nameOf(callee)))) {
    const [json, after] = inner(first);
    return [type ? { kind: "attempt", json, codec: type } : { kind: "classified", json }, after];
  }
  // Past this point nothing is exact, but to follow the tag tells that this is a reader.
  const operands = node.kind === "indexAccess" ? [node.target, node.index] : [first, second];
  const [list, index] = operands;
  const [value = unknown, after = known] = list && list !== node ? inner(list) : [];
  const isFirst = value.kind === "items" && index?.kind === "constant" && index.text === "0";
  const isUnwrapped =
    value.kind === "attempt" && standardNames.getExn.test(standard.nameOf(callee));
  const [result, last] = isUnwrapped
    ? accept(context, after, value.json, value.codec, node)
    : [isFirst ? ({ kind: "item", index: 0, isJson: !value.part } as const) : unknown, after];
  return [result, withUnknown(last, node)];
}

/** What is known where a pattern matches a value: once for each alternative that it has. */
export function match(
  context: ReadContext,
  known: PathCondition,
  pattern: Pattern,
  value: Value,
): PathCondition[] {
  const { names, source, standard } = context;
  const each = (
    from: PathCondition,
    patterns: readonly Pattern[],
    valueAt: (index: number) => Value,
  ) =>
    patterns.reduce(
      (all, it, index) => all.flatMap((one) => match(context, one, it, valueAt(index))),
      [from],
    );
  switch (pattern.kind) {
    case "anyPattern":
      return [known];
    case "constraintPattern":
      return match(context, known, pattern.pattern, value);
    case "variablePattern": {
      const definition = names.definitionAt(source.file, pattern, "value");
      return [
        definition ? { ...known, names: new Map(known.names).set(definition, value) } : known,
      ];
    }
    case "orPattern":
      return pattern.items.flatMap((it) => match(context, known, it, value));
    case "literalPattern":
      return [withTag(known, value, pattern.value)];
    case "tuplePattern":
      if (value.kind !== "tuple") break;
      return each(known, pattern.items, (index) => value.values[index] ?? unknown);
    case "arrayPattern": {
      if (value.kind !== "items") break;
      const { part } = value;
      const typed = pattern.items.reduce(
        (all: PathCondition, _, index) => (part ? withPart(all, index, part, pattern) : all),
        withLength(known, pattern.items.length, pattern),
      );
      return each(typed, pattern.items, (index) => ({ kind: "item", index, isJson: !part }));
    }
    case "constructPattern": {
      const name = pattern.path.name.text;
      const [inside] = pattern.args;
      if (presumed(names.resolve(source.file, pattern))?.kind === "definition") break;
      const json = value.kind === "attempt" || value.kind === "classified" ? value.json : value;
      const codec = value.kind === "attempt" ? value.codec : standard.caseOf(name);
      if (!codec) break;
      const [result, after] = accept(context, known, json, codec, pattern);
      if (value.kind === "attempt" && /^(None|Error)$/.test(name))
        return [{ ...known, unless: after }];
      const isOfPayload = json.kind === "item" ? json.index > 0 : typeof codec !== "string";
      const tested: PathCondition = isOfPayload ? { ...after, testsPayload: true } : after;
      if (inside) return match(context, tested, inside, result);
    }
  }
  return [withUnknown(known, pattern)];
}

/** What is known where a value equals a literal. */
export function withTag(known: PathCondition, value: Value, literal: Node): PathCondition {
  const isTag = value.kind === "item" && value.index === 0 && !value.isJson && !known.tag;
  return isTag && stringValue(literal) !== undefined
    ? { ...known, tag: literal }
    : withUnknown(known, literal);
}

import type * as t from "@babel/types";
import { isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import { isUndefined, literalOf } from "../../../../src/languages/javascript/syntax.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import { pipe, primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { neverGives } from "../../../../src/model/values.ts";
import { factsOf, type Fact } from "../../../../src/read/javascript/claims.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import { converted, parameterName } from "../callbacks.ts";
import { scopeOf } from "./conditions.ts";
import { giveUp, type Default, type InputNames } from "./input.ts";

/** A test of whether a part of the input is undefined, null or either. */
export interface Absence {
  readonly path: Path;
  readonly undefined: boolean;
  readonly null: boolean;
  /** What the test gives for such a part. */
  readonly when: boolean;
  /** `item`, or such a part as it is. */
  keeping(item: Model): Model;
}

export function absenceOf(names: InputNames, test: t.Node): Absence | undefined {
  const [first, ...rest] = names.mentionsIn(test).map((it) => it.path);
  if (!first || !rest.every((it) => samePath(it, first))) return undefined;
  for (const when of [true, false]) {
    const kinds = factsOf({ node: test, holds: !when }, scopeOf(names, first))?.map(
      (it: Fact) => it.kind,
    );
    if (!kinds?.every((it) => it === "notNull" || it === "notUndefined")) continue;
    return absenceAt(first, kinds.includes("notUndefined"), kinds.includes("notNull"), when);
  }
  return undefined;
}

function absenceAt(path: Path, isUndef: boolean, isNull: boolean, when: boolean): Absence {
  const keeping = (item: Model): Model => {
    const nullable = isNull ? wrap("nullable", item) : item;
    return isUndef ? wrap("orUndefined", nullable) : nullable;
  };
  return { path, undefined: isUndef, null: isNull, when, keeping };
}

/** `item`, or the value of `fallback` for a part that is absent. */
export function orElse(names: InputNames, absence: Absence, fallback: t.Node, item: Model): Model {
  const path = names.pathOf(fallback);
  const isNull = literalOf(fallback) === null;
  if (
    path
      ? samePath(path, absence.path)
      : absence.null
        ? isNull && !absence.undefined
        : isUndefined(fallback)
  ) {
    return absence.keeping(item);
  }
  if (isUndefined(fallback)) {
    const option = wrap("option", item);
    return absence.undefined ? wrap("orUndefined", option) : option;
  }
  const value = names.carry(fallback, new Map());
  if (literalOf(fallback) !== undefined && (isNull || !absence.null)) {
    const inner = absence.null ? wrap("nullable", item) : item;
    return {
      kind: "wrapper",
      name: "orUndefined",
      item: inner,
      fallback: value,
      literal: literalOf(fallback),
    };
  }
  const isPlain =
    isLiteralData(fallback) || (fallback.type === "Identifier" && fallback.name !== "value");
  if (!isPlain || !neverGives(item, "null") || !neverGives(item, "undefined")) giveUp();
  return {
    kind: "map",
    item: absence.keeping(item),
    code: Code.fn(["value"], ["value ?? ", value]),
    givesEmpty: isEmptyArray(fallback),
    effects: "pure",
  };
}

/** The model of a variable that takes a default, given that of all that is then done with it. */
export function withDefault(names: InputNames, { operator, value }: Default, item: Model): Model {
  const literal = literalOf(value);

  const test = item.kind === "withError" ? item.item : item;
  const passes = isEmptyArray(value)
    ? isWrapper(test, "array")
    : test.kind === "literal"
      ? test.values.some((it) => it === literal)
      : test.kind === "primitive" &&
        test.name === (Number.isInteger(literal) && test.name === "int" ? "int" : typeof literal);
  if (passes && operator !== "||")
    return orElse(names, absenceAt([], true, operator === "??", true), value, item);
  const fallback = names.carry(value, new Map());
  const name = parameterName("value", [value]);
  const body =
    operator === "="
      ? [`(${name} === undefined ? `, fallback, ` : ${name})`]
      : [`${name} ${operator} `, fallback];
  return pipe(
    { ...converted(wrap("evenIfAbsent", primitive("json")), name, body), neverNone: false },
    item,
  );
}

function isEmptyArray(node: t.Node): boolean {
  return node.type === "ArrayExpression" && node.elements.length === 0;
}

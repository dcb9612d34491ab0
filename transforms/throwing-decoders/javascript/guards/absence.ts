import type * as t from "@babel/types";
import { isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import { isUndefined, literalOf } from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import { wrap, type Model } from "../../../../src/model/model.ts";
import { neverGives } from "../../../../src/model/values.ts";
import { factsOf, type Fact } from "../../../../src/read/javascript/claims.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import { scopeOf } from "./conditions.ts";
import { giveUp, type InputNames } from "./input.ts";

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
    const [isNull, isUndef] = [kinds.includes("notNull"), kinds.includes("notUndefined")];
    const keeping = (item: Model): Model => {
      const nullable = isNull ? wrap("nullable", item) : item;
      return isUndef ? wrap("orUndefined", nullable) : nullable;
    };
    return { path: first, undefined: isUndef, null: isNull, when, keeping };
  }
  return undefined;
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
    return { kind: "wrapper", name: "orUndefined", item: inner, fallback: value };
  }
  const isPlain =
    isLiteralData(fallback) || (fallback.type === "Identifier" && fallback.name !== "value");
  if (!isPlain || !neverGives(item, "null") || !neverGives(item, "undefined")) giveUp();
  return {
    kind: "map",
    item: absence.keeping(item),
    code: Code.fn(["value"], ["value ?? ", value]),
    effects: "pure",
  };
}

import type * as t from "@babel/types";
import { runtimeCall } from "../../../../src/languages/javascript/compose.ts";
import { isLiteralData } from "../../../../src/languages/javascript/evaluation.ts";
import { printModel } from "../../../../src/emit/javascript/model.ts";
import { isUndefined, literalOf } from "../../../../src/languages/javascript/syntax.ts";
import { deferredTarget, wrap, type Model } from "../../../../src/model/model.ts";
import { Effects, withEffects } from "../effects.ts";
import { neverGives } from "../shapes.ts";
import { factsOf, type Fact } from "./claims.ts";
import { scopeOf } from "./conditions.ts";
import { giveUp, samePath, type InputNames, type Path } from "./input.ts";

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
  const { buffer } = names.from;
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
    const like = wrap("evenIfAbsent", {
      kind: "oneOf",
      items: [inner, { kind: "constant", value }],
    });
    const code = () => runtimeCall(buffer, "orUndefined", [printModel(inner, buffer), value()]);
    return { kind: "reference", code, target: deferredTarget(() => like) };
  }
  const isPlain =
    isLiteralData(fallback) || (fallback.type === "Identifier" && fallback.name !== "value");
  if (!isPlain || !neverGives(item, "null") || !neverGives(item, "undefined")) giveUp();
  const code = () => names.callback("value", false, ["value ?? ", value()]);
  return withEffects({ kind: "map", item: absence.keeping(item), code }, () => Effects.pure);
}

import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { call, runtimeCall } from "../../../src/languages/javascript/compose.ts";
import { hugs, printModel, printPath } from "../../../src/emit/javascript/model.ts";
import {
  deferredTarget,
  wrap,
  type Deferred,
  type Key,
  type Model,
} from "../../../src/model/model.ts";
import { Effects, withEffects } from "./effects.ts";
import { objectOf } from "./shapes.ts";
import type { Translator } from "./translator.ts";

// Models that are printed with a type or an option for which the shared model has no place.

/** The model with the type that the user gave its value. */
export function cast(from: Translator, model: Model, annotation: t.Node | string): Model {
  if (!from.script.typescript) return model;
  const type =
    typeof annotation === "string"
      ? () => annotation
      : from.code(annotation.type === "TSTypeAnnotation" ? annotation.typeAnnotation : annotation);
  if (model.kind === "wrapper" && model.name === "unchanged")
    return typedUnchanged(from, model.item, type);
  const { buffer } = from;
  const code = (): Doc => [
    printModel(model, buffer),
    ` as ${buffer.runtime()}.Decoder<`,
    type(),
    ">",
  ];
  return from.round.typed({ kind: "reference", code, target: deferredTarget(() => model) });
}

export function typedUnchanged(from: Translator, check: Model, type: Deferred | string): Model {
  const model = wrap("unchanged", check);
  if (!from.script.typescript) return model;
  const { buffer } = from;
  const callee = (): Doc => [
    `${buffer.runtime()}.unchanged<`,
    typeof type === "string" ? type : type(),
    ">",
  ];
  const code = (): Doc => call(buffer.style, callee(), [printModel(check, buffer)], hugs(check));
  return from.round.typed({ kind: "reference", code, target: deferredTarget(() => model) });
}

/** What one key holds, of an input that need not be an object. */
export function looseAt(
  from: Translator,
  key: Key,
  item: Model,
  loose: "arrays" | "unchecked",
): Model {
  const { buffer } = from;
  const object = objectOf([{ name: "value", key, model: item }], loose);
  const like = withEffects<Model>(
    { kind: "map", item: object, code: () => "({ value }) => value" },
    () => Effects.pure,
  );
  const code = (): Doc =>
    runtimeCall(buffer, "at", [
      printPath([key], buffer),
      printModel(item, buffer),
      `{ ${loose}: true }`,
    ]);
  return { kind: "reference", code, target: deferredTarget(() => like) };
}

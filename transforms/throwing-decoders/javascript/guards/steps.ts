import type * as t from "@babel/types";
import { Code } from "../../../../src/model/code.ts";
import type { Literal, Model } from "../../../../src/model/model.ts";
import type { Path } from "../../../../src/read/javascript/paths.ts";
import type { OwnError } from "./own-errors.ts";

/** One thing that a function does with a part of its input. */
export interface Step {
  /** A `check` leaves the part as it is, a `result` makes a value of it, and a `read` takes a key of it. */
  readonly kind: "check" | "result" | "read";
  readonly path: Path;
  /** The code that reads the part, where that may do so only now and then. */
  readonly code?: t.Node | undefined;
  /** It uses `in`, which throws for all but an object. */
  readonly usesIn?: boolean;
  /** Its result is the user's own computation, which tests nothing. */
  readonly computes?: boolean;
  /** It leaves its key out of the result, which only a member of an object can do. */
  readonly omits?: boolean;
  /** Its error shows the object that the part is in, so that object's model has to make it. */
  readonly ownerError?: OwnError;
  /** The statement whose comments tell of it. */
  readonly statement?: t.Node | undefined;
  /** The same check through the project's own type guard, which gives the part its type. */
  readonly narrowing?: (() => Step) | undefined;
  /** The model of this step after that of the earlier ones on the same part. */
  apply(before: Model | undefined): Model;
}

/** What a function gives. */
export type Value =
  | { readonly kind: "input"; readonly path: Path }
  | { readonly kind: "result"; readonly step: Step }
  | { readonly kind: "constant"; readonly model: Model; readonly literal: Literal | undefined }
  | { readonly kind: "cast"; readonly value: Value; readonly type: t.Node | readonly Code[] }
  | { readonly kind: "record"; readonly entries: readonly Entry[] };

export interface Entry {
  readonly name: string;
  readonly value: Value;
  /** What its comments stand around. */
  readonly node: t.Node | undefined;
}

/** The steps whose results a value is made of. */
export function stepsOf(value: Value): Step[] {
  if (value.kind === "cast") return stepsOf(value.value);
  if (value.kind === "record") return value.entries.flatMap((it) => stepsOf(it.value));
  return value.kind === "result" ? [value.step] : [];
}

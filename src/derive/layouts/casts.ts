import {
  applicationAround,
  applicationOf,
  core,
  outermost,
} from "../../languages/rescript/application.ts";
import type { Names } from "../../languages/rescript/names.ts";
import type { Expression } from "../../languages/rescript/syntax.ts";
import type { SourceFile } from "../../project/project.ts";
import { written, type KnownType } from "./known.ts";
import { withoutPrelude } from "./standard-types.ts";

/** `Obj.magic` or an identity external, applied to one value. */
export interface Cast {
  readonly whole: Expression;
  readonly callee: Expression;
  readonly operand: Expression;
  readonly from: KnownType | undefined;
  readonly to: KnownType | undefined;
}

export function castAt(names: Names, file: SourceFile, expression: Expression): Cast | undefined {
  const { callee, args } = applicationOf(expression);
  const [only] = args;
  if (!only || args.length > 1 || only.label !== undefined || callee.kind !== "identifier")
    return undefined;
  const cast = { whole: core(expression), callee, operand: only.value };
  const meaning = names.resolve(file, callee);
  if (meaning.kind === "foreign") {
    return withoutPrelude(meaning.path) === "Obj.magic"
      ? { ...cast, from: undefined, to: undefined }
      : undefined;
  }
  if (meaning.kind !== "definition" || meaning.node.kind !== "external") return undefined;
  const { primitive, type } = meaning.node;
  if (primitive.value !== "%identity" || type.kind !== "functionType") return undefined;
  const known = (node: typeof type.result | undefined): KnownType | undefined =>
    written(names, meaning.file, node);
  return { ...cast, from: known(type.parameters[0]?.type), to: known(type.result) };
}

/** The cast that is applied to a value. */
export function castOn(names: Names, file: SourceFile, value: Expression): Cast | undefined {
  const operand = outermost(value);
  const application = applicationTaking(operand);
  const cast = application && castAt(names, file, application);
  return cast?.operand === operand ? cast : undefined;
}

/** The call or pipe to which a value is an argument. */
export function applicationTaking({ parent, start }: Expression): Expression | undefined {
  if (parent?.kind === "pipe") return parent.left.start === start ? parent : undefined;
  return parent?.kind === "argument" && parent.parent?.kind === "call"
    ? applicationAround(parent.parent)
    : undefined;
}

import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { arrow } from "../../../../src/languages/javascript/compose.ts";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import {
  descendants,
  literalOf,
  rangeOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import type { Deferred, Literal, Model } from "../../../../src/model/model.ts";
import { arrowBody, isSomething, parameterName } from "../callbacks.ts";
import { effectsOfCode, withEffects } from "../effects.ts";
import type { Translator } from "../translator.ts";
import { InputNames, type Subject } from "./input.ts";
import { keepingLiterals } from "./literals.ts";

export function described(
  from: Translator,
  { fn }: Subject,
  kind: "reader" | "fromGuard",
  code: Deferred,
  reads: readonly Model[] = [],
): Model {
  const neverNone = returnedBy(fn).every((it) => it && isSomething(it));
  const model: Model = { kind, code, neverNone, hints: comparedIn(fn.body), reads };
  if (fn.returnType) from.round.typed(model);
  return withEffects(model, () => effectsOfCode(from, fn.body));
}

function comparedIn(body: t.Node): Literal[] {
  const operands = descendants(body).flatMap((it) =>
    it.type === "SwitchCase" ? [it.test] : it.type === "BinaryExpression" ? [it.right] : [],
  );
  return operands.flatMap((it) => literalOf(it) ?? []);
}

export function bodyOf(from: Translator, { fn }: Subject, body: Doc): Doc {
  return fn.body.type === "BlockStatement" ? body : arrowBody(from, fn.body, body);
}

/** The function as it is, whatever it throws. */
export function asGuard(from: Translator, subject: Subject): Model {
  const { fn, input, key, definition } = subject;
  const { script, buffer } = from;
  if (!definition || !input) {
    const narrow = keepingLiterals(from, fn);
    const needsType = subject.loose && script.typescript && input && !input.typeAnnotation;
    const typed = (): string =>
      script.text[rangeOf(fn).start] === "(" || fn.type !== "ArrowFunctionExpression"
        ? `${input?.name}: any`
        : `(${input?.name}: any)`;
    return described(
      from,
      subject,
      "fromGuard",
      from.code(fn, (it) => (needsType && it === input ? typed : narrow(it))),
    );
  }
  const names = new InputNames(from, subject);
  const isValue = (it: t.Node): boolean =>
    !!key &&
    it.type === "MemberExpression" &&
    withoutTypes(it.object).type === "Identifier" &&
    script.binding(withoutTypes(it.object))?.identifier === input;
  const name = key
    ? parameterName("value", [fn.body], descendants(fn.body).filter(isValue))
    : input.name;
  const body = from.code(fn.body, (it) => (isValue(it) ? () => name : undefined));
  const isAny = names.loose && (key || !input.typeAnnotation);
  const declared = key || !/:\s*(unknown|any)$|^[\w$]+$/.test(script.slice(input));
  const parameter = !script.typescript
    ? name
    : isAny || (declared && !key)
      ? `${name}: any`
      : key
        ? name
        : script.slice(input);
  const returns = fn.returnType && from.code(fn.returnType);
  return described(from, subject, "fromGuard", () => {
    const doc = bodyOf(from, subject, body());
    return returns
      ? [`(${parameter})`, returns(), " => ", doc]
      : arrow(buffer.style, [parameter], doc);
  });
}

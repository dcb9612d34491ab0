import type * as t from "@babel/types";
import { constantsComparedAt } from "../../../../src/languages/javascript/evaluation.ts";
import { descendants, rangeOf, withoutTypes } from "../../../../src/languages/javascript/syntax.ts";
import { isTypeKeyword } from "../../../../src/languages/javascript/type-annotations.ts";
import type { Code } from "../../../../src/model/code.ts";
import { primitive, type Model, type OpaqueModel } from "../../../../src/model/model.ts";
import { arrowFor, parameterName, returnsSomething } from "../callbacks.ts";
import { effectsOfCode } from "../effects.ts";
import type { Translator } from "../translator.ts";
import { InputNames, type Subject } from "./input.ts";
import { keepingLiterals } from "./literals.ts";

export function described(
  from: Translator,
  { fn, input }: Subject,
  kind: "reader" | "fromGuard",
  code: Code,
  reads: readonly Model[] = [],
): OpaqueModel {
  const values = new Map(input && [[input, primitive("json")]]);
  return {
    kind,
    code,
    reads,
    hints: descendants(fn.body).flatMap(constantsComparedAt),
    isTyped: !!fn.returnType,
    neverNone: returnsSomething(from, fn),
    effects: effectsOfCode(from, fn.body, values),
  };
}

/** The function as it is, whatever it throws. */
export function asGuard(from: Translator, subject: Subject): Model {
  const { fn, input, key, definition } = subject;
  const { script } = from;
  if (!definition || !input) {
    const narrow = keepingLiterals(from, fn);
    const needsType = subject.loose && script.typescript && input && !input.typeAnnotation;
    const typed =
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
  const body = from.code(fn.body, (it) => (isValue(it) ? name : undefined));
  const isAny = names.loose && (key || !input.typeAnnotation);
  const declared =
    key ||
    (!!input.typeAnnotation && !isTypeKeyword(script, input.typeAnnotation, "unknown", "any"));
  const parameter = !script.typescript
    ? name
    : isAny || (declared && !key)
      ? `${name}: any`
      : key
        ? name
        : script.slice(input);
  return described(from, subject, "fromGuard", arrowFor(from, parameter, fn, body));
}

import type * as t from "@babel/types";
import { returnedBy } from "../../../src/languages/javascript/evaluation.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { alwaysExits, isPlainFunction } from "../../../src/languages/javascript/syntax.ts";
import type { Survey } from "./survey.ts";

const CONTAINERS = /^(record|array|tuple|set|dict)$/;

/**
 * Whether an expression surely gives a plain function, as a call of the user's own combinator
 * does. Unlike a literal form or what `field` makes, the library just calls such a value.
 */
export function givesFunction(survey: Survey, script: Script, node: t.Node, depth = 0): boolean {
  const origin = depth < 8 ? survey.originOf(script, node) : undefined;
  if (origin?.kind !== "value") return false;
  if (isPlainFunction(origin.node)) return true;
  if (origin.node.type !== "CallExpression") return false;
  if (CONTAINERS.test(survey.member(origin.script, origin.node.callee)?.name ?? "")) return true;
  const called = survey.functionOf(origin.script, origin.node.callee);
  if (!called || called.fn.async || called.fn.generator) return false;
  const { body } = called.fn;
  return (
    (body.type !== "BlockStatement" || alwaysExits(body.body)) &&
    returnedBy(called.fn).every((it) => it && givesFunction(survey, called.script, it, depth + 1))
  );
}

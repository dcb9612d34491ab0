import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import type { Script } from "../../../../src/languages/javascript/script.ts";
import {
  isPlainFunction,
  keyOf,
  soleExpression,
  stringOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { inexact } from "../../findings.ts";
import { follow, type Subject } from "./flow.ts";

type Scalar = "string" | "number" | "boolean" | "int" | "safeInt";

/** `string[]` says that every item is one, of a value that is known to be an array. */
export type TypeName = Scalar | "array" | `${Scalar}[]`;

export interface TypeTest {
  readonly value: t.Node;
  readonly type: TypeName;
}

const scalars: readonly Scalar[] = ["safeInt", "int", "number", "string", "boolean"];
const predicates: Readonly<Record<string, TypeName>> = {
  "Array.isArray": "array",
  "Number.isInteger": "int",
  "Number.isSafeInteger": "safeInt",
};

/** The two sides of `typeof value === "name"`, whichever way round it is written. */
export function typeofTest(
  left: t.Node,
  right: t.Node,
): { value: t.Node; name: string } | undefined {
  const [operator, name] = stringOf(left) ? [right, stringOf(left)] : [left, stringOf(right)];
  return operator.type === "UnaryExpression" && operator.operator === "typeof" && name
    ? { value: operator.argument, name }
    : undefined;
}

export function scalarTest(left: t.Node, right: t.Node): TypeTest | undefined {
  const test = typeofTest(left, right);
  const type = scalars.slice(2).find((it) => it === test?.name);
  return test && type && { value: test.value, type };
}

/** `Array.isArray(value)`, `Number.isInteger(value)` or `value.every((it) => typeof it === ...)`. */
export function calledTest(script: Script, node: t.Node): TypeTest | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const { callee, arguments: args } = node;
  const [value] = args;
  if (!value || args.length > 1) return undefined;
  const owner = callee.object.type === "Identifier" ? callee.object.name : "";
  const type = script.isGlobal(callee.object, owner) && predicates[`${owner}.${keyOf(callee)}`];
  if (type) return { value, type };
  const body = keyOf(callee) === "every" && isPlainFunction(value) && soleExpression(value);
  if (!body || value.async || value.generator) return undefined;
  const isEquality = body.type === "BinaryExpression" && /^===?$/.test(body.operator);
  const inner = isEquality ? scalarTest(body.left, body.right) : calledTest(script, body);
  const scalar = scalars.find((it) => it === inner?.type);
  const isOfItem = inner && script.binding(inner.value)?.identifier === value.params[0];
  return scalar && isOfItem && value.params.length === 1
    ? { value: callee.object, type: `${scalar}[]` }
    : undefined;
}

/** The codec that accepts what passes all these tests, if there is one. */
export function modelOfTypes(types: readonly TypeName[]): Model | undefined {
  if (types[0] === "array") {
    const items = scalars.filter((it) => types.includes(`${it}[]`));
    const item = modelOfTypes(items);
    return item && items.length === types.length - 1 ? wrap("array", item) : undefined;
  }
  const [narrowest, ...others] = scalars.filter((it) => types.includes(it));
  const areNumbers = !types.includes("string") && !types.includes("boolean");
  const isOneType = others.length + 1 === types.length && (others.length === 0 || areNumbers);
  return narrowest && isOneType ? primitive(narrowest) : undefined;
}

/** The negation of a test, as source text. */
export function failsTest(type: TypeName, value: string, quote: (text: string) => string): string {
  const scalar = scalars.find((it) => `${it}[]` === type);
  if (scalar) return `${value}.some((it) => ${failsTest(scalar, "it", quote)})`;
  const predicate = Object.keys(predicates).find((it) => predicates[it] === type);
  return predicate ? `!${predicate}(${value})` : `typeof ${value} !== ${quote(type)}`;
}

/** The type of a helper such as `text(value, label)`, which gives its argument back or else throws. */
export function guardedType(helper: Subject): Model | undefined {
  const { script, fn } = helper;
  const isInput = (node: t.Node | undefined): boolean =>
    !!node && script.binding(withoutTypes(node))?.identifier === fn.params[0];
  const declared = fn.returnType ? script.slice(fn.returnType) : ": string";
  const isPlain = fn.params.every((it) => it.type === "Identifier");
  if (!isPlain || !/^:\s*(string|number|boolean)$/.test(declared)) return undefined;

  const types: TypeName[] = [];
  const exitWhere = (failing: TypeName | undefined) => {
    const ask = (test: TypeTest | undefined): boolean => {
      if (!test || !isInput(test.value)) return inexact("it is no type test");
      if (!types.includes(test.type)) types.push(test.type);
      return test.type !== failing;
    };
    const oracle = {
      holds: (test: t.Node) => ask(calledTest(script, test)),
      equals: (left: t.Node, right: t.Node) => ask(scalarTest(left, right)),
      declare: () => inexact("it has a local"),
    };
    const exit = attempt(() => follow(helper, oracle));
    return exit instanceof Unsupported ? undefined : exit;
  };
  const accepted = exitWhere(undefined);
  const asked = [...types];
  const refuses = asked.every((it) => exitWhere(it)?.kind === "throws");
  const givesItBack = accepted?.kind === "gives" && isInput(accepted.value);
  // With several tests, a value that fails two could take a path that neither takes alone.
  const isStraight = asked.length === types.length && !/\belse\b|\?|&&/.test(script.slice(fn.body));
  return givesItBack && refuses && (types.length === 1 || isStraight)
    ? modelOfTypes(types)
    : undefined;
}

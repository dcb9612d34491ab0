import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import type {
  FunctionIn,
  SourceContext,
} from "../../../../src/languages/javascript/modules/origins.ts";
import { withoutTypes } from "../../../../src/languages/javascript/syntax.ts";
import { primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { factsOf, type Fact } from "../../../../src/read/javascript/claims.ts";
import { isPlain } from "../../../../src/read/javascript/functions.ts";
import { inexact } from "../../findings.ts";
import { follow, untestable } from "./flow.ts";

type Scalar = "string" | "number" | "boolean" | "int" | "safeInt";

/** `string[]` says that every item is one, of a value that is known to be an array. */
export type TypeName = Scalar | "array" | `${Scalar}[]`;

const scalars: readonly Scalar[] = ["safeInt", "int", "number", "string", "boolean"];
const predicates: Readonly<Record<string, TypeName>> = {
  "Array.isArray": "array",
  "Number.isInteger": "int",
  "Number.isSafeInteger": "safeInt",
};

/** What a test says of one value, and whether it says so by being true or by being false. */
export function factsAbout(
  { script, origins }: SourceContext,
  node: t.Node,
  isSubject: (node: t.Node) => boolean,
): { facts: Fact[]; when: boolean } | undefined {
  const scope = { script, origins, isSubject, isPresence: () => false };
  const [ifTrue, ifFalse] = [true, false].map((holds) => factsOf({ node, holds }, scope));
  const when = !!ifTrue && !(ifFalse && ifTrue[0]?.kind === "notArray");
  const facts = when ? ifTrue : ifFalse;
  return facts && { facts, when };
}

/** The types that a fact gives a value, if it says no more than that. */
export function typesOf(fact: Fact): TypeName[] | undefined {
  if (fact.kind === "array") return ["array"];
  const scalarOf = (it: Fact): Scalar[] =>
    scalars.filter((name) => name === (it.kind === "type" ? it.type : it.kind));
  const parts = fact.kind === "every" ? fact.item : [fact];
  const types = parts.flatMap(scalarOf);
  if (types.length < parts.length) return undefined;
  return fact.kind === "every" ? types.map((it) => `${it}[]` as const) : types;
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
export function guardedType(helper: FunctionIn): Model | undefined {
  const { script, fn } = helper;
  const isInput = (node: t.Node | undefined): boolean =>
    !!node && script.binding(withoutTypes(node))?.identifier === fn.params[0];
  const declared = fn.returnType ? script.slice(fn.returnType) : ": string";
  const hasNames = fn.params.every((it) => it.type === "Identifier");
  if (!hasNames || !isPlain(script, fn) || !/^:\s*(string|number|boolean)$/.test(declared))
    return undefined;

  const types: TypeName[] = [];
  const exitWhere = (failing: TypeName | undefined) => {
    const holds = (test: t.Node): boolean => {
      const { facts, when } = factsAbout(helper, test, isInput) ?? untestable(helper, test);
      const passes = (type: TypeName): boolean => {
        if (!types.includes(type)) types.push(type);
        return type !== failing;
      };
      return facts.every((it) => (typesOf(it) ?? untestable(helper, test)).every(passes)) === when;
    };
    const oracle = { holds, equals: () => undefined, declare: () => inexact("it has a local") };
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

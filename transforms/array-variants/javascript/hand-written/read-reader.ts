import type * as t from "@babel/types";
import { comparedIn, evaluatedWith, keyOf } from "../../../../src/languages/javascript/syntax.ts";
import type { Fact } from "../../../../src/read/javascript/claims.ts";
import { tagOf } from "../../../../src/read/javascript/constants.ts";
import { assertedBy } from "../../../../src/read/javascript/throws.ts";
import { inexact } from "../../findings.ts";
import { readCase, type ReadCase } from "./read-case.ts";
import { givesNothing, sharedRefusal, type Refusal } from "./refusals.ts";
import { factsIn, NO_STRING, runsOf, UNKNOWN_TAG, type Reader } from "./runs.ts";

export interface Reading {
  readonly reader: Reader;
  readonly cases: readonly ReadCase[];
  /** How it refuses what is no array, or how it takes that apart unchecked. */
  readonly noArray: Refusal | "indexes" | "iterates";
  /** By length. */
  readonly unknownTag: readonly Refusal[];
  readonly noString: readonly Refusal[];
  /** What it gives in place of throwing. */
  readonly nothing: "null" | "undefined" | undefined;
}

const LONGEST = 32;

/** The strings that a function compares the first item of its input with. */
export function tagsOf(reader: Reader): string[] {
  const { places, fn } = reader;
  const compared = evaluatedWith(fn.body).flatMap((node): unknown[] => {
    const among = (it: Fact): readonly unknown[] =>
      it.kind === "either"
        ? it.alternatives.flat().flatMap(among)
        : it.kind === "among"
          ? it.values
          : [];
    const said = node.type === "CallExpression" ? factsIn(reader, node) : undefined;
    if (said?.place.kind === "item" && said.place.index === 0) return said.facts.flatMap(among);
    const operands =
      node.type === "SwitchStatement"
        ? [node.discriminant, ...node.cases.flatMap(comparedIn)]
        : node.type === "BinaryExpression"
          ? comparedIn(node)
          : [];
    return operands.some((it) => places.indexOf(it) === 0)
      ? operands.map((it) => tagOf(reader, it))
      : [];
  });
  return [...new Set(compared.filter((it) => typeof it === "string"))];
}

/** Tries the function on every tag and length, and finds the variant that does the same on all. */
export function readReader(reader: Reader): Reading {
  const nodes = evaluatedWith(reader.fn.body);
  const lengths = nodes.flatMap((node) => {
    const isLength = node.type === "MemberExpression" && keyOf(node) === "length";
    const list = isLength ? reader.places.of(node.object) : undefined;
    return list?.kind === "list" ? [{ node, from: list.from }] : [];
  });
  const limits = lengths.map(({ node, from }) => {
    const test = reader.script.ancestors(node).find((it) => !it.type.startsWith("TS"));
    const numbers = evaluatedWith(test ?? node).filter((it) => it.type === "NumericLiteral");
    return from + Math.max(0, ...numbers.map((it) => Math.ceil(it.value)));
  });
  const longest = Math.max(1, ...limits) + 2;
  if (longest > LONGEST) inexact(`it tests for more than ${LONGEST - 2} items`);

  const cases = tagsOf(reader).map((tag) => readCase(reader, tag, longest));
  const refusalsFor = (tag: typeof UNKNOWN_TAG | typeof NO_STRING): Refusal[] =>
    Array.from(
      { length: longest + 1 },
      (_, length) =>
        sharedRefusal(reader, runsOf(reader, { tag, length })) ??
        inexact("it does not simply refuse an unknown tag"),
    );
  const [unknownTag, noString] = [refusalsFor(UNKNOWN_TAG), refusalsFor(NO_STRING)];
  const noArray = noArrayOf(reader, cases, lengths.length > 0);

  const refusals = [
    ...unknownTag,
    ...noString,
    ...cases.flatMap((it) => [...it.byLength.slice(1), ...it.demands.map((d) => d.refusal)]),
    noArray,
  ].filter((it) => it !== undefined);
  const keys = new Set(refusals.map((it) => (typeof it === "string" ? it : it.key)));
  if (!refusals.some((it) => typeof it !== "string" && givesNothing(it)))
    return { reader, cases, noArray, unknownTag, noString, nothing: undefined };
  const converts = cases.some((it) => it.conversions.some(({ kind }) => kind !== "same"));
  if (keys.size > 1 || converts)
    inexact("it gives nothing for some inputs, and may throw or give something else for others");
  const nothing = keys.has("null") ? "null" : "undefined";
  return { reader, cases, noArray, unknownTag, noString, nothing };
}

function noArrayOf(
  reader: Reader,
  cases: readonly ReadCase[],
  testsLength: boolean,
): Reading["noArray"] {
  const runs = runsOf(reader, "no array");
  const refusal = sharedRefusal(reader, runs);
  if (refusal) return refusal;
  const { script, places, fn } = reader;
  const how = runs.length === 1 ? runs[0]?.ending.kind : undefined;
  const nodes = evaluatedWith(fn.body);
  // Past the first use, a string or an object has to be treated just as an array is.
  const isTested = nodes.some(
    (it) =>
      places.isInput(it) &&
      /^(If|Unary|Logical|Binary|Conditional)/.test(script.parent(it)?.type ?? ""),
  );
  const isArrayOnly = (node: t.Node): boolean =>
    node.type === "CallExpression" &&
    (!!places.of(node) ||
      (node.arguments.some((it) => places.isInput(it)) &&
        (!!factsIn(reader, node) || !!assertedBy(reader, node))));
  if (!testsLength && !isTested && !nodes.some(isArrayOnly)) {
    if (how === "indexes" && !nodes.some((it) => it.type === "ArrayPattern")) return how;
    if (how === "iterates" && cases.every((it) => [...it.tag].length !== 1)) return how;
  }
  return inexact("it takes its input apart before `Array.isArray` has refused all else");
}

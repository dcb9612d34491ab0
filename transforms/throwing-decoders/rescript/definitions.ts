import {
  applicationOf,
  core,
  type Application,
} from "../../../src/languages/rescript/application.ts";
import { effectsOfStandard } from "../../../src/languages/rescript/effects.ts";
import { catchesExceptions, tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import type { Definition, Names } from "../../../src/languages/rescript/names.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import { leadsTo } from "../../../src/languages/rescript/reachability.ts";
import { topLevelLets, type LetSite } from "../../../src/languages/rescript/site.ts";
import { StandardCalls, standardNames } from "../../../src/languages/rescript/standard-calls.ts";
import type { Expression, Node, NodeOf } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, isExpression } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { SourceFile } from "../../../src/project/project.ts";

/** A function that tests JSON, raises if it does not fit, and gives data. */
export interface Decoder extends LetSite {
  readonly lambda: NodeOf<"function">;
  /** JSON, or for a keyed helper the dictionary. */
  readonly input: Definition;
  /** Set for a helper that reads one key of a dictionary, as in `getString(fields, "name")`. */
  readonly key: { readonly definition: Definition; readonly index: number } | undefined;
  /** Set for a function of text: the call that parses it, which is then the only use of `input`. */
  readonly parse?: Expression;
  /** Only its helpers test or raise, so nothing but its evaluation can show that it is a decoder. */
  readonly isIndirect?: boolean;
}

/** Adds the decoders of a file to those that are known. */
export function findDecoders(
  names: Names,
  file: SourceFile,
  known: Map<Definition, Decoder>,
): void {
  const standard = new StandardCalls(names, file);
  for (const site of topLevelLets(names, file)) {
    const fn = site.binding.value && core(site.binding.value);
    const earlier = known.get(site.old);
    if ((earlier && !earlier.isIndirect) || fn?.kind !== "function" || fn.async || fn.dotted)
      continue;
    const parameters = fn.parameters.map((it) =>
      it.label ? undefined : names.definitionAt(file, it.pattern, "value"),
    );
    const roles = parameters.includes(undefined)
      ? undefined
      : rolesOf(standard, fn, parameters, known);
    const [input, other] = parameters;
    if (roles && givesData(standard, fn.body, known))
      known.set(site.old, { ...site, lambda: fn, ...roles });
    else if (
      input &&
      !other &&
      fn.parameters.length === 1 &&
      !earlier &&
      leadsToChecks(standard, fn)
    )
      known.set(site.old, { ...site, lambda: fn, input, key: undefined, isIndirect: true });
  }
}

/** Whether some code, or the functions that it calls, both test JSON and raise. */
function leadsToChecks({ names, file }: StandardCalls, code: Node): boolean {
  const reaches = (test: (standard: StandardCalls, node: Node) => boolean): boolean =>
    leadsTo(names, file, code, (at, node) => test(new StandardCalls(names, at), node));
  return reaches((standard, node) => standard.isOfJson(node)) && reaches(isRaise);
}

function isRaise(standard: StandardCalls, node: Node): boolean {
  const { getExn, raise, fail } = standardNames;
  return [getExn, raise, fail].some((it) => it.test(standard.nameOf(node)));
}

function rolesOf(
  standard: StandardCalls,
  fn: NodeOf<"function">,
  parameters: readonly (Definition | undefined)[],
  known: ReadonlyMap<Definition, Decoder>,
): Pick<Decoder, "input" | "key" | "parse"> | undefined {
  const { names, file } = standard;
  const indexOf = (node: Expression | undefined): number =>
    parameters.findIndex((it) => node && it === names.resolve(file, core(node)));
  const calls = findAll(fn.body, "call", "pipe");
  const [first] = parameters;
  if (parameters.length === 2) {
    const [dictionary = -1, index = -1] =
      calls
        .map((it) => standard.call(it, standardNames.get, 2)?.map(indexOf))
        .find((it) => it && !it.includes(-1)) ?? [];
    const [input, definition] = [parameters[dictionary], parameters[index]];
    const tests =
      findAll(fn.body, "identifier").some((it) => testsJson(standard, it, known)) ||
      findAll(fn.body, "constructPattern").some((it) => standard.isOfJson(it)) ||
      findAll(fn, "typeReference").some((it) => standard.isJsonType(it));
    return input && definition && tests ? { input, key: { definition, index } } : undefined;
  }
  if (!first || parameters.length > 1) return undefined;
  const isInput = (node: Expression): boolean => indexOf(node) === 0;
  if (isTested(standard, fn.body, isInput, known)) return { input: first, key: undefined };
  const parse = calls.find((it) => indexOf(standard.call(it, standardNames.parse, 1)?.[0]) === 0);
  if (!parse || names.usesOf(first).length > 1) return undefined;
  const isParsed = (node: Expression): boolean =>
    core(names.bindingOf(file, core(node))?.binding.value ?? node) === parse;
  // A function that only hands the JSON on is a caller.
  return isTested(standard, fn.body, isParsed, new Map())
    ? { input: first, key: undefined, parse }
    : undefined;
}

/** Whether some code tests the JSON type of a value, with a function or with a pattern. */
function isTested(
  standard: StandardCalls,
  body: Expression,
  isValue: (node: Expression) => boolean,
  known: ReadonlyMap<Definition, Decoder>,
): boolean {
  const isCall = ({ callee, args: [only, second] }: Application): boolean =>
    !!only && !second && isValue(only.value) && testsJson(standard, callee, known);
  return (
    findAll(body, "call", "pipe").some((it) => isCall(applicationOf(it))) ||
    findAll(body, "switch").some((it) => isValue(it.subject) && matchesJson(standard, it))
  );
}

/** A bare `String(s)` is JSON's if the subject's type says so. */
function matchesJson(standard: StandardCalls, { subject, cases }: NodeOf<"switch">): boolean {
  const value = standard.names.bindingOf(standard.file, core(subject))?.binding.value ?? subject;
  const isJson = standard.isJsonVariable(subject) || !!standard.call(value, standardNames.parse, 1);
  return cases.some(
    ({ pattern }) => pattern.kind === "constructPattern" && (isJson || standard.isOfJson(pattern)),
  );
}

/** The switches that take freshly parsed JSON apart and raise, in code that is no decoder. */
export function straySwitches(names: Names, file: SourceFile, found: readonly Decoder[]): Node[] {
  const standard = new StandardCalls(names, file);
  return findAll(parseReScript(file), "switch").filter(
    (it) =>
      standard.call(it.subject, standardNames.parse, 1) &&
      matchesJson(standard, it) &&
      it.cases.some(({ pattern, body }) => pattern.kind === "anyPattern" && standard.fails(body)) &&
      !found.some((decoder) => decoder.file === file && contains(decoder.lambda, it)),
  );
}

function testsJson(
  standard: StandardCalls,
  node: Expression,
  known: ReadonlyMap<Definition, Decoder>,
): boolean {
  return (
    !!standard.testOf(node) ||
    standardNames.classify.test(standard.nameOf(node)) ||
    isDecoder(standard, node, known)
  );
}

function isDecoder(
  { names, file }: StandardCalls,
  node: Expression,
  known: ReadonlyMap<Definition, Decoder>,
): boolean {
  const meaning = names.resolve(file, node);
  const decoder = meaning.kind === "definition" ? known.get(meaning) : undefined;
  return !!decoder && !decoder.parse && !decoder.isIndirect;
}

/** It raises, catches nothing, does nothing else but log, and ends in data rather than in a call. */
function givesData(
  standard: StandardCalls,
  body: Expression,
  known: ReadonlyMap<Definition, Decoder>,
): boolean {
  const logs = (callee: Node): boolean => effectsOfStandard(standard.nameOf(callee)) === "logs";
  const raises =
    findAll(body, "identifier").some(
      (it) => isRaise(standard, it) || isDecoder(standard, it, known),
    ) || findAll(body, "unary", "call", "pipe").some((it) => standard.fails(it));
  const hasEffects = findAll(body, "block").some(({ items }) =>
    items
      .slice(0, -1)
      .some((it) => isExpression(it) && it.kind !== "if" && !logs(applicationOf(it).callee)),
  );
  const isData = (tail: Expression): boolean => {
    if (standard.fails(tail)) return true;
    if (is(tail, "call", "pipe")) {
      const { callee } = applicationOf(tail);
      const isOwn = standard.nameOf(callee) === "" && !isDecoder(standard, callee, known);
      return (
        !isOwn && !logs(callee) && !/Promise|^ignore$|forEach|^React/.test(standard.nameOf(callee))
      );
    }
    const isUnit = tail.kind === "constant" && tail.type === "unit";
    return !isUnit && !is(tail, "jsx", "function", "assignment", "for", "while", "if");
  };
  const catches = findAll(body, "try", "switch").some(catchesExceptions);
  return raises && !hasEffects && !catches && tailsOf(body).every(isData);
}

import { applicationOf, core } from "../../../src/languages/rescript/application.ts";
import { effectsOfStandard } from "../../../src/languages/rescript/effects.ts";
import { catchesExceptions, tailsOf } from "../../../src/languages/rescript/evaluation.ts";
import type { Definition, Names } from "../../../src/languages/rescript/names.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import { StandardCalls, standardNames } from "../../../src/languages/rescript/standard-calls.ts";
import type { Expression, Node, NodeOf } from "../../../src/languages/rescript/syntax.ts";
import { findAll, is, isExpression } from "../../../src/languages/rescript/tree.ts";
import type { LetSite } from "../../../src/plan/rescript/front-end.ts";
import type { SourceFile } from "../../../src/project/project.ts";

/** A function that tests JSON, raises if it does not fit, and gives data. */
export interface Decoder extends LetSite {
  readonly lambda: NodeOf<"function">;
  /** JSON, or for a keyed helper the dictionary. */
  readonly input: Definition;
  /** Set for a helper that reads one key of a dictionary, as in `getString(fields, "name")`. */
  readonly key: { readonly definition: Definition; readonly index: number } | undefined;
}

/** Adds the decoders of a file to those that are known. */
export function findDecoders(
  names: Names,
  file: SourceFile,
  known: Map<Definition, Decoder>,
): void {
  const standard = new StandardCalls(names, file);
  for (const statement of findAll(parseReScript(file), "let")) {
    for (const binding of is(statement.parent, "file", "structure") ? statement.bindings : []) {
      const definition = names.definitionAt(file, binding, "value");
      const fn = binding.value && core(binding.value);
      if (!definition || known.has(definition) || fn?.kind !== "function" || fn.async || fn.dotted)
        continue;
      const parameters = fn.parameters.map((it) =>
        it.label ? undefined : names.definitionAt(file, it.pattern, "value"),
      );
      const roles = parameters.includes(undefined)
        ? undefined
        : rolesOf(standard, fn, parameters, known);
      if (roles && givesData(standard, fn.body, known))
        known.set(definition, {
          file,
          group: statement,
          binding,
          old: definition,
          lambda: fn,
          ...roles,
        });
    }
  }
}

function rolesOf(
  standard: StandardCalls,
  fn: NodeOf<"function">,
  parameters: readonly (Definition | undefined)[],
  known: ReadonlyMap<Definition, Decoder>,
): Pick<Decoder, "input" | "key"> | undefined {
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
    const tests = findAll(fn.body, "identifier").some((it) => testsJson(standard, it, known));
    return input && definition && tests ? { input, key: { definition, index } } : undefined;
  }
  const isTested = calls
    .map((it) => applicationOf(it))
    .some(
      ({ callee, args }) =>
        args.length === 1 && indexOf(args[0]?.value) === 0 && testsJson(standard, callee, known),
    );
  const isMatched = findAll(fn.body, "switch").some(
    ({ subject, cases }) =>
      indexOf(subject) === 0 &&
      cases.some(
        ({ pattern }) => pattern.kind === "constructPattern" && standard.isOfJson(pattern),
      ),
  );
  return first && parameters.length === 1 && (isTested || isMatched)
    ? { input: first, key: undefined }
    : undefined;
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
  return meaning.kind === "definition" && known.has(meaning);
}

/** It raises, catches nothing, does nothing else but log, and ends in data rather than in a call. */
function givesData(
  standard: StandardCalls,
  body: Expression,
  known: ReadonlyMap<Definition, Decoder>,
): boolean {
  const isNamed = (node: Expression, ...wanted: RegExp[]): boolean =>
    wanted.some((it) => it.test(standard.nameOf(node)));
  const logs = (callee: Node): boolean => effectsOfStandard(standard.nameOf(callee)) === "logs";
  const raises = findAll(body, "identifier").some(
    (it) =>
      isNamed(it, standardNames.getExn, standardNames.raise, standardNames.fail) ||
      isDecoder(standard, it, known),
  );
  const hasEffects = findAll(body, "block").some(({ items }) =>
    items
      .slice(0, -1)
      .some((it) => isExpression(it) && it.kind !== "if" && !logs(applicationOf(it).callee)),
  );
  const isData = (tail: Expression): boolean => {
    if (is(tail, "call", "pipe")) {
      const { callee } = applicationOf(tail);
      const isOwn = standard.nameOf(callee) === "" && !isDecoder(standard, callee, known);
      return !isOwn && !logs(callee) && !isNamed(callee, /Promise|^ignore$|forEach|^React/);
    }
    const isUnit = tail.kind === "constant" && tail.type === "unit";
    return !isUnit && !is(tail, "jsx", "function", "assignment", "for", "while", "if");
  };
  const catches = findAll(body, "try", "switch").some(catchesExceptions);
  return raises && !hasEffects && !catches && tailsOf(body).every(isData);
}

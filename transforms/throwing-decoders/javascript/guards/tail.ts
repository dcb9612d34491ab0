// The statements that follow a function's checks, as a callback on the checked value.
import type * as t from "@babel/types";
import { startWithComments } from "../../../../src/languages/javascript/comments.ts";
import { worstOf } from "../../../../src/languages/javascript/effects.ts";
import { freeBindings } from "../../../../src/languages/javascript/evaluation.ts";
import { asBody, declare, nameApart } from "../../../../src/languages/javascript/holes.ts";
import { descendants, rangeOf, statementsIn } from "../../../../src/languages/javascript/syntax.ts";
import { Code, readThrough, type Hole } from "../../../../src/model/code.ts";
import type { Model } from "../../../../src/model/model.ts";
import { isTypeTest } from "../../../../src/read/javascript/claims.ts";
import { soleResult } from "../../../../src/read/javascript/statements.ts";
import { errorAt, makesError } from "../../../../src/read/javascript/throws.ts";
import { returnsSomething } from "../callbacks.ts";
import { effectsOfCode } from "../effects.ts";
import type { Hook, Translator } from "../translator.ts";
import { described } from "./as-guard.ts";
import type { Flow } from "./flow.ts";
import { giveUp } from "./input.ts";
import { dependsOnContext, hasDeclaredResult, leavesOf } from "./literals.ts";
import { checksOfLoop } from "./loops.ts";
import { mayThrowByAccident, readOfValue } from "./reader.ts";
import { splitAt } from "./split.ts";
import { leadingCalls } from "./values.ts";

/** A `map` over the checks. It is for code that only computes, or refuses a value whose type is known. */
export function mappedTail(flow: Flow, tail: readonly t.Node[]): Model {
  const { names } = flow;
  const from = names.from.deferred();
  const { script } = from;
  const { entry, checks = [] } =
    flow.firstOf(
      () => checksOfLoop(flow, tail),
      () => undefined,
    ) ?? {};
  const calls = entry ? [entry] : leadingCalls(flow, tail);
  const isLeft = (node: t.Node): boolean =>
    calls.every((it) => it.node !== node) && !checks.some((it) => it === node);
  const nodes = tail.flatMap((it) => descendants(it, isLeft)).filter(isLeft);
  const throws = nodes.filter((it) => it.type === "ThrowStatement");
  const decodes = (it: t.Node): boolean =>
    runsDecoder(from, it) || (it.type === "CallExpression" && !!errorAt(from, it));
  if (
    nodes.some(decodes) ||
    guardsTypes(flow, nodes, true) ||
    !throws.every((it) => makesError(script, it.argument))
  )
    giveUp();
  const { model: item, pattern, needsAny, renamed, values } = splitAt(flow, tail, calls);
  for (const it of checks) renamed.set(it, "");
  const hook: Hook = (node) =>
    renamed.get(node) ??
    (node.type === "ThrowStatement" && !isCaught(from, node, tail)
      ? [
          "return ",
          Code.runtime("fail"),
          "(",
          from.code(node.argument, hook),
          ")",
          script.style.semicolon,
        ]
      : undefined);
  for (const it of tail) names.assertPortable(it, renamed, tail);
  const result = soleResult(tail);
  const value = result && asBody(script, result, from.code(result, hook));
  const body = value
    ? script.slice(result).includes("\n")
      ? [" ", value]
      : Code.indented([Code.space, value])
    : [" ", Code.block(statementsCode(from, tail, hook, checks))];
  const returns = resultType(flow, tail);
  return {
    kind: "map",
    item,
    code: ["(", pattern ?? "", pattern && needsAny ? ": any" : "", ")", returns ?? "", " =>", body],
    isTyped: returns !== undefined,
    neverNone: !!result && returnsSomething(from, result, values),
    effects: worstOf(tail.map((it) => effectsOfCode(from, it, values))),
  };
}

/** A reader that starts with the checks, for code that goes on to run decoders. */
export function readerTail(flow: Flow, tail: readonly t.Node[]): Model {
  const { names } = flow;
  const from = names.from.deferred();
  const { script } = from;
  const { semicolon } = script.style;
  // Where the checks go on in the statements, a codec for the first of them is worth it only if it reads fields.
  const nodes = tail.flatMap((it) => descendants(it));
  const readsFields = flow.steps.some(
    (it) => it.kind !== "read" && it.path.length > flow.root.length,
  );
  if (flow.steps.every((it) => it.kind === "read")) giveUp();
  if (
    guardsTypes(flow, nodes, false) &&
    (!readsFields || nodes.some((it) => runsDecoder(from, it)))
  )
    giveUp();
  const { model, pattern, variables, needsAny, renamed } = splitAt(flow, tail);
  const r = nameApart("r", script.slice(names.subject.fn), ...variables);
  const hook: Hook = (node) =>
    renamed.get(node) ??
    (node.type === "ThrowStatement" && makesError(script, node.argument)
      ? ["return ", `${r}.fail(`, from.code(node.argument, hook), ")", semicolon]
      : readOfValue(from, r, node, hook));
  for (const it of tail) names.assertPortable(it, renamed, tail);
  const read = readThrough(r, [], model);
  const first = pattern
    ? declare(script, [pattern, needsAny ? ": any" : ""], read)
    : [read, semicolon];
  const returns = resultType(flow, tail);
  const code = [
    `(${r})`,
    returns ?? "",
    " => ",
    Code.block([first, ...statementsCode(from, tail, hook)]),
  ];
  const reader = described(from, names.subject, "reader", code, [model]);
  return {
    ...reader,
    isTyped: returns !== undefined,
    catches: tail.some((it) => mayThrowByAccident(from, it)),
  };
}

function runsDecoder({ script, round: { catalogue } }: Translator, node: t.Node): boolean {
  const isName = /^(Identifier|MemberExpression)$/.test(node.type);
  return isName ? catalogue.isDecoder(script, node) : !!catalogue.applicationOf(script, node);
}

/** Whether code throws, and tests the JSON type of something. With `sparesResults`, that of a decoded value does not count. */
function guardsTypes(
  { names, results }: Flow,
  nodes: readonly t.Node[],
  sparesResults: boolean,
): boolean {
  const { from } = names;
  const isOfResult = (test: t.Node): boolean =>
    names.mentionsIn(test).length === 0 &&
    [...freeBindings(from.script, test)].some((it) => results.has(it));
  const isOpen = (it: t.Node): boolean =>
    isTypeTest(from, it) && !(sparesResults && isOfResult(it));
  return nodes.some((it) => it.type === "ThrowStatement") && nodes.some(isOpen);
}

/** The function's own result type, which gives the literals of the tail theirs. */
function resultType({ names, root, shared }: Flow, tail: readonly t.Node[]): Code | undefined {
  const { from, subject } = names;
  const { fn } = subject;
  const type = fn.returnType?.type === "TSTypeAnnotation" && fn.returnType.typeAnnotation;
  if (type && type.type !== "TSTypePredicate" && !fn.async && root.length === 0)
    return [": ", from.code(type)];
  const results = tail
    .flatMap((it) => descendants(it))
    .flatMap((it) => (it.type === "ReturnStatement" && it.argument) || []);
  shared.imprecise ||=
    hasDeclaredResult(from, fn) && results.flatMap(leavesOf).some(dependsOnContext);
  return undefined;
}

function isCaught({ script }: Translator, node: t.Node, tail: readonly t.Node[]): boolean {
  const ancestors = script.ancestors(node);
  return ancestors
    .slice(0, ancestors.findIndex((it) => tail.includes(it)) + 1)
    .some((it) => it.type === "TryStatement");
}

/** The statements of one block, with the text between them. The last may be a `return` that the file does not hold. */
function statementsCode(
  from: Translator,
  tail: readonly t.Node[],
  hook: Hook,
  removed: readonly t.Node[] = [],
): Code[] {
  const { script } = from;
  const own = tail.filter((it) => script.parent(it));
  const [first] = own;
  const block = first && script.parent(first);
  const siblings: readonly t.Node[] = block ? statementsIn(block) : [];
  const offset = siblings.findIndex((it) => it === first);
  if (own.length > 1 && !own.every((it, index) => it === siblings[offset + index])) giveUp();
  // A statement that is removed takes along the space after it.
  const widened = (hole: Hole): Hole =>
    removed.some((it) => it.start === hole.start)
      ? { ...hole, end: hole.end + script.text.slice(hole.end).search(/\S/) }
      : hole;
  const last = own.at(-1);
  const range = first &&
    last && { start: startWithComments(script, first), end: rangeOf(last).end };
  const result = soleResult(tail.slice(own.length));
  if (!result && own.length < tail.length) giveUp();
  return [
    ...(range ? [Code.source(range, own.flatMap((it) => from.holes(it, hook)).map(widened))] : []),
    ...(result ? [["return ", from.code(result, hook), script.style.semicolon]] : []),
  ];
}

import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import { isInert } from "../../../../src/languages/javascript/evaluation.ts";
import { asBody } from "../../../../src/languages/javascript/holes.ts";
import { descendants, rangeOf, stringOf } from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import type { ComputedModel, Model } from "../../../../src/model/model.ts";
import { reaches } from "../../../../src/model/properties.ts";
import { giveUp, samePath, type InputNames, type Path } from "./input.ts";
import { givesWay } from "./plain-errors.ts";
import { assertedBy, neverReturns } from "./refusal.ts";

/** What a guard throws: an expression, or a call of `assert` whose `condition` has failed. */
export interface Refusal {
  readonly node: t.Node;
  readonly condition?: t.Node;
}

/** Whether every failure of a model carries an error of the user's, as none of a library's does. */
export function isSealed({ from, subject }: InputNames, model: Model): boolean {
  const { symbols } = from.round.catalogue;
  const { definition } = from.place;
  // An error that stays must not come to stand for those inside it that give way.
  const keepsSome = (): boolean =>
    descendants(subject.fn).some((it) => {
      const error =
        it.type === "ThrowStatement"
          ? it.argument
          : neverReturns(symbols, from.script, it) || assertedBy(symbols, from.script, it)
            ? it
            : undefined;
      return !!error && !givesWay(symbols, from.script, error);
    });
  const isOpen = (it: Model): boolean =>
    it.kind === "fromThrowing" ||
    it.kind === "fromDecoder" ||
    (it.kind === "withError" && it.givesWay === true && keepsSome());
  return !!definition && !definition.library && !reaches(model, isOpen, true);
}

/** In a helper that is read at its call, an error of the engine's classes whose whole text the call decides. */
function withText(
  { from }: InputNames,
  error: t.Node,
): Pick<ComputedModel, "code" | "message"> | undefined {
  const textOf = (node: t.Node): string | undefined => {
    const parts =
      node.type === "TemplateLiteral"
        ? node.quasis.flatMap((it, index) => [
            it.value.cooked ?? undefined,
            ...node.expressions.slice(index, index + 1).map(textOf),
          ])
        : node.type === "BinaryExpression" && node.operator === "+"
          ? [node.left, node.right].map(textOf)
          : [stringOf(from.resolve(node).node)];
    return parts.includes(undefined) ? undefined : parts.join("");
  };
  const [argument, second] = error.type === "NewExpression" ? error.arguments : [];
  const text = argument && !second ? textOf(argument) : undefined;
  if (error.type !== "NewExpression" || text === undefined) return undefined;
  const name = globalName(from.script, error.callee);
  const site = from.place.call?.site;
  const isVisible = name && site && !site.script.lookup(site.node, name);
  const code = Code.fn(
    [],
    ["new ", isVisible ? name : from.code(error.callee), "(", Code.literal(text), ")"],
  );
  return { code, ...(name === "Error" && { message: Code.literal(text) }) };
}

/** What a model takes from one error of the user's. */
export type OwnError = Pick<
  ComputedModel,
  "code" | "message" | "errorAt" | "errorIn" | "namesValue" | "givesWay"
>;

/** Whether an error that is kept tells of this part of the input, and of no other. */
export function showsOnly(names: InputNames, path: Path, { node, condition }: Refusal): boolean {
  const { script, round } = names.from;
  const mentions = condition ? [] : names.mentionsIn(node);
  return (
    mentions.length > 0 &&
    mentions.every((it) => samePath(it.path, path)) &&
    !givesWay(round.catalogue.symbols, script, node)
  );
}

/** The function that makes the user's error from the value that failed. */
export function errorOf(
  names: InputNames,
  path: Path,
  { node, condition }: Refusal,
  isFirst: boolean,
): OwnError {
  const { script, round } = names.from;
  const place = { errorAt: rangeOf(node).start, errorIn: script.file.path };
  if (givesWay(round.catalogue.symbols, script, node))
    return { ...place, code: "", givesWay: true };
  const folded = names.from.place.call && !condition && withText(names, node);
  if (folded) return { ...place, ...folded };
  const outside = (it: t.Node): boolean =>
    !condition || rangeOf(it).start >= rangeOf(condition).end;
  const mentions = names.mentionsIn(node).filter((it) => outside(it.node));
  if (!mentions.every((it) => samePath(it.path, path))) giveUp();
  // The arguments of `assert` were evaluated whether it threw or not.
  if (condition && !descendants(node).every((it) => it === node || !outside(it) || isInert(it)))
    giveUp();
  const nodes = mentions.map((it) => it.node);
  const name = nodes.length > 0 ? names.nameFor(path, [node], nodes) : undefined;
  const renamed = new Map(nodes.map((it) => [it, name ?? ""]));
  if (condition) renamed.set(condition, "false");
  const takesAnything = (it: t.Node): boolean => {
    const parent = script.parent(it);
    const isShown =
      parent?.type === "CallExpression" &&
      ["String", "JSON.stringify"].includes(globalName(script, parent.callee) ?? "");
    return isShown || /^(TemplateLiteral|UnaryExpression)$/.test(parent?.type ?? "");
  };
  const wasUnknown =
    isFirst && !names.loose && nodes.every((it) => script.parent(it)?.type !== "MemberExpression");
  const isAny = script.typescript && !wasUnknown && !nodes.every(takesAnything);
  const code = names.callback(
    name,
    isAny,
    asBody(names.from.script, node, names.carry(node, renamed)),
  );
  const [text, options] =
    (node.type === "NewExpression" || node.type === "CallExpression") &&
    script.isGlobal(node.callee, "Error")
      ? node.arguments
      : [];
  const constant =
    text?.type === "Identifier" && names.from.round.catalogue.symbols.originOf(script, text);
  const isText = constant
    ? constant.kind === "value" &&
      stringOf(constant.node) !== undefined &&
      names.from.canHoist(text, names.subject.fn)
    : stringOf(text) !== undefined;
  const isPlain = text && !options && isText;
  return {
    code,
    ...(isPlain && { message: names.from.code(text) }),
    ...place,
    namesValue: name !== undefined,
  };
}

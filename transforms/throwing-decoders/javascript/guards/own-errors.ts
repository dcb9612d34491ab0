import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../../src/findings/unsupported.ts";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import { asBody } from "../../../../src/languages/javascript/holes.ts";
import { descendants, rangeOf, stringOf } from "../../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../../src/model/code.ts";
import type { ComputedModel, Model } from "../../../../src/model/model.ts";
import { reaches } from "../../../../src/model/properties.ts";
import { takesUnknown } from "../../../../src/read/javascript/declared-types.ts";
import { bodyOf } from "../../../../src/read/javascript/functions.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import { errorAt, refusalOf, type Thrown } from "../../../../src/read/javascript/throws.ts";
import { giveUp, type InputNames } from "./input.ts";
import { givesWay } from "./plain-errors.ts";

/** Whether every failure of a model carries an error of the user's, as none of a library's does. */
export function isSealed({ from, subject }: InputNames, model: Model): boolean {
  const { definition } = from.place;
  // An error that stays must not come to stand for those inside it that give way.
  const keepsSome = (): boolean =>
    descendants(subject.fn).some((it) => {
      const error = errorAt(from, it);
      return !!error && !givesWay(from, error);
    });
  const isOpen = (it: Model): boolean =>
    it.kind === "fromThrowing" ||
    it.kind === "fromDecoder" ||
    (it.kind === "withError" && it.givesWay === true && keepsSome()) ||
    ("loose" in it && it.loose === "unchecked" && !!from.origins.project.plain && keepsSome());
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

/** What a call throws, if its function is declared inside the decoder and so has to be read at the call. */
function localThrow(names: InputNames, call: t.Node): (Thrown & { names: InputNames }) | undefined {
  const binding = call.type === "CallExpression" && names.script.binding(call.callee);
  if (!binding || !names.absorbed.has(binding)) return undefined;
  const fn = names.from.origins.functionOf(names.script, call.callee)?.fn ?? giveUp();
  const node =
    (call.arguments.length === fn.params.length && refusalOf(names.from, bodyOf(fn))) || giveUp();
  return {
    node,
    names: names.withLiterals(
      call,
      fn.params.map((it, index) => [it, call.arguments[index]]),
    ),
  };
}

/** What a model takes from one error of the user's. */
export type OwnError = Pick<
  ComputedModel,
  "code" | "message" | "errorAt" | "errorIn" | "namesValue" | "givesWay"
>;

/** Whether an error that is kept tells of this part of the input, and of no other. */
export function showsOnly(names: InputNames, path: Path, { node, condition }: Thrown): boolean {
  const { from } = names;
  const mentions = condition ? [] : names.mentionsIn(node);
  return (
    mentions.length > 0 && mentions.every((it) => samePath(it.path, path)) && !givesWay(from, node)
  );
}

/** The function that makes the user's error from the value that failed. */
export function errorOf(
  names: InputNames,
  path: Path,
  { node, condition }: Thrown,
  isFirst: boolean,
): OwnError {
  const { from } = names;
  const { script } = from;
  const place = { errorAt: rangeOf(node).start, errorIn: script.file.path };
  if (givesWay(from, node)) return { ...place, code: "", givesWay: true };
  const local = localThrow(names, node);
  if (local) {
    const error = attempt(() => errorOf(local.names, path, local, isFirst));
    return error instanceof Unsupported ? giveUp() : { ...error, ...place };
  }
  const folded = from.place.call && !condition && withText(names, node);
  if (folded) return { ...place, ...folded };
  const outside = (it: t.Node): boolean =>
    !condition || rangeOf(it).start >= rangeOf(condition).end;
  const mentions = names.mentionsIn(node).filter((it) => outside(it.node));
  if (!mentions.every((it) => samePath(it.path, path))) giveUp();
  const nodes = mentions.map((it) => it.node);
  const name = nodes.length > 0 ? names.nameFor(path, [node], nodes) : undefined;
  const renamed = new Map(nodes.map((it) => [it, name ?? ""]));
  if (condition) renamed.set(condition, "false");
  const wasUnknown =
    isFirst && !names.loose && nodes.every((it) => script.parent(it)?.type !== "MemberExpression");
  const isAny = script.typescript && !wasUnknown && !nodes.every((it) => takesUnknown(from, it));
  const code = names.callback(name, isAny, asBody(from.script, node, names.carry(node, renamed)));
  const [text, options] =
    (node.type === "NewExpression" || node.type === "CallExpression") &&
    script.isGlobal(node.callee, "Error")
      ? node.arguments
      : [];
  const constant = text?.type === "Identifier" && from.origins.of(script, text);
  const isText = constant
    ? constant.kind === "value" &&
      stringOf(constant.node) !== undefined &&
      from.canHoist(text, names.subject.fn)
    : stringOf(text) !== undefined;
  const isPlain = text && !options && isText;
  return {
    code,
    ...(isPlain && { message: from.code(text) }),
    ...place,
    namesValue: name !== undefined,
  };
}

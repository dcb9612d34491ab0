import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import { isInert } from "../../../../src/languages/javascript/evaluation.ts";
import { asBody } from "../../../../src/languages/javascript/holes.ts";
import { descendants, rangeOf, stringOf } from "../../../../src/languages/javascript/syntax.ts";
import type { ComputedModel, Model } from "../../../../src/model/model.ts";
import { reaches } from "../../../../src/model/properties.ts";
import { giveUp, samePath, type InputNames, type Path } from "./input.ts";

/** What a guard throws: an expression, or a call of `assert` whose `condition` has failed. */
export interface Refusal {
  readonly node: t.Node;
  readonly condition?: t.Node;
}

/** Whether every failure of a model carries an error of the user's, as none of a library's does. */
export function isSealed({ from }: InputNames, model: Model): boolean {
  return (
    !from.place.definition?.library &&
    !!from.place.definition &&
    !reaches(model, (it) => it.kind === "fromThrowing" || it.kind === "fromDecoder", true)
  );
}

/** The function that makes the user's error from the value that failed. */
export function errorOf(
  names: InputNames,
  path: Path,
  { node, condition }: Refusal,
  isFirst: boolean,
): Pick<ComputedModel, "code" | "message" | "errorAt" | "namesValue"> {
  const { script } = names.from;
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
    errorAt: rangeOf(node).start,
    namesValue: name !== undefined,
  };
}

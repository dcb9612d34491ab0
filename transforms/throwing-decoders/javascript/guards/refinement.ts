import type * as t from "@babel/types";
import { worstOf } from "../../../../src/languages/javascript/effects.ts";
import { keyOf, usesReceiver } from "../../../../src/languages/javascript/syntax.ts";
import { acceptsOnly, isWrapper } from "../../../../src/model/acceptance.ts";
import { Code } from "../../../../src/model/code.ts";
import { wrap, type ComputedModel, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { factsOf, type Claim } from "../../../../src/read/javascript/claims.ts";
import { keepsType } from "../../../../src/read/javascript/facts.ts";
import type { Path } from "../../../../src/read/javascript/paths.ts";
import { effectsOfCode } from "../effects.ts";
import { scopeOf } from "./conditions.ts";
import { mayStandAt } from "./expected-types.ts";
import type { InputNames } from "./input.ts";

const opposites = new Map([
  ["===", "!=="],
  ["!==", "==="],
  ["==", "!="],
  ["!=", "=="],
]);
const orderOpposites = new Map([
  ["<", ">="],
  [">", "<="],
  ["<=", ">"],
  [">=", "<"],
]);

/** `item`, tested further by the claims that no codec can say. */
export function refine(
  names: InputNames,
  path: Path,
  claims: readonly Claim[],
  item: Model,
  refusesUndefined: boolean,
): ComputedModel {
  const { from } = names;
  const nodes = claims.map((it) => it.node);
  const mentions = nodes.flatMap((it) => names.mentionsIn(it)).map((it) => it.node);
  const name = names.nameFor(path, nodes, mentions);
  const renamed = new Map(mentions.map((it) => [it, name]));
  const parents = mentions.map((it) => from.script.parent(it));
  const isLength = (it: t.Node | undefined): boolean =>
    it?.type === "MemberExpression" && keyOf(it) === "length";
  const hasLength = (it: t.Node): boolean =>
    it.type === "MemberExpression" &&
    mentions.includes(it.object) &&
    acceptsOnly(item, true, "string", "array");
  const whole = resolved(item);
  const isUnknown = whole?.kind === "primitive" && whole.name === "json";
  const typed = keepsType(item) || (isWrapper(innermost(item), "array") && parents.every(isLength));
  const isOnlyTested = (it: t.Node): boolean =>
    nodes.includes(it) ||
    (from.script.parent(it)?.type === "LogicalExpression" &&
      isOnlyTested(from.script.parent(it) ?? it));
  const isAny =
    from.script.typescript &&
    !mentions.every((it) => isOnlyTested(it) || mayStandAt(from, it, item)) &&
    (typed
      ? names.loose && parents.some((it) => it?.type === "CallExpression")
      : names.loose || !isUnknown);
  const operand = (node: t.Node): Code => {
    const code = names.carry(node, renamed);
    return node.extra?.parenthesized ? ["(", code, ")"] : code;
  };
  const parts = claims.map(({ node, holds }): Code => {
    if (node.type === "BinaryExpression" && !holds) {
      // Of NaN, neither `x < 0` nor `x >= 0` holds.
      const ordered = [node.left, node.right].every(
        (it) => isNumber(it, item, mentions) || (isLength(it) && hasLength(it)),
      );
      const operator =
        opposites.get(node.operator) ?? (ordered ? orderOpposites.get(node.operator) : undefined);
      const [left, right] = [operand(node.left), operand(node.right)];
      if (operator) return [left, ` ${operator} `, right];
    }
    if (holds && mentions.includes(node) && acceptsOnly(item, true, "string")) {
      return [`${name} !== `, Code.literal("")];
    }
    if (holds && mentions.includes(node)) return `Boolean(${name})`;
    const code = names.carry(node, renamed);
    const simple =
      /^(Identifier|(Call|Member)Expression)$/.test(node.type) ||
      (holds && (node.type === "BinaryExpression" || claims.length === 1));
    return [holds ? "" : "!", simple ? code : ["(", code, ")"]];
  });
  // A callback of a method of `any` would have parameters of no type.
  const annotation = !isAny ? "" : acceptsOnly(item, true, "array") ? ": any[]" : ": any";
  const values = new Map(mentions.map((it) => [it, item]));
  const test = isUnknown && !isAny ? soleTest(names, claims, mentions) : undefined;
  return {
    kind: "refine",
    item: isUnknown && !refusesUndefined ? wrap("evenIfAbsent", item) : item,
    refusesUndefined,
    refusesOnly: refusedBy(names, path, claims),
    code:
      test ??
      Code.fn(
        mentions.length > 0 ? [name + annotation] : [],
        Code.indented(Code.join([" &&", Code.space], parts)),
      ),
    effects: worstOf(nodes.map((it) => effectsOfCode(from, it, values))),
  };
}

function refusedBy(
  names: InputNames,
  path: Path,
  [claim, second]: readonly Claim[],
): ComputedModel["refusesOnly"] {
  const [fact, other] = (claim && !second && factsOf(claim, scopeOf(names, path))) || [];
  if (other) return undefined;
  return fact?.kind === "truthy"
    ? "falsy"
    : fact?.kind === "notUndefined"
      ? "undefined"
      : undefined;
}

/** The function of a claim that only calls one with the part. */
function soleTest(
  { from, subject }: InputNames,
  [claim, other]: readonly Claim[],
  [part]: readonly t.Node[],
): Code | undefined {
  const call = claim?.holds && !other ? claim.node : undefined;
  if (call && call === part && !from.script.lookup(call, "Boolean")) return "Boolean";
  if (call?.type !== "CallExpression" || call.arguments.length !== 1 || call.arguments[0] !== part)
    return undefined;
  const { callee } = call;
  const fn = from.origins.functionOf(from.script, callee)?.fn;
  const isReady =
    fn &&
    !usesReceiver(fn) &&
    from.canHoist(callee.type === "MemberExpression" ? callee.object : callee, subject.fn);
  return isReady ? from.code(callee) : undefined;
}

function innermost(model: Model): Model | undefined {
  const node = resolved(model);
  return node?.kind === "withError" || node?.kind === "refine" ? innermost(node.item) : node;
}

function isNumber(node: t.Node, item: Model, mentions: readonly t.Node[]): boolean {
  if (
    node.type === "NumericLiteral" ||
    (node.type === "UnaryExpression" && node.argument.type === "NumericLiteral")
  )
    return true;
  const isFinite = (it: Model): boolean =>
    it.kind === "primitive" && /^(int|safeInt)$/.test(it.name);
  const excludesNaN = (model: Model | undefined): boolean => {
    const it = model && resolved(model);
    if (it?.kind === "pipe") return it.items.some(excludesNaN);
    return it?.kind === "withError" || it?.kind === "refine"
      ? excludesNaN(it.item)
      : !!it && isFinite(it);
  };
  return mentions.includes(node) && excludesNaN(item);
}

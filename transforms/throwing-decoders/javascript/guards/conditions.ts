import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { isInert } from "../../../../src/languages/javascript/evaluation.ts";
import { descendants, rangeOf } from "../../../../src/languages/javascript/syntax.ts";
import { primitive, wrap, type Code, type Model } from "../../../../src/model/model.ts";
import { reaches, resolved } from "../../../../src/model/properties.ts";
import { arrowBody } from "../callbacks.ts";
import { conductOfCode, running } from "../conduct.ts";
import { acceptsOnly, asMember, isWrapper, pipe } from "../shapes.ts";
import { factsOf, split, type Claim, type Fact, type Scope } from "./claims.ts";
import { keepsType, modelOfFacts } from "./facts.ts";
import { giveUp, samePath, type InputNames, type Path } from "./input.ts";
import type { Step } from "./steps.ts";
import { literal } from "../../../../src/languages/javascript/compose.ts";

const { group, indent, join, line } = builders;

/** What a guard throws: an expression, or a call of `assert` whose `condition` has failed. */
export interface Refusal {
  readonly node: t.Node;
  readonly condition?: t.Node;
}

/** A guard as one step for each part of the input that it tests in turn. */
export function stepsOfGuard(names: InputNames, guard: Claim, refusal: Refusal): Step[] {
  const groups: { path: Path; claims: Claim[] }[] = [];
  for (const claim of split(guard, true)) {
    const path = subjectOf(names, claim.node);
    const last = groups.at(-1);
    if (last && samePath(last.path, path)) last.claims.push(claim);
    else groups.push({ path, claims: [claim] });
  }
  return groups.map(({ path, claims }) => stepOf(names, path, claims, refusal));
}

function presenceOf(names: InputNames, node: t.Node): Path | undefined {
  if (node.type !== "BinaryExpression" || node.operator !== "in") return undefined;
  const [owner, key] = [names.pathOf(node.right), names.stepOf(node.left)];
  return owner && key !== undefined ? [...owner, key] : undefined;
}

export function subjectOf(names: InputNames, node: t.Node): Path {
  const [first, ...rest] = names.mentionsIn(node).map((it) => it.path);
  return (
    presenceOf(names, node) ?? (first && rest.every((it) => samePath(it, first)) ? first : giveUp())
  );
}

export function scopeOf(names: InputNames, path: Path): Scope {
  const is = (other: Path | undefined): boolean => other !== undefined && samePath(other, path);
  return {
    survey: names.from.round.catalogue.survey,
    script: names.from.script,
    isSubject: (node) => is(names.pathOf(node)),
    isPresence: (node) => is(presenceOf(names, node)),
  };
}

function stepOf(names: InputNames, path: Path, claims: readonly Claim[], refusal: Refusal): Step {
  const { base, rest } = declare(claims, scopeOf(names, path));
  const usesIn = claims.some((it) => presenceOf(names, it.node));
  if (rest.some((it) => presenceOf(names, it.node))) giveUp();
  const guarded = (item: Model, isFirst: boolean): Model => {
    const model: Model = {
      kind: "withError",
      item: asFirst(item),
      code: errorOf(names, path, refusal, isFirst),
    };
    errors.set(model, refusal.node);
    return model;
  };
  const asFirst = (item: Model): Model => (isWrapper(item, "required") ? item : asMember(item));
  const refined = (item: Model): Model =>
    rest.length > 0 ? refine(names, path, rest, item) : item;
  return {
    kind: "check",
    path,
    usesIn,
    apply(before) {
      if (base || !before)
        return pipe(before, guarded(refined(base ?? primitive("json")), !before));
      // The earlier tests' failures have to keep their own errors under this one.
      if (!isSealed(names, before)) giveUp();
      return guarded(
        refined(errors.get(before) === refusal.node && "item" in before ? before.item : before),
        false,
      );
    },
  };
}

const errors = new WeakMap<Model, t.Node>();

/** The node that a guard's model throws. */
export function errorNodeOf(model: Model): t.Node | undefined {
  return errors.get(model);
}

/** Whether every failure of a model carries an error of the user's, as none of a library's does. */
export function isSealed({ from }: InputNames, model: Model): boolean {
  return (
    !from.place.definition?.library &&
    !!from.place.definition &&
    !reaches(model, (it) => it.kind === "fromThrowing", true)
  );
}

/** As many of the first claims as a codec can say, and the rest. */
function declare(
  claims: readonly Claim[],
  scope: Scope,
): { base: Model | undefined; rest: readonly Claim[] } {
  const known: Fact[][] = [];
  for (const claim of claims) {
    const facts = factsOf(claim, scope);
    if (!facts) break;
    known.push(facts);
  }
  for (let count = known.length; count > 0; count--) {
    const facts = known.slice(0, count);
    // A test of truthiness has no effect, so it may as well follow the test of the type.
    const truthy = claims.filter(
      (_, index) => facts[index]?.length === 1 && facts[index][0]?.kind === "truthy",
    );
    const whole = modelOfFacts(facts.flat());
    const base =
      whole ??
      (truthy.length > 0
        ? modelOfFacts(
            facts.filter((_, index) => !truthy.some((it) => it === claims[index])).flat(),
          )
        : undefined);
    if (base) return { base, rest: [...(whole ? [] : truthy), ...claims.slice(count)] };
  }
  return { base: undefined, rest: claims };
}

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

function refine(names: InputNames, path: Path, claims: readonly Claim[], item: Model): Model {
  const { from } = names;
  const nodes = claims.map((it) => it.node);
  const mentions = nodes.flatMap((it) => names.mentionsIn(it)).map((it) => it.node);
  const name = names.nameFor(path, nodes, mentions);
  const renamed = new Map(mentions.map((it) => [it, name]));
  const parents = mentions.map((it) => from.script.parent(it));
  const isLength = (it: t.Node | undefined): boolean =>
    it?.type === "MemberExpression" && from.script.slice(it).endsWith(".length");
  const hasLength = (it: t.Node): boolean =>
    it.type === "MemberExpression" &&
    mentions.includes(it.object) &&
    acceptsOnly(item, true, "string", "array");
  const whole = resolved(item);
  const isUnknown = whole?.kind === "primitive" && whole.name === "json";
  const typed = keepsType(item) || (isWrapper(innermost(item), "array") && parents.every(isLength));
  const isAny =
    from.script.typescript &&
    (typed
      ? names.loose && parents.some((it) => it?.type === "CallExpression")
      : names.loose || !isUnknown);
  const operand = (node: t.Node): Code => {
    const code = names.carry(node, renamed);
    return node.extra?.parenthesized ? () => ["(", code(), ")"] : code;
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
      if (operator) return () => [left(), ` ${operator} `, right()];
    }
    if (holds && mentions.includes(node) && acceptsOnly(item, true, "string")) {
      return () => `${name} !== ${literal(from.draft.style, "")}`;
    }
    const code = names.carry(node, renamed);
    const simple =
      /^(Identifier|(Call|Member)Expression)$/.test(node.type) ||
      (holds && (node.type === "BinaryExpression" || claims.length === 1));
    return () => [holds ? "" : "!", simple ? code() : ["(", code(), ")"]];
  });
  const body = (): Doc =>
    group(
      indent(
        join(
          [" &&", line],
          parts.map((it) => it()),
        ),
      ),
    );
  const model: Model = {
    kind: "refine",
    item: isUnknown ? wrap("evenIfAbsent", item) : item,
    code: () => names.callback(name, isAny, body()),
  };
  return running(model, () =>
    Math.max(...nodes.map((it) => conductOfCode(from, it, { without: mentions }))),
  );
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

/** The function that makes the user's error from the value that failed. */
function errorOf(
  names: InputNames,
  path: Path,
  { node, condition }: Refusal,
  isFirst: boolean,
): Code {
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
      /^(String|JSON\.stringify)$/.test(script.slice(parent.callee));
    return isShown || /^(TemplateLiteral|UnaryExpression)$/.test(parent?.type ?? "");
  };
  const wasUnknown =
    isFirst && !names.loose && nodes.every((it) => script.parent(it)?.type !== "MemberExpression");
  const isAny = script.typescript && !wasUnknown && !nodes.every(takesAnything);
  const code = names.carry(node, renamed);
  if (name !== undefined) personal.add(node);
  return () => names.callback(name, isAny, arrowBody(names.from, node, code()));
}

const personal = new WeakSet<t.Node>();

/** Whether an error tells of the value that failed, so that it cannot stand for another's. */
export function namesItsValue(error: t.Node): boolean {
  return personal.has(error);
}

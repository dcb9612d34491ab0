import type * as t from "@babel/types";
import {
  descendants,
  keyOf,
  rangeOf,
  usesReceiver,
} from "../../../../src/languages/javascript/syntax.ts";
import { isTypeKeyword } from "../../../../src/languages/javascript/type-annotations.ts";
import { isOnlyOfObjects, rejects } from "../../../../src/model/acceptance.ts";
import {
  pipe,
  primitive,
  wrap,
  type ComputedModel,
  type Model,
} from "../../../../src/model/model.ts";
import { asMember, objectOf } from "../../../../src/model/values.ts";
import {
  factsOf,
  leadingFacts,
  split,
  type Claim,
  type Fact,
  type Scope,
} from "../../../../src/read/javascript/claims.ts";
import { declaredTypes } from "../../../../src/read/javascript/declared-types.ts";
import { modelOfFacts } from "../../../../src/read/javascript/facts.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import type { Thrown } from "../../../../src/read/javascript/throws.ts";
import { effectsOfCallback } from "../effects.ts";
import { giveUp, type InputNames } from "./input.ts";
import { errorOf, isSealed, showsOnly } from "./own-errors.ts";
import { refine } from "./refinement.ts";
import type { Step } from "./steps.ts";

/** A guard as one step for each part of the input that it tests in turn. */
export function stepsOfGuard(names: InputNames, guard: Claim, refusal: Thrown): Step[] {
  const groups: { path: Path; claims: Claim[] }[] = [];
  // With one error for all, nothing shows in which order the plain tests of an object's keys are made.
  const commutes = (path: Path, claim: Claim): boolean =>
    factsOf(claim, scopeOf(names, path))?.every((it) => !/every|either/.test(it.kind)) === true;
  const claims = split(guard, true);
  const object = claims[0] && objectBehindChain(names, claims[0], refusal);
  for (const claim of claims) {
    const path = testedPath(names, claim.node);
    const index = groups.findLastIndex((it) => samePath(it.path, path));
    const joins = groups
      .slice(index + 1)
      .every(
        (it) =>
          samePath(it.path.slice(0, -1), path.slice(0, -1)) &&
          it.path.length === path.length &&
          commutes(path, claim) &&
          it.claims.every((other) => commutes(it.path, other)),
      );
    if (index !== -1 && joins) groups[index]?.claims.push(claim);
    else groups.push({ path, claims: [claim] });
  }
  const steps = groups.map((it) => ({
    ...stepOf(names, it.path, it.claims, refusal),
    code: it.claims[0]?.node,
  }));
  return object ? [object, ...steps] : steps;
}

/** `typeof json?.id === "string"` says that `json` is an object, as nothing else has such a key. */
function objectBehindChain(names: InputNames, claim: Claim, refusal: Thrown): Step | undefined {
  const { script } = names.from;
  const chain = descendants(claim.node).find((it) => it.type === "OptionalMemberExpression");
  const [path, key] = chain?.optional ? [names.pathOf(chain.object), keyOf(chain)] : [];
  if (!chain || !path || key === undefined || names.pathOf(chain)) return undefined;
  const facts = factsOf(claim, {
    ...scopeOf(names, path),
    isSubject: (it) => it === chain,
    isPresence: () => false,
  });
  const model = facts && modelOfFacts(facts);
  const needsKey =
    facts?.some((it) => it.kind === "truthy") || (!!model && rejects(model, "undefined"));
  const block = script.parent(script.enclosingStatement(chain));
  if (!needsKey || !isOnlyOfObjects(key) || block?.type !== "BlockStatement") return undefined;
  const item = wrap("unchanged", objectOf([]));
  const test: Model = { kind: "withError", item, ...errorOf(names, path, refusal, true) };
  names.objects.push({ path, range: { start: rangeOf(chain).start, end: rangeOf(block).end } });
  return { kind: "check", path, apply: (before) => pipe(before, test) };
}

function testedPath(names: InputNames, node: t.Node): Path {
  const mentions = names.mentionsIn(node);
  // `json?.id` tests a key, which a test of the whole would hide.
  const readsOn = (it: t.Node | undefined): boolean =>
    it?.type === "OptionalMemberExpression" &&
    names.from.script.parent(it)?.type === "UnaryExpression";
  if (mentions.some((it) => readsOn(names.from.script.parent(it.node)))) giveUp();
  const [first, ...rest] = mentions.map((it) => it.path);
  return (
    presenceOf(names, node) ??
    (first
      ? rest.every((it) => samePath(it, first))
        ? first
        : giveUp()
      : (names.entry?.path ?? giveUp()))
  );
}

export function scopeOf(names: InputNames, path: Path): Scope {
  const is = (other: Path | undefined): boolean => other !== undefined && samePath(other, path);
  return {
    origins: names.from.origins,
    script: names.from.script,
    isSubject: (node) => is(names.pathOf(node)),
    listAt: (node) => names.listAt(node),
    isPresence: (node) => is(presenceOf(names, node)),
  };
}

/** `refine` with a type guard that takes any value, which gives the codec's value its type. */
function guardOf({ from, subject }: InputNames, callee: t.Node): ComputedModel | undefined {
  const found = from.origins.functionOf(from.script, callee);
  const [parameter, second] = found?.fn.params ?? [];
  const type =
    found?.fn.returnType?.type === "TSTypeAnnotation" && found.fn.returnType.typeAnnotation;
  if (
    !found ||
    !type ||
    type.type !== "TSTypePredicate" ||
    !type.typeAnnotation ||
    type.asserts ||
    second ||
    usesReceiver(found.fn)
  )
    return undefined;
  const takesAnything =
    parameter?.type === "Identifier" &&
    isTypeKeyword(found.script, parameter.typeAnnotation, "unknown", "any");
  if (
    !takesAnything ||
    !from.canHoist(callee.type === "MemberExpression" ? callee.object : callee, subject.fn)
  )
    return undefined;
  const code = [from.code(callee)];
  declaredTypes.set(code, { script: found.script, node: type.typeAnnotation.typeAnnotation });
  return {
    kind: "refine",
    item: primitive("json"),
    code,
    isTyped: true,
    bound: modelOfFacts(leadingFacts(callee, from)),
    effects: effectsOfCallback(from, callee),
  };
}

function stepOf(
  names: InputNames,
  path: Path,
  claims: readonly Claim[],
  refusal: Thrown,
  keepsGuards = false,
): Step {
  const scope = {
    ...scopeOf(names, path),
    keepsGuards,
    guardOf: (it: t.Node) => guardOf(names, it),
  };
  const { base, rest } = declare(claims, scope);
  const refusesUndefined =
    !base &&
    rest
      .slice(0, 1)
      .some((it) =>
        factsOf(it, scope)?.some(({ kind }) => kind === "notUndefined" || kind === "truthy"),
      );
  const usesIn = claims.some((it) => presenceOf(names, it.node));
  if (rest.some((it) => presenceOf(names, it.node))) giveUp();
  const guarded = (item: Model, isFirst: boolean): Model => {
    return { kind: "withError", item: asMember(item), ...errorOf(names, path, refusal, isFirst) };
  };
  const refined = (item: Model, tests = rest): Model =>
    tests.length > 0 ? refine(names, path, tests, item, refusesUndefined) : item;
  // A type guard among the tests is run by itself, so that it gives the value its type.
  const typeGuards = (base ? [] : rest).map(({ node, holds }) =>
    holds &&
    node.type === "CallExpression" &&
    node.arguments.length === 1 &&
    node.arguments.every(scope.isSubject)
      ? guardOf(names, node.callee)
      : undefined,
  );
  const at = typeGuards.findIndex(Boolean);
  const alone = (): Model => {
    const typeGuard = typeGuards[at];
    if (!typeGuard) return refined(base ?? primitive("json"));
    const item = refined(primitive("json"), rest.slice(0, at));
    return refined({ ...typeGuard, item }, rest.slice(at + 1));
  };
  const owner = path.slice(0, -1);
  // Code that is read once for each call or key has one place, and an error of its own each time.
  if (path.length > 0 && !names.from.place.call && showsOnly(names, owner, refusal)) {
    const ownerError = errorOf(names, owner, refusal, false);
    const apply = (before: Model | undefined): Model => pipe(before, asMember(alone()));
    return { kind: "check", path, usesIn, ownerError, apply };
  }
  return {
    kind: "check",
    path,
    usesIn,
    narrowing: () => stepOf(names, path, claims, refusal, true),
    apply(before) {
      if (base || !before) return pipe(before, guarded(alone(), !before));
      // The earlier tests' failures have to keep their own errors under this one.
      if (!isSealed(names, before)) giveUp();
      return guarded(
        refined(
          before.kind === "withError" && before.errorAt === rangeOf(refusal.node).start
            ? before.item
            : before,
        ),
        false,
      );
    },
  };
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
    // A test of truthiness may as well follow that of the type, but a type guard may count on it.
    const truthy = (facts.flat().some((it) => it.kind === "passes") ? [] : claims).filter(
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

export function presenceOf(names: InputNames, node: t.Node): Path | undefined {
  if (node.type !== "BinaryExpression" || node.operator !== "in") return undefined;
  const [owner, key] = [names.pathOf(node.right), names.stepOf(node.left)];
  return owner && key !== undefined ? [...owner, key] : undefined;
}

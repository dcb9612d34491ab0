// A value that is decoded only if a test of the same part passes.
import type * as t from "@babel/types";
import { isLiteralData, returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import type { Binding } from "../../../../src/languages/javascript/script.ts";
import {
  isUndefined,
  keyOf,
  literalOf,
  statementsOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { isOnlyOfObjects } from "../../../../src/model/acceptance.ts";
import { pipe, primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { factsOf, split, type Claim } from "../../../../src/read/javascript/claims.ts";
import { keepsType, modelOfFacts } from "../../../../src/read/javascript/facts.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import { assignmentIn, returnOf, soleResult } from "../../../../src/read/javascript/statements.ts";
import { neverReturns } from "../../../../src/read/javascript/throws.ts";
import { cast } from "../callbacks.ts";
import { absenceOf, orElse } from "./absence.ts";
import { presenceOf, scopeOf } from "./conditions.ts";
import type { Flow } from "./flow.ts";
import { giveUp, InputNames } from "./input.ts";
import { readingOf } from "./reading.ts";
import { refine } from "./refinement.ts";
import type { Value } from "./steps.ts";
import { valueOf } from "./values.ts";

/** The parts of `test ? consequent : alternate`. */
type Choice = Pick<t.ConditionalExpression, "test" | "consequent" | "alternate">;

/** Undefined for a choice of any other kind. */
export function chosen(flow: Flow, choice: Choice): Value | undefined {
  const { test, consequent, alternate } = choice;
  const refused = [consequent, alternate].find((it) => neverReturns(flow.names.from, it));
  if (refused) {
    flow.guard({ node: test, holds: refused === alternate }, { node: refused });
    return valueOf(flow, refused === alternate ? consequent : alternate);
  }
  const found = byAbsence(flow, choice) ?? byTest(flow, choice);
  if (!found) return undefined;
  const apply = (before: Model | undefined): Model => pipe(before, found.model);
  return {
    kind: "result",
    step: flow.push({ kind: "result", path: found.path, apply, code: test }),
  };
}

function byAbsence(
  flow: Flow,
  { test, consequent, alternate }: Choice,
): { path: Path; model: Model } | undefined {
  const absence = absenceOf(flow.names, test);
  if (!absence) return undefined;
  const { path, when } = absence;
  const [fallback, present] = when ? [consequent, alternate] : [alternate, consequent];
  return { path, model: orElse(flow.names, absence, fallback, flow.branch(path).giving(present)) };
}

function byTest(
  flow: Flow,
  { test, consequent, alternate }: Choice,
): { path: Path; model: Model } | undefined {
  const { names } = flow;
  const isConstant = (it: t.Node): boolean => isUndefined(it) || literalOf(it) !== undefined;
  const holds = isConstant(alternate);
  const [present, fallback] = holds ? [consequent, alternate] : [alternate, consequent];
  const [path, ...others] = [test, present]
    .flatMap((it) => names.mentionsIn(it))
    .map((it) => it.path);
  const claim = { node: test, holds };
  if (!isConstant(fallback) || !path || names.mentionsIn(test).length === 0) return undefined;
  if (!others.every((it) => samePath(it, path))) return undefined;
  // Any other code may count on the type that the test gave the part.
  const isPart = present.type !== "TSAsExpression" && !!names.pathOf(present);
  const facts = isPart ? factsOf(claim, scopeOf(names, path)) : undefined;
  const known = facts && modelOfFacts(facts);
  if (known ? !keepsType(known) : !readingOf(names.from, present)) return undefined;
  const item = known ?? flow.branch(path).giving(present);
  return { path, model: when(names, path, claim, item, fallback) };
}

function when(names: InputNames, path: Path, claim: Claim, item: Model, fallback: t.Node): Model {
  if (!isUndefined(fallback) && literalOf(fallback) === undefined) giveUp();
  const { code, effects } = refine(names, path, split(claim, true), primitive("json"), false);
  return {
    kind: "when",
    item,
    code,
    effects,
    ...(!isUndefined(fallback) && { fallback: names.from.code(fallback) }),
  };
}

/** The value of a variable that an `if` on one part of the input assigns to. `statements` return that value. */
export function assignedIf(
  flow: Flow,
  [, choice]: readonly t.Statement[],
  { binding, statements }: { binding: Binding; statements: readonly t.Statement[] },
): { binding: Binding; value: Value } {
  const { names, root } = flow;
  const { from, script } = names;
  const [first, last] = statements;
  if (first?.type !== "IfStatement" || choice?.type !== "IfStatement") giveUp();
  if (returnedBy(choice).some((it) => !it || !neverReturns(from, it))) giveUp();
  const asChoice = (): Value => {
    const consequent = (!first.alternate && soleResult(statementsOf(first.consequent))) || giveUp();
    if (!readingOf(from, consequent) && absenceOf(names, first.test)) giveUp();
    const alternate = (last && soleResult([last])) ?? giveUp();
    return chosen(flow, { test: first.test, consequent, alternate }) ?? giveUp();
  };
  const asBranch = (): Value => {
    const { test, consequent, alternate } = first;
    const present = presenceOf(names, test);
    const path = present ?? names.mentionsIn(test)[0]?.path ?? giveUp();
    if (path.length <= root.length) giveUp();
    const ifPresent = (): Model => {
      const absent =
        soleResult(alternate ? statementsOf(alternate) : statements.slice(1)) ?? giveUp();
      const item = flow.branch(path).run(statementsOf(consequent), false);
      const value = isLiteralData(absent) ? from.code(absent) : giveUp();
      return { kind: "withDefault", item, value, literal: literalOf(absent) };
    };
    // A test of truthiness gives the part no type that the branch could count on.
    const ifTruthy = (): Model => {
      const fallback = (last && soleResult([last])) ?? giveUp();
      return when(
        names,
        path,
        { node: test, holds: true },
        flow.branch(path).run(statementsOf(consequent), false),
        fallback,
      );
    };
    const isTruthy = !alternate && !!names.pathOf(test);
    const item = present
      ? ifPresent()
      : isTruthy
        ? ifTruthy()
        : flow.branch(path).run(statements, false);
    const type = binding.identifier.typeAnnotation;
    const model =
      type && !from.types.fits(item, { script, node: type }) ? cast(from, item, type) : item;
    const apply = (before: Model | undefined): Model =>
      before && present ? giveUp() : pipe(before, model);
    return {
      kind: "result",
      step: flow.push({ kind: "result", path, apply, usesIn: !!present, code: test }),
    };
  };
  return { binding, value: flow.firstOf(asChoice, asBranch) };
}

/** Takes `if (json.a !== undefined) { ...; result.a = value; }` into the object that a variable holds. False for any other. */
export function addsOptionalKey(flow: Flow, node: t.IfStatement): boolean {
  const { names, results, root } = flow;
  const statements = statementsOf(node.consequent);
  const assignment = assignmentIn(statements.at(-1));
  if (!assignment) return false;
  const { left, right } = assignment;
  if (left.type !== "MemberExpression" || node.alternate) return false;
  const [binding, name] = [names.from.script.binding(left.object), keyOf(left)];
  const record = binding && results.get(binding);
  const [absence, present] = [absenceOf(names, node.test), presenceOf(names, node.test)];
  const path = present ?? (absence && !absence.when && !absence.null ? absence.path : root);
  if (!binding || record?.kind !== "record" || name === undefined || samePath(path, root))
    return false;
  if (
    !isOnlyOfObjects(name) ||
    record.entries.some((it) => it.name === name) ||
    returnedBy(node).length > 0
  )
    return false;
  const item = flow.branch(path).run([...statements.slice(0, -1), returnOf(right)], false);
  const entry = { name, value: ifDefined(flow, path, item, !!present), node };
  results.set(binding, { kind: "record", entries: [...record.entries, entry] });
  return true;
}

/** The value of a member that is left out where its part is undefined, or with `usesIn` only where its key is absent. */
export function ifDefined(flow: Flow, path: Path, item: Model, usesIn = false): Value {
  const model = wrap(usesIn ? "optional" : "ifDefined", item);
  const apply = (before: Model | undefined): Model => (before ? giveUp() : model);
  return { kind: "result", step: flow.push({ kind: "result", path, apply, usesIn, omits: true }) };
}

// A value that is decoded only if a test of the same part passes.
import type * as t from "@babel/types";
import { returnedBy } from "../../../../src/languages/javascript/evaluation.ts";
import type { Binding } from "../../../../src/languages/javascript/script.ts";
import {
  isUndefined,
  keyOf,
  literalOf,
  statementsOf,
} from "../../../../src/languages/javascript/syntax.ts";
import { isOnlyOfObjects } from "../../../../src/model/acceptance.ts";
import { pipe, primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { factsOf, split } from "../../../../src/read/javascript/claims.ts";
import { keepsType, modelOfFacts } from "../../../../src/read/javascript/facts.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import { assignmentIn, returnOf } from "../../../../src/read/javascript/statements.ts";
import { absenceOf, orElse } from "./absence.ts";
import { scopeOf } from "./conditions.ts";
import type { Flow } from "./flow.ts";
import { giveUp } from "./input.ts";
import { readingOf } from "./reading.ts";
import { refine } from "./refinement.ts";
import type { Value } from "./steps.ts";

/** The parts of `test ? consequent : alternate`. */
type Choice = Pick<t.ConditionalExpression, "test" | "consequent" | "alternate">;

/** Undefined for a choice of any other kind. */
export function chosen(flow: Flow, choice: Choice): Value | undefined {
  const found = byAbsence(flow, choice) ?? byTest(flow, choice);
  if (!found) return undefined;
  const apply = (before: Model | undefined): Model => pipe(before, found.model);
  return { kind: "result", step: flow.push({ kind: "result", path: found.path, apply }) };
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
  const { code, effects } = refine(names, path, split(claim, true), primitive("json"), false);
  const value = isUndefined(fallback) ? {} : { fallback: names.from.code(fallback) };
  return { path, model: { kind: "when", item, code, effects, ...value } };
}

/** The variable and the value of `let x; if (test) { x = value; }`, where nothing else assigns to it. */
export function assignedIf(
  flow: Flow,
  [declaration, choice]: readonly t.Statement[],
): { binding: Binding; value: Value } | undefined {
  const { from } = flow.names;
  const [only, second] =
    declaration?.type === "VariableDeclaration" ? declaration.declarations : [];
  const binding = from.script.binding(only?.id);
  if (!binding || only?.init || second || choice?.type !== "IfStatement") return undefined;
  const [statement, extra] = choice.alternate ? [] : statementsOf(choice.consequent);
  const assignment = !extra && assignmentIn(statement);
  if (
    !assignment ||
    from.script.binding(assignment.left) !== binding ||
    binding.writes.length !== 1 ||
    !readingOf(from, assignment.right)
  )
    return undefined;
  const alternate: t.Identifier = { type: "Identifier", name: "undefined" };
  const value = chosen(flow, { test: choice.test, consequent: assignment.right, alternate });
  return { binding, value: value ?? giveUp() };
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
  const absence = absenceOf(names, node.test);
  if (!binding || record?.kind !== "record" || !absence || name === undefined) return false;
  if (
    absence.when ||
    absence.null ||
    samePath(absence.path, root) ||
    !isOnlyOfObjects(name) ||
    record.entries.some((it) => it.name === name) ||
    returnedBy(node).length > 0
  )
    return false;
  const item = flow.branch(absence.path).run([...statements.slice(0, -1), returnOf(right)], false);
  const entry = { name, value: ifDefined(flow, absence.path, item), node };
  results.set(binding, { kind: "record", entries: [...record.entries, entry] });
  return true;
}

/** The value of a member that is left out where its part is undefined. */
export function ifDefined(flow: Flow, path: Path, item: Model): Value {
  const apply = (before: Model | undefined): Model => (before ? giveUp() : wrap("ifDefined", item));
  return { kind: "result", step: flow.push({ kind: "result", path, apply, omits: true }) };
}

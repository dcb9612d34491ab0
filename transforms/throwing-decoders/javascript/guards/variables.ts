// What the variables of a function hold: a part of the input, a result, or a constant of its own.
import type * as t from "@babel/types";
import { globalName } from "../../../../src/languages/javascript/effects.ts";
import { freeBindings, onlyThrows } from "../../../../src/languages/javascript/evaluation.ts";
import { Script } from "../../../../src/languages/javascript/script.ts";
import {
  descendants,
  encloses,
  isPlainFunction,
  keyOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { hasTypeKeyword } from "../../../../src/languages/javascript/type-annotations.ts";
import { reference, type Model } from "../../../../src/model/model.ts";
import { asMember, givesInput } from "../../../../src/model/values.ts";
import { split, type Claim } from "../../../../src/read/javascript/claims.ts";
import { stringsOf } from "../../../../src/read/javascript/constants.ts";
import { resultTypeOf } from "../../../../src/read/javascript/functions.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import type { Thrown } from "../../../../src/read/javascript/throws.ts";
import { Translator } from "../translator.ts";
import { Flow } from "./flow.ts";
import { anyItem, giveUp, InputNames } from "./input.ts";
import { errorOf, isSealed } from "./own-errors.ts";
import { refine } from "./refinement.ts";
import type { Value } from "./steps.ts";
import { valueOf } from "./values.ts";

export function declareVariable(flow: Flow, { id, init }: t.VariableDeclarator): void {
  const { names } = flow;
  const { script, from } = names;
  if (!init) giveUp();
  if (absorbs(names, id, init)) return;
  const annotation = "typeAnnotation" in id ? id.typeAnnotation : undefined;
  const result = resultTypeOf(names.subject.fn);
  const isResult =
    !!annotation &&
    !!result &&
    script.slice(annotation).replace(/^:\s*/, "") === script.slice(result);
  names.loose ||= !!annotation && !isResult && !hasTypeKeyword(script, annotation, "unknown");
  const binding = script.binding(id);
  const uses = binding ? script.references(binding) : [];
  const part = init.type === "LogicalExpression" && uses.length > 1 && names.pathOf(init.left);
  if (part && init.operator !== "&&" && part.length > flow.root.length && isTested(script, uses)) {
    flow.reach(part);
    return alias(flow, id, names.withDefault(part, { operator: init.operator, value: init.right }));
  }
  // TypeScript narrows a part by a name for its test, which a codec's value would not do.
  if (
    script.typescript &&
    isTested(script, uses) &&
    split({ node: init, holds: true }, true).some((it) => isNarrowing(from, it.node))
  )
    giveUp();
  const value = valueOf(flow, init);
  const inner = withoutCasts(value);
  if (inner.kind === "input") return alias(flow, id, inner.path);
  const last = flow.steps.at(-1);
  if (inner.kind === "result" && inner.step === last && givesInput(last.apply(undefined))) {
    flow.steps[flow.steps.length - 1] = { ...last, kind: "check" };
    return alias(flow, id, last.path);
  }
  if (!binding?.constant || (annotation && !isResult)) giveUp();
  flow.results.set(binding, value);
}

function withoutCasts(value: Value): Value {
  return value.kind === "cast" ? withoutCasts(value.value) : value;
}

/** Whether some of these names stand in the test of an `if`, or among the arguments of a statement's call. */
function isTested(script: Script, uses: readonly t.Node[]): boolean {
  return uses.some((use) => {
    const statement = script.enclosingStatement(use);
    return statement.type === "IfStatement"
      ? encloses(statement.test, use)
      : statement.type === "ExpressionStatement";
  });
}

/** Whether TypeScript may learn the type of something from a test. */
function isNarrowing(from: Translator, test: t.Node): boolean {
  if (test.type === "LogicalExpression")
    return [test.left, test.right].some((it) => isNarrowing(from, it));
  if (test.type === "BinaryExpression") return /^([!=]=|in)/.test(test.operator);
  if (test.type === "UnaryExpression") return isNarrowing(from, test.argument);
  if (test.type !== "CallExpression") return false;
  const declared = from.origins.functionOf(from.script, test.callee)?.fn.returnType;
  const isGuard =
    declared?.type === "TSTypeAnnotation" && declared.typeAnnotation.type === "TSTypePredicate";
  return isGuard || globalName(from.script, test.callee) === "Array.isArray";
}

/** Notes that a variable, or those of a pattern, hold a part. */
export function alias(flow: Flow, id: t.Node, path: Path): void {
  const { names } = flow;
  if (id.type === "AssignmentPattern")
    return alias(flow, id.left, names.withDefault(path, { operator: "=", value: id.right }));
  if (id.type === "ArrayPattern" && flow.isChecked(path, "array")) {
    for (const [index, item] of id.elements.entries())
      if (item && !names.bind(item, [...path, String(index)])) giveUp();
    return;
  }
  if (id.type !== "ObjectPattern") return names.bind(id, path) ? undefined : giveUp();
  for (const property of id.properties) {
    if (property.type === "RestElement" && property.argument.type === "Identifier") {
      if (
        flow.others ||
        !samePath(path, flow.root) ||
        id.properties.length === 1 ||
        !names.script.binding(property.argument)?.constant
      )
        giveUp();
      const keys = id.properties.flatMap((it) => (it.type === "ObjectProperty" && keyOf(it)) || []);
      flow.others = { id: property.argument, keys };
      continue;
    }
    const key = property.type === "ObjectProperty" ? keyOf(property) : undefined;
    if (property.type !== "ObjectProperty" || key === undefined || key in Object.prototype)
      giveUp();
    flow.reach([...path, key]);
    alias(flow, property.value, [...path, key]);
  }
}

/** Takes in a local list of keys, or a local function that only throws. Each is read where it is used. */
export function absorbs(names: InputNames, id: t.Node | null | undefined, value: t.Node): boolean {
  const binding = names.script.binding(id);
  const isAbsorbed =
    !!binding?.constant &&
    (isPlainFunction(value) ? onlyThrows(value) : !!stringsOf(names.script, binding.identifier));
  if (isAbsorbed) names.absorbed.set(binding, withoutTypes(value));
  return isAbsorbed;
}

/** Takes in a guard that tests only the latest result, as a check of that. False for any other. */
export function checkResult(flow: Flow, claim: Claim, refusal: Thrown): boolean {
  const { names, steps, results } = flow;
  const { from, script } = names;
  const last = steps.at(-1);
  const binding = [...freeBindings(script, claim.node)].find((it) => {
    const value = results.get(it);
    return value?.kind === "result" && value.step === last;
  });
  if (!binding || !last || last.omits || names.mentionsIn(claim.node).length > 0) return false;
  const claims = split(claim, true);
  const narrows = ({ node }: Claim): boolean =>
    node.type === "BinaryExpression" && /^[!=]=/.test(node.operator)
      ? descendants(node).some(
          (it) => script.binding(it) === binding && script.parent(it)?.type !== "MemberExpression",
        )
      : node.type === "Identifier" || isNarrowing(from, node);
  if (script.typescript && claims.some(narrows)) giveUp();
  const own = names.forItem(undefined);
  [own.aliases, own.loose] = [new Map([[binding, [anyItem]]]), false];
  if (own.mentionsIn(claim.node).some((it) => it.path.length > 1)) giveUp();
  const test = refine(own, [anyItem], claims, reference(""), false);
  const error = errorOf(names, last.path, refusal, false);
  const apply = (before: Model | undefined): Model => {
    const item = last.apply(before);
    return isSealed(names, item)
      ? { kind: "withError", item: asMember({ ...test, item }), ...error }
      : giveUp();
  };
  const step = { ...last, computes: false, apply };
  steps[steps.length - 1] = step;
  results.set(binding, { kind: "result", step });
  return true;
}

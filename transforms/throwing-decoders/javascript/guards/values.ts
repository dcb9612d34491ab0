import type * as t from "@babel/types";
import {
  areEvaluatedFirst,
  isLiteralData,
} from "../../../../src/languages/javascript/evaluation.ts";
import {
  descendants,
  encloses,
  isUndefined,
  keyOf,
  literalOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { referenceName } from "../../../../src/languages/javascript/type-annotations.ts";
import { isWrapper } from "../../../../src/model/acceptance.ts";
import { pipe, primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { givesInput } from "../../../../src/model/values.ts";
import { isEnumMember } from "../../../../src/read/javascript/constants.ts";
import { samePath, type Path } from "../../../../src/read/javascript/paths.ts";
import { arePlainKeys } from "../../../../src/read/javascript/statements.ts";
import { constantOf, converted, parameterName } from "../callbacks.ts";
import { canBeReused } from "../sharing.ts";
import { absenceOf } from "./absence.ts";
import { chosen, ifDefined } from "./choices.ts";
import { afterTypeTest, collected, collectionAt, requireArray } from "./collections.ts";
import { computed } from "./computation.ts";
import type { Flow } from "./flow.ts";
import { giveUp, type InputNames } from "./input.ts";
import { keyedCall } from "./keyed-calls.ts";
import { hasDeclaredResult } from "./literals.ts";
import { isSealed } from "./own-errors.ts";
import { itemsOf, mappingOf, readingOf, type Reading } from "./reading.ts";
import { stepsOf, type Entry, type Value } from "./steps.ts";

/** A decoder that an expression runs on a part of the input. */
export function decodingOf(flow: Flow, node: t.Node): { path: Path; model: Model } | undefined {
  const { names } = flow;
  const { from } = names;
  const reading = readingOf(from, node);
  const owner = reading && partAt(flow, reading.application.input);
  if (!owner) return undefined;
  const { key } = reading.application;
  const model = hoisted(flow, reading);
  return { path: key ? [...owner, names.stepOf(key) ?? giveUp()] : owner, model };
}

/** The model of a decoder that can be built once, before any input is seen. */
function hoisted({ names }: Flow, { application, operands, model }: Reading): Model {
  const { from } = names;
  const helper = from.catalogue.use(from.script, application.callee)?.definition;
  if (application.formatter || (helper && !canBeReused(helper))) giveUp();
  return operands.every((it) => from.canHoist(it, names.subject.fn)) ? model : giveUp();
}

/** The part of the input that an expression is, as in `record(json.address).city` with its check. */
function partAt(flow: Flow, node: t.Node): Path | undefined {
  const known = flow.names.pathOf(node);
  if (known || node.type !== "MemberExpression" || node.computed) return known;
  const [inner, key] = [decodingOf(flow, node.object), keyOf(node)];
  if (!inner || key === undefined) return undefined;
  if (!givesInput(inner.model) || key in Object.prototype) giveUp();
  flow.push({ kind: "check", path: inner.path, apply: (before) => pipe(before, inner.model) });
  return [...inner.path, key];
}

/** What an expression gives. Its steps are added to the flow in the order in which they run. */
export function valueOf(flow: Flow, node: t.Node): Value {
  const { names } = flow;
  const { from, subject } = names;
  const result = (path: Path, apply: (before: Model | undefined) => Model): Value => ({
    kind: "result",
    step: flow.push({ kind: "result", path, apply }),
  });
  const constant = constantOf(from, node, !hasDeclaredResult(from, subject.fn));
  if (constant)
    return { kind: "constant", model: constant, literal: literalOf(withoutTypes(node)) };
  if (node.type === "TSAsExpression" || node.type === "TSTypeAssertion") {
    const isConst = referenceName(node.typeAnnotation) === "const";
    return isConst
      ? giveUp()
      : { kind: "cast", value: valueOf(flow, node.expression), type: node.typeAnnotation };
  }
  const path = node === withoutTypes(node) ? names.pathOf(node) : giveUp();
  if (path) {
    flow.reach(path);
    return { kind: "input", path };
  }
  const held = flow.takeResult(from.script.binding(node));
  if (held) return held;
  const isMember = isEnumMember(from, node, from.script.topStatement(node));
  const named = isMember && node.type === "MemberExpression" ? node.object : node;

  if (named.type === "Identifier" && (isUndefined(named) || from.canHoist(named, subject.fn))) {
    return {
      kind: "constant",
      model: { kind: "constant", value: from.code(node) },
      literal: undefined,
    };
  }
  const keyed = keyedValueOf(flow, node);
  if (keyed) return keyed;
  const decoding = decodingOf(flow, node);
  if (decoding) return result(decoding.path, (before) => after(names, before, decoding.model));
  const reading = readingOf(from, node);
  const given = reading?.application.key ? undefined : reading?.application.input;
  if (
    reading &&
    given?.type === "LogicalExpression" &&
    given.operator !== "&&" &&
    names.pathOf(given.left) &&
    isLiteralData(given.right)
  ) {
    const part = names.pathOf(given.left) ?? giveUp();
    const filled = converted(wrap("evenIfAbsent", primitive("json")), "value", [
      `value ${given.operator} `,
      from.code(given.right),
    ]);
    const model = pipe({ ...filled, neverNone: false }, hoisted(flow, reading));
    return result(part, (before) => pipe(before, model));
  }
  if (node.type === "ObjectExpression") return { kind: "record", entries: entriesOf(flow, node) };

  const made = node.type === "ConditionalExpression" ? chosen(flow, node) : collected(flow, node);
  if (made) return made;
  const mapping = mappingOf(from, node);
  const items = mapping && names.pathOf(mapping.items);
  if (items && from.canHoist(mapping.callback, subject.fn)) {
    requireArray(flow, mapping.items);
    const model = itemsOf(from, mapping.callback, true);
    return result(items, (before) => afterTypeTest(names, before, model));
  }
  const { path: source, apply, computes } = computed(flow, node);
  return {
    kind: "result",
    step: flow.push({
      kind: "result",
      path: source,
      apply,
      computes,
      code: computes ? node : undefined,
    }),
  };
}

/** The value of a call such as `prop(json, "id", number)`, if its helper can be read at the call. */
export function keyedValueOf(flow: Flow, node: t.Node): Value | undefined {
  const { from } = flow.names;
  const application = from.catalogue.applicationOf(from.script, node);
  const owner = application && flow.names.pathOf(application.input);
  return (
    owner &&
    flow.firstOf(
      () => (hoisted(flow, readingOf(from, node) ?? giveUp()), keyedCall(flow, owner, application)),
      () => undefined,
    )
  );
}

/** A decoder after the checks of its part. A test that the key is there can be said around it. */
function after(names: InputNames, checks: Model | undefined, model: Model): Model {
  const isPresence =
    checks?.kind === "withError" &&
    isWrapper(checks.item, "required") &&
    checks.item.item.kind === "primitive";
  return isPresence && isSealed(names, model)
    ? { ...checks, item: wrap("required", model) }
    : pipe(checks, model);
}

function entriesOf(flow: Flow, { properties }: t.ObjectExpression): Entry[] {
  const entries = properties.map((node): Entry => {
    if (node.type === "SpreadElement") return optionalEntry(flow, node);
    const name = keyOf(node);
    return node.type === "ObjectProperty" && name !== undefined
      ? { name, value: valueOf(flow, node.value), node }
      : giveUp();
  });
  return arePlainKeys(entries) ? entries : giveUp();
}

/** `...(json.a === undefined ? {} : { a: ... })` and `...(json.a !== undefined && { a: ... })`. */
function optionalEntry(flow: Flow, node: t.SpreadElement): Entry {
  const { argument } = node;
  const isAnd = argument.type === "LogicalExpression" && argument.operator === "&&";
  const isChoice = argument.type === "ConditionalExpression";
  const [test, yes, no] = isChoice
    ? [argument.test, argument.consequent, argument.alternate]
    : isAnd
      ? [argument.left, argument.right]
      : giveUp();
  const absence = absenceOf(flow.names, test) ?? giveUp();
  const [present, absent] = absence.when ? [no, yes] : [yes, no];
  const isEmpty = !absent || (absent.type === "ObjectExpression" && absent.properties.length === 0);
  const [only, second] = present?.type === "ObjectExpression" ? present.properties : [];
  if (
    !isEmpty ||
    absence.null ||
    only?.type !== "ObjectProperty" ||
    second ||
    samePath(absence.path, flow.root)
  )
    giveUp();
  const value = ifDefined(flow, absence.path, flow.branch(absence.path).giving(only.value));
  return { name: keyOf(only) ?? giveUp(), value, node };
}

/** Runs the decoders with which a statement starts, as in `new Line(text(json.sku), count(json.n))`. Each entry is one call. */
export function leadingCalls(flow: Flow, tail: readonly t.Node[]): Entry[] {
  const { names, root } = flow;
  const { from } = names;
  const [first] = tail;
  const [only, second] = first?.type === "VariableDeclaration" ? first.declarations : [];
  const expression =
    first?.type === "ReturnStatement"
      ? first.argument
      : first?.type === "ExpressionStatement"
        ? first.expression
        : !second && only?.init;
  if (!expression) return [];
  const runs = (it: t.Node): boolean =>
    !!from.catalogue.applicationOf(from.script, mappingOf(from, it)?.items ?? it);
  const isCall = (it: t.Node): boolean =>
    runs(it) ||
    (it.type === "ConditionalExpression" &&
      [it.consequent, it.alternate].flatMap((branch) => descendants(branch)).some(runs)) ||
    !!collectionAt(from, it) ||
    !!mappingOf(from, it);
  const calls = descendants(expression, (it) => !isCall(it)).filter(isCall);
  const others = names
    .mentionsIn(expression)
    .filter(({ node }) => !calls.some((it) => encloses(it, node)));
  // A read of a key below the first may throw, and would then do so after a decoder that came later.
  if (
    !areEvaluatedFirst(from.script, expression, calls) ||
    (calls.length > 0 && others.some((it) => it.path.length > root.length + 1))
  )
    giveUp();
  return calls.map((node) => {
    const value = valueOf(flow, node);
    const parent = from.script.parent(node);
    const key =
      (parent?.type === "ObjectProperty" && keyOf(parent)) ||
      (stepsOf(value)[0]?.path.at(-1) ?? (parent?.type === "SpreadElement" ? "base" : undefined));
    return {
      name: parameterName(
        key,
        tail.map((it) => (it === first ? expression : it)),
        calls,
      ),
      value,
      node,
    };
  });
}

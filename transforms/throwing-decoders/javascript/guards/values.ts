import type * as t from "@babel/types";
import { areEvaluatedFirst } from "../../../../src/languages/javascript/evaluation.ts";
import {
  descendants,
  isUndefined,
  keyOf,
  literalOf,
  withoutTypes,
} from "../../../../src/languages/javascript/syntax.ts";
import { primitive, wrap, type Model } from "../../../../src/model/model.ts";
import { resolved } from "../../../../src/model/properties.ts";
import { arrowBody, constantOf, isSomething, mapped, parameterName } from "../callbacks.ts";
import { conductOfCode, running } from "../conduct.ts";
import { givesInput, isWrapper, pipe } from "../shapes.ts";
import { absenceOf, orElse } from "./absence.ts";
import { isSealed } from "./conditions.ts";
import { keepsType } from "./facts.ts";
import type { Flow } from "./flow.ts";
import { giveUp, samePath, type Path } from "./input.ts";
import { dependsOnContext, hasDeclaredResult, leavesOf } from "./literals.ts";
import { itemsOf, mappingOf, readingOf } from "./reading.ts";
import type { Entry, Value } from "./steps.ts";

/** A decoder that an expression runs on a part of the input. */
export function decodingOf(flow: Flow, node: t.Node): { path: Path; model: Model } | undefined {
  const { names } = flow;
  const { from } = names;
  const reading = readingOf(from, node);
  const owner = reading && partAt(flow, reading.application.input);
  if (!owner) return undefined;
  const { key } = reading.application;
  if (!reading.operands.every((it) => from.canHoist(it, names.subject.fn))) giveUp();
  return { path: key ? [...owner, names.stepOf(key) ?? giveUp()] : owner, model: reading.model };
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
    const isConst = from.script.slice(node.typeAnnotation) === "const";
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
  if (node.type === "Identifier" && (isUndefined(node) || from.canHoist(node, subject.fn))) {
    return {
      kind: "constant",
      model: { kind: "constant", value: from.code(node) },
      literal: undefined,
    };
  }
  const decoding = decodingOf(flow, node);
  if (decoding) return result(decoding.path, (before) => pipe(before, decoding.model));
  if (node.type === "ObjectExpression") return { kind: "record", entries: entriesOf(flow, node) };

  const absence = node.type === "ConditionalExpression" && absenceOf(names, node.test);
  if (absence) {
    const [fallback, present] = absence.when
      ? [node.consequent, node.alternate]
      : [node.alternate, node.consequent];
    const model = orElse(names, absence, fallback, flow.branch(absence.path).giving(present));
    return result(absence.path, (before) => pipe(before, model));
  }
  const mapping = mappingOf(from, node);
  const items = mapping && names.pathOf(mapping.items);
  if (items && flow.isChecked(items, "array") && from.canHoist(mapping.callback, subject.fn)) {
    const model = itemsOf(from, mapping.callback, true);
    return result(items, (before) => {
      const isBare =
        before?.kind === "withError" &&
        isWrapper(before.item, "array") &&
        !keepsType(before.item.item) &&
        before.item.item.kind === "primitive";
      return isBare && isSealed(names, model) ? { ...before, item: model } : pipe(before, model);
    });
  }
  const { path: source, apply } = computed(flow, node);
  return result(source, apply);
}

function entriesOf(flow: Flow, { properties }: t.ObjectExpression): Entry[] {
  const entries = properties.map((node): Entry => {
    if (node.type === "SpreadElement") return optionalEntry(flow, node);
    const name = keyOf(node);
    return node.type === "ObjectProperty" && name !== undefined
      ? { name, value: valueOf(flow, node.value), node }
      : giveUp();
  });
  // An object's members run in the order of its keys, in which numbers come first.
  const isPlain = entries.every(({ name }) => name !== "__proto__" && !/^\d+$/.test(name));
  return isPlain && new Set(entries.map((it) => it.name)).size === entries.length
    ? entries
    : giveUp();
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
  const model = wrap("ifDefined", flow.branch(absence.path).giving(only.value));
  const apply = (before: Model | undefined): Model => (before ? giveUp() : model);
  const step = flow.push({ kind: "result", path: absence.path, apply, omits: true });
  return { name: keyOf(only) ?? giveUp(), value: { kind: "result", step }, node };
}

/** The user's computation on one decoded value, or on one part of the input. */
function computed(
  flow: Flow,
  node: t.Node,
): { path: Path; apply: (before: Model | undefined) => Model } {
  const { names } = flow;
  const { from } = names;
  const isDecoding = (it: t.Node): boolean => {
    const application = from.round.catalogue.applicationOf(
      from.script,
      mappingOf(from, it)?.items ?? it,
    );
    return !!application && !!names.pathOf(application.input) && !!readingOf(from, it);
  };
  const [call, other] = descendants(node, (it) => !isDecoding(it)).filter(isDecoding);
  if (other || (call && !areEvaluatedFirst(from.script, node, [call]))) giveUp();
  const decoding = call && decodingOf(flow, call);
  const mentions = call ? [] : names.mentionsIn(node);
  const path = decoding?.path ?? mentions[0]?.path ?? giveUp();
  if (!mentions.every((it) => samePath(it.path, path))) giveUp();
  const replaced = call ? [call] : mentions.map((it) => it.node);
  const [first = node] = replaced;
  // A part that is read only now and then must be safe to read always.
  if (
    !call &&
    path.length > flow.root.length &&
    !flow.isChecked(path.slice(0, -1), "object", "array") &&
    !areEvaluatedFirst(from.script, node, [first])
  )
    giveUp();
  const name = call
    ? parameterName(path.at(-1), [node], replaced)
    : names.nameFor(path, [node], replaced);
  flow.typing.imprecise ||=
    hasDeclaredResult(from, names.subject.fn) && leavesOf(node).some(dependsOnContext);
  const body = names.carry(node, new Map(replaced.map((it) => [it, name])));
  const apply = (before: Model | undefined): Model => {
    const item = decoding
      ? pipe(before, decoding.model)
      : (before ?? wrap("evenIfAbsent", primitive("json")));
    if (!call && from.script.typescript && (names.loose || (before && !keepsType(item)))) giveUp();
    const projected = projection(item, node, first);
    if (projected) return projected;
    if (!call && !before && node.type === "CallExpression") {
      // Nothing has checked the value, so the call is what does, and what it throws is the failure.
      const guard = () => names.callback(name, false, body());
      return running({ kind: "fromGuard", code: guard }, () => conductOfCode(from, node));
    }
    const isCall =
      node.type === "CallExpression" && node.arguments.length === 1 && node.arguments[0] === first;
    const callee =
      isCall && node.callee.type === "Identifier" && !node.typeParameters ? node.callee : undefined;
    const isNamed =
      callee && !from.isDecoder(callee) && !from.round.catalogue.use(from.script, callee);
    if (isNamed && from.canHoist(callee, names.subject.fn)) return mapped(from, item, callee);
    const code = () => names.callback(name, false, arrowBody(from, node, body()));
    return running({ kind: "map", item, code, neverNone: isSomething(node) }, () =>
      conductOfCode(from, node, { without: replaced }),
    );
  };
  return { path, apply };
}

/** `record({ a: record({ b: string }) })(json).a.b` only reads a nested key. */
function projection(model: Model, node: t.Node, whole: t.Node): Model | undefined {
  if (node === whole) return model;
  const owner = node.type === "MemberExpression" && projection(model, node.object, whole);
  const object = owner && (owner.kind === "at" ? owner.item : owner);
  if (!object || object.kind !== "object" || object.anyInput || object.loose) return undefined;
  const [only, second] = object.members;
  if (
    !only?.key ||
    second ||
    only.name !== keyOf(node) ||
    isWrapper(resolved(only.model), "ifDefined")
  )
    return undefined;
  return {
    kind: "at",
    path: [...(owner.kind === "at" ? owner.path : []), only.key],
    item: only.model,
  };
}

import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { call } from "../../../src/languages/javascript/compose.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import {
  isFunction,
  isPlainFunction,
  keyOf,
  usesReceiver,
} from "../../../src/languages/javascript/syntax.ts";
import { deferredTarget, wrap, type Deferred, type Model } from "../../../src/model/model.ts";
import { Effects, effectsOf, hasEffects, mayThrow, withEffects } from "./effects.ts";
import { describe, type Use } from "./definition.ts";
import { givesFunction } from "./function-values.ts";
import { readFunction } from "./guards/function.ts";
import { literalForm, readsWholeRecord } from "./libraries/json-decoder.ts";
import type { Library, Rows } from "./libraries/library.ts";
import { Operands } from "./libraries/operands.ts";
import { isGivenIndex } from "./parameters.ts";
import { neverGives } from "./shapes.ts";
import { cast } from "./spelled-out.ts";
import type { Translator } from "./translator.ts";
import { typeArgumentsAt } from "./types.ts";

/** The model of an expression that is used as a decoder, by `library` if by any. */
export function readDecoder(from: Translator, node: t.Node, library?: Library): Model {
  const { catalogue } = from.round;
  const { script } = from;
  if (!from.isDecoder(node)) return ordinary(from, node, library);
  if (node.type === "CallExpression") {
    const { callee, arguments: args } = node;
    const use = catalogue.use(script, callee);
    if (use) return referenceTo(from, use, node);
    const member = catalogue.member(script, callee);
    const [list, second] = args;
    if (list?.type === "SpreadElement" && !second && member?.library.spreading?.has(member.name))
      return fromTable(from, member.library, "spreading", member.name, node, [list.argument]);
    if (member) return fromTable(from, member.library, "combinators", member.name, node, args);
    const owner = catalogue.libraryOf(script, node);
    if (!owner || callee.type !== "MemberExpression") refuse(from, node, "is not understood");
    return fromTable(from, owner, "methods", keyOf(callee) ?? "", node, [callee.object, ...args]);
  }
  const use = catalogue.use(script, node);
  if (use) return referenceTo(from, use);
  const member = catalogue.member(script, node);
  if (member) return fromTable(from, member.library, "decoders", member.name, node, []);
  const pure = withEffects<Model>(
    { kind: "fromThrowing", code: () => "", neverNone: !!library?.thrower },
    () => Effects.pure,
  );
  const impure = from.round.decisions.impure.has(script.binding(node)?.identifier ?? node);
  return {
    kind: "reference",
    code: () => script.slice(node),
    target: deferredTarget(() => (impure ? undefined : pure)),
  };
}

function fromTable(
  from: Translator,
  library: Library,
  table: "decoders" | "combinators" | "methods" | "spreading",
  name: string,
  site: t.Node,
  args: readonly t.Node[],
): Model {
  from.round.decisions.assertEnabled(library, from.script, site);
  const rows: Rows | undefined = library[table];
  const operands = new Operands(from, library, site, args);
  const model = (rows?.get(name) ?? (() => operands.refuse()))(operands);
  const [type, second] = site.type === "CallExpression" ? (site.typeParameters?.params ?? []) : [];
  if (!type) return model;
  // These take the type of their value. A type argument of any other means something else.
  const isValueType = !second && /^(fields|fieldsAuto)$/.test(name);
  return isValueType ? cast(from, model, type) : operands.refuse("has type arguments");
}

export function referenceTo(from: Translator, use: Use, site?: t.CallExpression): Model {
  const { round, script, buffer } = from;
  const { definition } = use;
  const waits = from.place.eager && round.order.mustWait(from.place.definition, script, use);
  const inner = waits ? from.deferred() : from;
  const args = site?.arguments ?? [];
  if (args.some((it) => it.type === "SpreadElement")) refuse(from, use.node, "is given a spread");
  const given = definition.parameters.flatMap((parameter): Deferred[] => {
    const { id, index, decodes } = parameter;
    const arg = args[index];
    if (!arg || !decodes) return arg ? [inner.code(arg)] : [];
    const model = inner.decoder(arg, definition.library);
    const fn = isPlainFunction(arg) ? arg : round.catalogue.survey.functionOf(script, arg)?.fn;
    const takesOne = fn
      ? fn.params.length <= 1 && fn.params[0]?.type !== "RestElement"
      : from.isDecoder(arg) || !isGivenIndex(definition.script, parameter);
    if (!takesOne || readsWholeRecord(model)) {
      round.decisions.leave(
        definition,
        `it is given ${describe(arg, script.text)}, which may be more than a decoder of one value`,
      );
    }
    const mayVanish = !!definition.library?.thrower && !neverGives(model, "undefined");
    if (hasEffects(model) || mayThrow(model, true) || mayVanish) round.decisions.addImpure(id);
    return [() => printModel(model, buffer)];
  });
  const types = site && typeArgumentsAt(from, site, definition);
  const code = (): Doc => {
    const name = round.refer(from, use);
    const called = definition.kind === "factory" || definition.parameters.length > 0;
    return called
      ? call(
          buffer.style,
          [name, types ? types() : ""],
          given.map((it) => it()),
        )
      : name;
  };
  const model: Model = {
    kind: "reference",
    code,
    target: deferredTarget(() => round.modelOf(definition)),
  };
  return waits ? wrap("lazy", model) : model;
}

/** A function that is no definition: one that is written in place, or one that stays as it is. */
function ordinary(from: Translator, node: t.Node, library: Library | undefined): Model {
  const { catalogue } = from.round;
  const { script } = from;
  const form = library?.literalForms && literalForm(new Operands(from, library, node, []), node);
  if (form) return form;
  if (library?.thrower) refuse(from, node, "is a decoder that stays");
  if (isPlainFunction(node) && node.params.length <= 1 && !node.async && !node.generator) {
    const [id] = node.params;
    const selfNamed =
      node.type !== "ArrowFunctionExpression" &&
      !!node.id &&
      script.slice(node.body).includes(node.id.name);
    const plain = !selfNamed && !usesReceiver(node) && !node.typeParameters;
    if (plain && (!id || id.type === "Identifier"))
      return readFunction(from, { fn: node, input: id, loose: false });
  }
  const left = catalogue.anyUse(script, node)?.definition;
  const isFunctionValue = left
    ? !from.round.decisions.unwrappable.has(left)
    : givesFunction(catalogue.survey, script, node);
  if (library?.literalForms && !isFunctionValue)
    refuse(from, node, "is not known to be a function");
  const model: Model = {
    kind: "fromGuard",
    code: isFunction(node) ? from.callback(node) : from.code(node),
  };
  return withEffects(model, () => (left ? Effects.impure : effectsOf(from, node)));
}

function refuse(from: Translator, node: t.Node, problem: string): never {
  throw new Unsupported(`${describe(node, from.script.text)} ${problem}`);
}

import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { type Located, type Script } from "../../../src/languages/javascript/script.ts";
import {
  evaluatedWith,
  isFunction,
  isPlainFunction,
  keyOf,
  rangeOf,
  usesReceiver,
  withoutTypes,
} from "../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";
import { isWrapper } from "../../../src/model/acceptance.ts";
import { Code } from "../../../src/model/code.ts";
import { reference, wrap, type Model } from "../../../src/model/model.ts";
import { neverGives, objectOf } from "../../../src/model/values.ts";
import { declaredTypes } from "../../../src/read/javascript/declared-types.ts";
import { namesItself } from "../../../src/read/javascript/functions.ts";
import { cast } from "./callbacks.ts";
import { UnreadableDecoder } from "./causes.ts";
import { describe, type Use } from "./definition.ts";
import { effectsOfCallback, hasEffects, mayThrow } from "./effects.ts";
import { wouldCapture, type Evaluated } from "./evaluation.ts";
import { readFunction } from "./guards/function.ts";
import { isCalled } from "./hoisting.ts";
import { instantiated, parameterReference, targetFor } from "./instances.ts";
import { namingShape } from "./kept-shapes.ts";
import { givesFunction, isOnlyCalled, readsWholeRecord } from "./libraries/json-decoder.ts";
import { noCounterpart, rowOf, type Library } from "./libraries/library.ts";
import { decoderOrOpaque } from "./libraries/opaque.ts";
import { Operands } from "./libraries/operands.ts";
import { isGivenIndex } from "./parameters.ts";
import type { Translator } from "./translator.ts";
import { decodedType, isTypedByDeclaration, typeArgumentsAt } from "./types.ts";

/** How many calls of the project's own combinators may lie inside one another. */
const DEEPEST_EVALUATION = 8;

/** The model of an expression that is used as a decoder, by `library` if by any. */
export function readDecoder(from: Translator, node: t.Node, library?: Library): Model {
  const { catalogue } = from.round;
  const { script } = from;
  if (!from.isDecoder(node)) return ordinary(from, node, library);
  if (node.type === "TaggedTemplateExpression") refuse(from, node, "has no exact counterpart");
  if (node.type === "TSAsExpression") {
    const inner = from.decoder(withoutTypes(node), library);
    // TypeScript narrows a `Decoder`, but neither a `Codec` nor what was first cast to `unknown`.
    const isDecoder =
      /^(map|andThen|oneOf|allOf)$/.test(inner.kind) || isWrapper(inner, "withoutUndefined");
    const type = from.code(decodedType(node.typeAnnotation) ?? node.typeAnnotation);
    const viaUnknown = !isDecoder || node.expression !== withoutTypes(node);
    return { kind: "cast", item: inner, type, viaUnknown };
  }
  if (node.type === "CallExpression") {
    const { callee, arguments: args } = node;
    const evaluated = catalogue.evaluated(script, node, from.place.call?.environment);
    if (evaluated) return fromEvaluation(from, node, evaluated);
    const use = catalogue.use(script, callee);
    if (use) return referenceTo(from, use, node);
    const member = catalogue.member(script, callee);
    const [list, second] = args;
    if (
      list?.type === "SpreadElement" &&
      !second &&
      member &&
      rowOf(member.library.spreading, member.name)
    )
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
  // A parameter that takes a codec.
  const pure: Model = {
    kind: "fromThrowing",
    code: "",
    neverNone: !!library?.runners,
    effects: "pure",
  };
  const id = script.binding(node)?.identifier ?? node;
  const impure = !!catalogue.carrierOf(script, node) || from.round.decisions.impure.has(id);
  return parameterReference(id, script.slice(node), impure ? {} : { model: pure });
}

/** What cannot be read this way is read next round as a call of an ordinary function. */
function fromEvaluation(outer: Translator, site: t.Node, evaluated: Evaluated): Model {
  const { round } = outer;
  const { library, node, member, through } = evaluated;
  // A test's stub may take the place of the function, or a comment may ask to leave it alone.
  const isOffLimits = (it: Located): boolean =>
    (it.script !== outer.script && round.planner.users.index.isReplaceable(it.script)) ||
    round.planner.isIgnored(it.script, it.script.topStatement(it.node));
  const from = outer.inside(site, evaluated);
  const model = attempt(() => {
    if (
      (from.place.call?.depth ?? 0) > DEEPEST_EVALUATION ||
      through.some(isOffLimits) ||
      wouldCapture(evaluated)
    )
      outer.refuseToMove(site);
    return member
      ? fromTable(
          from,
          library,
          "combinators",
          member.name,
          node,
          evaluated.operands.map((it) => it.node),
        )
      : from.decoder(node, library);
  });
  if (!(model instanceof Unsupported)) return model;
  if (
    outer.place.call &&
    !(outer.isHome && contains(rangeOf(outer.place.call.site.node), rangeOf(site)))
  )
    throw model;
  round.catalogue.pin(site);
  round.decisions.changed = true;
  return reference("");
}

function fromTable(
  from: Translator,
  library: Library,
  table: "decoders" | "combinators" | "methods" | "spreading",
  name: string,
  site: t.Node,
  args: readonly t.Node[],
): Model {
  const operands: Operands = new Operands(from, library, site, args);
  const made = (rowOf(library[table], name) ?? noCounterpart)(operands);
  const model = operands.shapeName === undefined ? made : namingShape(made, operands.shapeName);
  const [type, second] = site.type === "CallExpression" ? (site.typeParameters?.params ?? []) : [];
  if (!type) return model;
  const isValueType = !second && library.typedByArgument?.includes(name);
  if (!isValueType) operands.refuse("has type arguments");
  const isPlain = model.kind === "literal" && type.type === "TSLiteralType";
  return isPlain || isTypedByDeclaration(from, site, model) ? model : cast(from, model, type);
}

export function referenceTo(from: Translator, use: Use, site?: t.CallExpression): Model {
  const { round, script } = from;
  const { definition } = use;
  const waits = from.place.eager && round.order.mustWait(from.place.definition, script, use);
  const inner = waits ? from.deferred() : from;
  const args = site?.arguments ?? [];
  if (args.some((it) => it.type === "SpreadElement")) refuse(from, use.node, "is given a spread");
  const varies = (it: t.Node): boolean =>
    round.catalogue.actsWhenBuilt(script, it) ||
    (!!round.catalogue.ownerOf(script, it) && !script.binding(it)?.constant);
  if (waits && site && evaluatedWith(site).some(varies))
    refuse(from, site, "would have to be called later than it is now");
  const models = new Map<t.Node, Model>();
  const given = definition.parameters.flatMap(({ id, index, decodes }): Code[] => {
    const arg = args[index];
    if (!arg || !decodes) return arg ? [inner.code(arg)] : [];
    const { library } = definition;
    const model = library ? decoderOrOpaque(inner, library, arg) : inner.decoder(arg);
    if (!takesOneValue(from, arg, definition.script, id) || readsWholeRecord(model)) {
      const reason = `it is given ${describe(arg, script.text)}, which may be more than a decoder of one value`;
      // As an ordinary function, it still loses the library's code that is in it.
      if (library) round.decisions.dismiss(definition);
      else round.decisions.leave(definition, reason);
    }
    noteArgument(from, library, id, model);
    models.set(id, model);
    return [Code.codec(model)];
  });
  const types = site && typeArgumentsAt(from, site, definition);
  round.consult(from.place.definition, definition);
  const name = from.link(use);
  const code = isCalled(definition) ? Code.call([name, types ?? ""], given) : name;
  const target = round.targetOf(definition);
  const generic =
    models.size > 0 && round.catalogue.symbols.hasLibraryUser && round.modelOf(definition);
  const model = reference(code, generic ? targetFor(instantiated(generic, models)) : target);
  const declared = declaredTypes.get(target);
  if (declared) declaredTypes.set(model.target, declared);
  return waits ? wrap("lazy", model) : model;
}

/** Whether an argument does the same as a codec, which is given no index, as it did in a parameter of a function in `home`. */
export function takesOneValue(
  from: Translator,
  argument: t.Node,
  home: Script,
  id: t.Identifier,
): boolean {
  const fn = isPlainFunction(argument)
    ? argument
    : from.origins.functionOf(from.script, argument)?.fn;
  return fn
    ? fn.params.length <= 1 && fn.params[0]?.type !== "RestElement"
    : from.isDecoder(argument) || !isGivenIndex(home, { id, decodes: true });
}

/** Notes a codec that a parameter or a variable holds, as the code that uses it has to suit them all. */
export function noteArgument(
  { round }: Translator,
  library: Library | undefined,
  id: t.Node,
  model: Model,
): void {
  const mayVanish = !!library?.runners && !neverGives(model, "undefined");
  if (hasEffects(model) || mayThrow(model, true) || mayVanish) round.decisions.addImpure(id);
}

/** A function that is no definition: one that is written in place, or one that stays as it is. */
function ordinary(from: Translator, node: t.Node, library: Library | undefined): Model {
  const { catalogue } = from.round;
  const { script } = from;
  const form = library?.literalForms?.(new Operands(from, library, node, []));
  if (form) return form;
  if (library?.members && node.type === "ObjectExpression" && node === from.place.definition?.value)
    return objectOf(library.members(new Operands(from, library, node, [node])));
  if (library?.runners) throw new UnreadableDecoder(from.script, node);
  if (isPlainFunction(node) && node.params.length <= 1 && !node.async && !node.generator) {
    const [id] = node.params;

    const plain = !namesItself(script, node) && !usesReceiver(node) && !node.typeParameters;
    if (plain && (!id || id.type === "Identifier"))
      return readFunction(from, { fn: node, input: id, loose: false });
  }
  const left = catalogue.anyUse(script, node)?.definition;
  const isFunctionValue = left
    ? left.value.type !== "ObjectExpression" && !from.round.decisions.unwrappable.has(left)
    : givesFunction(catalogue.symbols, script, node) || isOnlyCalled(catalogue, script, node);
  if (library?.literalForms && !isFunctionValue)
    refuse(from, node, "is not known to be a function");
  const code = isFunction(node) ? from.callback(node) : from.code(node);
  return { kind: "fromGuard", code, effects: left ? "impure" : effectsOfCallback(from, node) };
}

function refuse(from: Translator, node: t.Node, problem: string): never {
  throw new Unsupported(`${describe(node, from.script.text)} ${problem}`);
}

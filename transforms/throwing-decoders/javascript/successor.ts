// A definition as the planner is to see it.
import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import { rangeOf, soleExpression } from "../../../src/languages/javascript/syntax.ts";
import { subjectOfName } from "../../../src/languages/javascript/top-level.ts";
import {
  hasTypeKeyword,
  isTypeKeyword,
} from "../../../src/languages/javascript/type-annotations.ts";
import { isWrapper } from "../../../src/model/acceptance.ts";
import { Code } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { capitalize, subjectOf, uncapitalize } from "../../../src/model/naming.ts";
import { formOf, reaches } from "../../../src/model/properties.ts";
import { becomes } from "../../../src/plan/findings.ts";
import { declarationOf } from "../../../src/plan/javascript/declarations.ts";
import {
  throwingAdapter,
  type Definition as Planned,
  type Original,
} from "../../../src/plan/javascript/definition.ts";
import { siteOf } from "../../../src/plan/javascript/planner.ts";
import { givesNothing, resultTypeOf } from "../../../src/read/javascript/functions.ts";
import { ONLY_THROUGH_USERS } from "../wording.ts";
import { readChooser } from "./choosers.ts";
import type { Decisions } from "./decisions.ts";
import { describe, isShape, nameOf, type Definition, type Parameter } from "./definition.ts";
import { readFunction } from "./guards/function.ts";
import { isCalled } from "./hoisting.ts";
import { asLibraryDecoder, decoderOrOpaque } from "./libraries/opaque.ts";
import type { Round } from "./round.ts";
import type { Translator } from "./translator.ts";
import { decodedType, typeArgumentOf } from "./types.ts";

export function readDefinition(from: Translator, definition: Definition): Model {
  const { fn, input, library, id, value } = definition;
  if (fn === undefined)
    return library ? decoderOrOpaque(from, library, value) : from.decoder(value);
  if (library && definition.chooser) return readChooser(from, library, fn, definition.chooser);
  if (input === undefined) return from.decoder(soleExpression(fn) ?? fn, library);
  const declared = input.id.typeAnnotation;
  const types = from.types;
  const openness = declared && types.opennessOf({ script: from.script, node: declared });
  const loose = declared
    ? !openness || openness === "any" || hasTypeKeyword(from.script, declared, "any")
    : !id.typeAnnotation;
  return readFunction(from, { fn, input: input.id, key: input.key?.id, loose, definition });
}

/** The type of the decoded value, where the user wrote it down. */
export function declaredType({ script, id, fn, kind }: Definition): t.Node | undefined {
  const annotation = kind === "factory" ? fn?.returnType : id.typeAnnotation;
  const type =
    (kind === "function" && fn ? resultTypeOf(fn) : undefined) ?? decodedType(annotation);
  if (script.typescript && ((annotation && !type) || (kind === "factory" && id.typeAnnotation))) {
    throw new Unsupported(
      `its type ${describe(annotation ?? id, script.text)} is not that of a decoder`,
    );
  }
  return type;
}

const saysDecoder = /(decoder|codec)$/i;
const verb = /^(as|to|get|assert|validate|check|ensure|expect|require)(Is)?(?=[A-Z])/;
const source = /[fF]rom(Object|Data|Raw|Plain)$/;

/** The codec that takes over from a definition, with its name. Its model and its type are read later. */
export function successorOf(from: Translator, definition: Definition): Planned {
  const { script, round } = from;
  const { statement, id, binding, fn, parameters } = definition;
  const successor: Planned = {
    script,
    statement,
    name: id.name,
    target: { isHelper: definition.role === "helper" },
    role: "Decoder",
    originals: [originalOf(from, definition)],
    parameters: isCalled(definition) ? parameters.map((it) => parameterOf(from, it)) : undefined,
    typeParameters: fn?.typeParameters ? from.code(fn.typeParameters) : undefined,
    isArrow: fn?.type !== "FunctionDeclaration" && !definition.host,
    hasBody: !!definition.chooser && fn?.body.type === "BlockStatement",
  };
  if (definition.host) {
    const [owner, own] = [
      uncapitalize(binding.identifier.name),
      subjectOf(id.name.replace(source, "")),
    ];
    round.planner.name(successor, own.replace(verb, "") || owner, owner + capitalize(id.name));
    return successor;
  }
  if (keepsItsName(round.decisions, definition)) return successor;
  const own =
    isCalled(definition) && subjectOf(id.name) === ""
      ? id.name
      : subjectOfName(script, id.name, binding);
  const subject = subjectOf(own.replace(verb, "").replace(source, "")) || own;
  // The codec of a class that the file names has the first claim to that class's name.
  const isClaimed = [subject, capitalize(subject)].some(
    (name) =>
      uncapitalize(name) === subject &&
      round.catalogue.hasMethodsInClass(name) &&
      script.lookup(statement, name),
  );
  round.planner.name(successor, ...(isClaimed ? [uncapitalize(id.name)] : [subject, own]));
  return successor;
}

/** A name that already says "decoder" is kept, unless something still needs the old function. */
function keepsItsName(decisions: Decisions, definition: Definition): boolean {
  const { script, statement, id, binding, kind, library } = definition;
  if (!script.isTopLevel(binding)) return true;
  const fits = (kind !== "function" && library !== undefined) || saysDecoder.test(id.name);
  // CommonJS may export a function above its declaration, and cannot do that with a constant.
  const isExportedAbove = [...exportsOf(script).named.values()].some(
    (it) =>
      it.statement.type === "ExpressionStatement" &&
      script.binding(it.value) === binding &&
      rangeOf(it.statement).start < rangeOf(statement).start,
  );
  return fits && !isExportedAbove && !decisions.wrapped.has(definition);
}

/** Whether the successor of a hand-written decoder is the same with a wrapper and without. */
export function isReadAlikeWhenWrapped(from: Translator, definition: Definition): boolean {
  const { id, fn, kind } = definition;
  const isBare =
    kind === "function" && fn?.params.length === 1 && fn.params[0]?.type === "Identifier";
  return isBare && !saysDecoder.test(id.name) && !originalOf(from, definition).signature?.length;
}

/** The type to declare a codec with, unless its model says that already. */
export function annotationOf(
  from: Translator,
  definition: Definition,
  model: Model,
): Code | undefined {
  // TypeScript infers no type for a constant that `lazy` names in its own value.
  const isCircular =
    from.round.order.isRecursive(definition) &&
    reaches(model, (it) => isWrapper(it, "lazy"), false);
  const isTyped =
    model.kind === "cast"
      ? model.item.kind !== "constant"
      : "isTyped" in model && model.isTyped && !isCircular;
  const type =
    from.script.typescript &&
    !(isTyped && definition.kind === "function") &&
    (declaredType(definition) ?? typeArgumentOf(from, definition.value, model));
  return type ? from.code(type) : undefined;
}

function parameterOf(from: Translator, { node, id, decodes }: Parameter): Code {
  if (!decodes) return from.code(node);
  const type = from.script.typescript && decodedType(id.typeAnnotation);
  return type ? [id.name, ": ", Code.runtime("Decoder"), "<", from.code(type), ">"] : id.name;
}

function originalOf(from: Translator, definition: Definition): Original {
  const { script, round } = from;
  const { statement, binding, value, kind, fn, input, parameters, library, id } = definition;
  const isWrapped = round.decisions.wrapped.has(definition);
  const isLibrarys =
    kind === "factory" ? !!library?.runners : !round.catalogue.isCallable(script, id);
  const throwing = throwingAdapter(
    library?.inCodec ?? "fromGuard",
    isWrapped ? round.errors.exceptionOf(script, id, id) : undefined,
  );
  const errorFields = library && round.errors.fieldsReadAt(library, script, value);
  const adapter = { ...throwing, contract: { ...throwing.contract, errorFields } };
  const body = fn?.body ?? value;
  const unused = (node: t.Node): Code | undefined =>
    definition.labels?.some((it) => it.id === node && it.id !== input?.key?.id)
      ? ["_", from.verbatim(node)]
      : undefined;
  // The types of a library's own decoder stay the library's.
  const signature =
    (isWrapped || definition.host) && !isLibrarys
      ? from.holes(definition.host ? value : statement, (it) => (it === body ? "" : unused(it)))
      : [];
  return {
    statement: definition.host ? value : statement,
    method: definition.host && nameOf(definition),
    binding,
    value,
    direction: "decode",
    adapter: isLibrarys
      ? { ...adapter, asDecoder: (codec) => asLibraryDecoder(from, library, codec, undefined) }
      : adapter,
    operands: parameters.map((it) => ({ name: it.id.name, isCodec: it.decodes })),
    isStaged: kind === "factory",
    input:
      input && !input.pattern ? { index: input.index, code: inputText(definition) } : undefined,
    givesNothing: !!fn && givesNothing(fn),
    signature: signature.filter((it) => it.code !== ""),
    obstacle: obstacleToRunning(round, definition),
  };
}

/** A decoder in a local constant. It keeps its name, as all its uses are in sight. */
export function localDefinitionAt(from: Translator, node: t.VariableDeclaration): Code | undefined {
  const { script, round } = from;
  const id = node.declarations[0]?.id;
  const definition = id && round.catalogue.use(script, id)?.definition;
  if (definition?.statement !== node || script.isTopLevel(definition.binding)) return undefined;
  const model = round.modelOf(definition);
  const successor = round.successorOf(definition);
  if (!model || !successor) return "";
  const { name } = successor;
  const migrated = becomes(siteOf(script, node), {
    before: name,
    after: name,
    form: formOf(model),
  });
  return Code.noted(declarationOf(successor, model), migrated);
}

/** Whether the type of its input lets no key be read without a cast. */
export function hasNoKeys({ input, script }: Definition): boolean {
  return isTypeKeyword(script, input?.id.typeAnnotation, "unknown", "object");
}

function inputText(definition: Definition): string {
  const { input } = definition;
  const name = input?.id.name ?? "";
  if (!input?.key) return name;

  return `${hasNoKeys(definition) ? `(${name} as Record<string, unknown>)` : name}[${input.key.id.name}]`;
}

function obstacleToRunning(round: Round, definition: Definition): string | undefined {
  const { script, id, kind, input, parameters, library } = definition;

  if (kind === "value" && library?.runners?.methods && !isShape(definition)) return undefined;
  if (!round.catalogue.isCallable(script, id) || round.decisions.unwrappable.has(definition))
    return "it is no plain function, so it is run only through the decoders that use it";
  const canBeMadeUp = (it: Parameter): boolean =>
    isTypeKeyword(script, it.id.typeAnnotation, "string");
  const isDisplaced = definition.labels?.some((it) => input && it.index < input.index);
  return isDisplaced || input?.key || kind === "factory" || !parameters.every(canBeMadeUp)
    ? ONLY_THROUGH_USERS
    : undefined;
}

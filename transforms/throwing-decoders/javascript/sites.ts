import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { acts, isInert } from "../../../src/languages/javascript/evaluation.ts";
import { isRequiredName } from "../../../src/languages/javascript/modules/exports.ts";
import { isValueName, placeOf } from "../../../src/languages/javascript/script.ts";
import {
  descendants,
  evaluatedWith,
  isIdentifierName,
  keyOf,
  rangeOf,
  stringOf,
} from "../../../src/languages/javascript/syntax.ts";
import { nameOfFunction } from "../../../src/languages/javascript/top-level.ts";
import { rejects } from "../../../src/model/acceptance.ts";
import { Code } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { readsError } from "../../../src/plan/javascript/branches.ts";
import {
  handlerAround,
  movedCall,
  movedFunction,
  noteUse,
  type Caller,
} from "../../../src/plan/javascript/callers.ts";
import { throwingAdapter } from "../../../src/plan/javascript/definition.ts";
import { isAssertion } from "../../../src/read/javascript/functions.ts";
import { branchAt } from "./branching.ts";
import { parameterName } from "./callbacks.ts";
import { carriedAt } from "./carriers.ts";
import { SharedCause } from "./causes.ts";
import { counterpartAt } from "./counterparts.ts";
import { describe, type Application } from "./definition.ts";
import { errorSiteAt } from "./error-class.ts";
import { readingOf } from "./guards/reading.ts";
import { hostAt } from "./host-sites.ts";
import { keptShapeAt } from "./kept-shapes.ts";
import { readsWholeRecord } from "./libraries/json-decoder.ts";
import { kindOf, type LibraryMember } from "./libraries/library.ts";
import type { LibraryErrors } from "./library-errors.ts";
import { resultReadAt } from "./result-calls.ts";
import { onlyChecking, runnerCallAt, runnerValueAt } from "./runner-calls.ts";
import { hasNoKeys, localDefinitionAt } from "./successor.ts";
import type { Hook, Translator } from "./translator.ts";
import { typeSiteAt } from "./types.ts";

/** The new code for a node that is legacy code itself. Throws `Unsupported` if there can be none. */
export function siteAt(from: Translator, node: t.Node, hook?: Hook): Code | undefined {
  if (from.round.decisions.leftovers.has(node)) return from.verbatim(node, hook);
  const special =
    carriedAt(from, node) ?? resultReadAt(from, node, hook) ?? hostAt(from, node, hook);
  if (special !== undefined) return special;
  switch (node.type) {
    case "VariableDeclaration":
      return localDefinitionAt(from, node);
    case "ObjectExpression":
      return keptShapeAt(from, node);
    case "TaggedTemplateExpression":
      return valueAt(from, node);
    case "TryStatement":
      return branchAt(from, node, hook);
    case "TSTypeReference":
    case "TSExpressionWithTypeArguments":
      return typeSiteAt(from, node);
    case "ThrowStatement":
    case "NewExpression":
    case "BinaryExpression":
      return errorSiteAt(from, node, hook);
    case "CallExpression":
      return (
        errorSiteAt(from, node, hook) ??
        callAt(from, node, hook) ??
        runnerCallAt(from, node, hook) ??
        adapterAt(from, node) ??
        valueAt(from, node)
      );
    case "Identifier":
    case "MemberExpression":
      return isValueName(from.script, node)
        ? (counterpartAt(from, node) ?? runnerValueAt(from, node) ?? valueAt(from, node))
        : undefined;
    default:
      return undefined;
  }
}

/** Whether a call can become one of the runtime's, where it stands. */
export function isMovable(from: Translator, { callee, input, operands }: Application): boolean {
  const { script, round } = from;
  const definition = round.catalogue.use(script, callee)?.definition;
  if (!belongs(from, callee)) return false;
  // TypeScript narrows after a call of the assertion itself, and of nothing that it calls.
  if (definition?.fn && isAssertion(definition.fn)) return false;
  // What followed the input is now evaluated before it.
  return operands
    .filter((it) => rangeOf(it).start > rangeOf(input).start)
    .flatMap((it) => (isInert(input) && isInert(it) ? [] : evaluatedWith(it)))
    .every(
      (it) =>
        (from.isDecoder(it) && !round.catalogue.actsWhenBuilt(script, it)) ||
        !!round.catalogue.member(script, it) ||
        (!acts(it) && it.type !== "MemberExpression" && script.binding(it)?.constant !== false),
    );
}

/** Outside a decoder, a helper only validates an argument, which is none of this transform's business, and a method stays the way in. */
function belongs(from: Translator, decoder: t.Node): boolean {
  const head = decoder.type === "CallExpression" ? decoder.callee : decoder;
  const definition = from.catalogue.use(from.script, head)?.definition;
  return from.place.inCodec || (definition?.role !== "helper" && !definition?.host);
}

function callAt(from: Translator, node: t.CallExpression, hook?: Hook): Code | undefined {
  const direct = from.catalogue.applicationOf(from.script, node);
  if (!direct && !from.place.inCodec) return undefined;
  const reading = direct && !isMovable(from, direct) ? undefined : readingOf(from, node);
  if (!reading || !isMovable(from, reading.application)) return undefined;
  const { application, model } = reading;
  const input = inputOf(from, application, hook);
  const caller = callerAt(from, node, application.callee, model, exceptionAt(from, application));
  return movedCall(caller, input, from.place.inCodec);
}

function callerAt(
  { script }: Translator,
  node: t.Node,
  subject: t.Node,
  model: Model,
  exception: Code | undefined,
): Caller {
  return {
    script,
    node,
    subject,
    model,
    direction: "decode",
    adapter: throwingAdapter("fromGuard", exception),
  };
}

export function inputOf(from: Translator, { callee, input, key }: Application, hook?: Hook): Code {
  const code = from.code(input, hook);
  if (key === undefined) return input.type === "SequenceExpression" ? ["(", code, ")"] : code;
  const owner = from.catalogue.use(from.script, callee)?.definition;
  const needsCast = from.script.typescript && !!owner && hasNoKeys(owner);
  const plain = /^(Identifier|MemberExpression|CallExpression)$/.test(input.type);
  const name = stringOf(key);
  const object = plain ? code : ["(", code, ")"];
  const computed = name === undefined ? from.code(key, hook) : Code.literal(name);
  return [
    needsCast ? ["(", object, " as Record<string, unknown>)"] : object,
    name !== undefined && isIdentifierName(name) ? `.${name}` : ["[", computed, "]"],
  ];
}

/** `C.fromDecoder(x)`, which an earlier run left, once `x` can be read. */
function adapterAt(from: Translator, node: t.CallExpression): Code | undefined {
  const { script, round } = from;
  const {
    callee,
    arguments: [decoder],
  } = node;
  if (
    callee.type !== "MemberExpression" ||
    keyOf(callee) !== "fromDecoder" ||
    !decoder ||
    !from.isDecoder(decoder)
  )
    return undefined;
  const runtime = round.planner.buffers.of(script).imports.existing();
  if (!runtime || script.binding(callee.object) !== script.binding(runtime)) return undefined;
  const model = attempt(() => from.decoder(decoder));
  if (model instanceof Unsupported) return undefined;
  const readsAbsence = round.catalogue.libraryOf(script, decoder)?.readsAbsenceInCodec;
  if (readsAbsence && !rejects(model, "undefined")) return undefined;
  return noteUse({ script, node, subject: decoder }, Code.codec(model));
}

/** A decoder that ordinary code holds as a function. */
function valueAt(from: Translator, node: t.Node): Code | undefined {
  const { script } = from;
  const { catalogue, errors } = from.round;
  if (isRequiredName(script, node)) return undefined;
  const runner = catalogue.runnerOf(script, node);
  const decoder = runner?.callee ?? node;
  const parent = script.parent(node);
  const refuse = (problem: string): never => {
    throw new Unsupported(
      `${describe(parent?.type === "MemberExpression" ? parent : node, script.text)} ${problem}`,
    );
  };
  if (!from.isDecoder(decoder) || parent?.type === "TSTypeQuery") {
    const member = catalogue.member(script, node);
    if (
      !member ||
      (member.name === "" &&
        /^(MemberExpression|TSQualifiedName|VariableDeclarator)$/.test(parent?.type ?? ""))
    )
      return undefined;
    if (staysAlone(errors, member)) return undefined;
    const isAlias = parent?.type === "VariableDeclarator" || parent?.type === "ExportSpecifier";
    return isAlias ? undefined : refuse("is used in a way that has no counterpart");
  }
  const definition = catalogue.use(script, node)?.definition;
  const isCallee = parent?.type === "CallExpression" && parent.callee === node;
  const method =
    parent?.type === "CallExpression" &&
    parent.callee.type === "MemberExpression" &&
    keyOf(parent.callee);
  const isCallback = /^(then|map|flatMap|forEach)$/.test(method || "") && !isCallee;
  if (definition && !catalogue.isCallable(script, node) && isDeclaredAsLibrarys(from, node))
    return keptSilently(from, node);
  const library = catalogue.isCallable(script, node)
    ? undefined
    : catalogue.libraryOf(script, node);
  const taker =
    parent?.type === "CallExpression" && !isCallee && from.origins.of(script, parent.callee);
  if (
    library &&
    !runner &&
    !(definition && library.fromCodec) &&
    taker &&
    taker.kind === "external" &&
    !catalogue.member(script, parent.callee) &&
    method !== "fromDecoder"
  )
    throw new SharedCause(
      `\`${taker.members.at(-1) ?? "default"}\` of \`${taker.specifier}\` needs real decoders of the package \`${library.name}\``,
    );
  // Any other use of a definition keeps its old name, and so its identity.
  if (
    (definition && (!isCallback || (definition.fn && isAssertion(definition.fn)))) ||
    !belongs(from, decoder)
  )
    return undefined;
  if (!runner && !catalogue.isCallable(script, node))
    return keptForReceiver(from, node) ?? refuse(unfollowed(from, node));
  if (parent?.type === "ExportSpecifier") return undefined;
  if (runner && !isCallback && method !== "catching") {
    if (catalogue.libraryOf(script, decoder)?.error.formatters)
      refuse("may be given a formatter, which makes an error of its own");
    if (isCallee) refuse("is called in a way that has no counterpart");
  }
  // Code of an earlier release runs such a decoder this way.
  if (runner && method === "catching" && catalogue.member(script, decoder))
    return from.verbatim(node);
  const plain = from.deferred().decoder(decoder);
  const model: Model = runner?.runner.checksOnly
    ? onlyChecking(from, decoder, plain, runner.runner)
    : plain;
  if (readsWholeRecord(model)) refuse("works only in the library's own `record`");
  if (!from.canHoist(decoder, node)) refuse("is built from values that may change before it runs");
  const unshadowed = ["json", "value", "input"].find((it) => !script.lookup(node, it));
  const name = parameterName(unshadowed, [node]);
  const caller = callerAt(from, node, decoder, model, errors.exceptionOf(script, decoder, node));
  return movedFunction(
    caller,
    name,
    !from.place.inCodec && method !== "then" && (isCallback || !runner),
  );
}

/** What happens to a library's decoder that has to stay one, because its way cannot be followed. */
function unfollowed({ script, catalogue }: Translator, node: t.Node): string {
  const parent = script.parent(node) ?? node;
  const real = `a real decoder of the package \`${catalogue.libraryOf(script, node)?.name}\``;
  switch (parent.type) {
    case "VariableDeclarator":
      return "is not alone in a `const` statement, or is used by code that stays";
    case "ObjectProperty":
    case "ArrayExpression":
      return `is put into an object or a list, whose readers may need ${real}`;
    case "ReturnStatement":
    case "ArrowFunctionExpression":
      return `is the result of a function, whose callers may need ${real}`;
    case "CallExpression":
    case "NewExpression":
      if (parent.callee === node) break;
      return `is given to ${describe(parent.callee, script.text)}, which may need ${real}`;
    case "MemberExpression":
      return `is used in a way that only ${real} allows`;
  }
  return `goes where it cannot be followed, and code there may need ${real}`;
}

/**
 * A decoder that is handed to a function of the project's, which runs it as the library's. That
 * function is the cause, and has the one finding for all that it is given.
 */
function keptForReceiver(from: Translator, node: t.Node): Code | undefined {
  const { script, round } = from;
  const call = script.parent(node);
  const isArgument = call?.type === "CallExpression" && call.callee !== node;
  const definition = isArgument ? round.catalogue.use(script, call.callee)?.definition : undefined;
  if (definition) {
    // A function that has moved keeps such a parameter only for code in it that stays, and has its finding.
    round.modelOf(definition);
    const hasFinding = descendants(definition.value).some((it) => round.opaque.has(it));
    return hasFinding || isDeclaredAsLibrarys(from, node) ? keptSilently(from, node) : undefined;
  }
  const receiver = isArgument
    ? round.catalogue.symbols.everywhere.functionOf(script, call.callee)
    : undefined;
  if (!receiver || !receiver.script.file.editable) return undefined;
  const statement = receiver.script.enclosingStatement(receiver.fn);
  const id = nameOfFunction(receiver.script, receiver.fn);
  const library = round.catalogue.libraryOf(script, node)?.name;
  const reason = `it needs real decoders of the package \`${library}\`, such as the one that ${placeOf(script, node)} gives it`;
  round.decisions.leaveCode(
    receiver.script,
    statement,
    reason,
    typeof id === "string" ? id : id?.name,
  );
  return keptSilently(from, node);
}

/** Code that stays for a cause which has its own finding. */
export function keptSilently(from: Translator, node: t.Node): Code {
  from.round.decisions.leaveCode(from.script, node, undefined);
  return from.verbatim(node);
}

/** Whether an argument goes to a parameter whose type is a library's decoder. That type has a finding while it stays. */
function isDeclaredAsLibrarys({ script, round: { catalogue } }: Translator, node: t.Node): boolean {
  const call = script.parent(node);
  if (call?.type !== "CallExpression") return false;
  const receiver = catalogue.symbols.everywhere.functionOf(script, call.callee);
  const parameter = receiver?.fn.params[call.arguments.findIndex((it) => it === node)];
  const annotation = parameter?.type === "Identifier" ? parameter.typeAnnotation : undefined;
  const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
  if (!receiver?.script.file.editable || type?.type !== "TSTypeReference") return false;
  const member = catalogue.member(receiver.script, type.typeName);
  return member?.library.decoderTypes?.includes(member.name) === true;
}

/** Whether an export of a library is no obstacle to the code around it. */
export function staysAlone(errors: LibraryErrors, member: LibraryMember): boolean {
  const { library, name } = member;
  const [owner = ""] = name.split(".");
  const isClass = kindOf({ library, name: owner }) === "errorClass";
  return (
    (isClass && (errors.keepsClass(library) || errors.portsClass(library))) ||
    kindOf(member) === "utility" ||
    Object.hasOwn(library.error.formatters ?? {}, name)
  );
}

/** What makes the exception of a call, unless no code can look at it. */
export function exceptionAt(from: Translator, application: Application): Code | undefined {
  const { script, round } = from;
  const { node, callee, formatter } = application;
  if (formatter) {
    const member = round.catalogue.member(script, formatter);
    return member?.library.error.formatters?.[member.name] ?? from.code(formatter);
  }
  const handler = handlerAround(script, node);
  const isSeen = handler
    ? readsError(script, handler)
    : !from.place.inCodec || round.errors.isExactFor(script, application);
  return isSeen ? round.errors.exceptionOf(script, callee, node) : undefined;
}

import type { SuryFile } from "../../emit/sury/file.ts";
import {
  failureName,
  failurePattern,
  operationCode,
  typeCode,
  type Operation,
} from "../../emit/sury/operations.ts";
import { readsOnly } from "../../emit/sury/properties.ts";
import { schemaOf } from "../../emit/sury/schema.ts";
import { Unsupported } from "../../findings/unsupported.ts";
import { bindsTighterThanPipe } from "../../languages/rescript/brackets.ts";
import { presumed } from "../../languages/rescript/names.ts";
import type { RuntimeCall } from "../../languages/rescript/runtime-calls.ts";
import { sourceOf } from "../../languages/rescript/source.ts";
import type { Node, NodeOf } from "../../languages/rescript/syntax.ts";
import {
  ancestorsOf,
  enclosing,
  findAll,
  is,
  isPunned,
  unwrap,
} from "../../languages/rescript/tree.ts";
import type { Range } from "../../layout/edit.ts";
import { Code } from "../../model/code.ts";
import type { Model } from "../../model/model.ts";
import { reaches } from "../../model/properties.ts";
import { lambda } from "../../model/rescript-code.ts";
import type { SourceFile } from "../../project/project.ts";
import { argAt, isDecoderName, operand, type CodecReader } from "./codecs.ts";
import type { Handlers } from "./handlers.ts";
import { applicationAt } from "./runtime.ts";

/** New code for one use of the runtime. Uses inside the text that it copies have their own. */
export interface Rewrite {
  readonly range: Range;
  readonly code: Code;
  /** Set where the code is a codec. */
  readonly model?: Model;
}

export interface Setting {
  readonly file: SourceFile;
  readonly reader: CodecReader;
  readonly handlers: Handlers;
  readonly sury: SuryFile;
}

/** The range that a mention of the runtime stands for. */
export function extentOf(mention: Node): Node {
  return is(mention, "identifier") ? applicationAt(mention) : mention;
}

export function rewriteOf(mention: Node, name: string, setting: Setting): Rewrite {
  const { file, reader, sury } = setting;
  if (is(mention, "identifier")) {
    const range = applicationAt(mention);
    const call = reader.runtime.callOf(file, range);
    if (!call) throw new Unsupported(`it calls \`${name}\` in a way that is not understood`);
    return { range, ...valueOf(call, setting) };
  }
  if (is(mention, "typeReference")) {
    const [first] = mention.args;
    const row = is(mention.parent, "typeSpread") ? mention.parent.parent : undefined;
    if (is(row, "polyVariantType") && row.tags.length > 1)
      throw new Unsupported(
        "it joins the runtime's error with others, and Sury's is no polymorphic variant",
      );
    const code = typeCode(name, first ? Code.source(first) : "_", sury);
    const isInside = /^Flat\.(de|en)coder$/.test(name) && is(mention.parent, "parameterType");
    return { range: row ?? mention, code: isInside ? ["(", code, ")"] : code };
  }
  if (is(mention, "typePattern") && name === "error") return { range: mention, code: "_" };
  if (is(mention, "constructorDeclaration") && mention.alias && name === "Exn.ParseFailure") {
    return { range: mention.alias, code: sury.parseFailure };
  }
  if (is(mention, "constructPattern", "construct") && name.startsWith("Exn."))
    return { range: mention, code: exceptionCode(mention, name, setting) };
  throw new Unsupported(`Sury has no counterpart of \`${name}\``);
}

/** A use of a codec that has become a function. */
export function deferredUse(node: Node, { sury }: Setting): Rewrite {
  if (!is(node, "identifier") || isPunned(node))
    throw new Unsupported("its type has a variable, which Sury's type allows in no constant");
  return { range: node, code: operationCode({ name: "defer", args: [Code.source(node)] }, sury) };
}

function exceptionCode(
  node: NodeOf<"constructPattern" | "construct">,
  name: string,
  { file, handlers, sury }: Setting,
): Code {
  const [arg] = node.args;
  const payload = arg ? Code.source(arg) : "_";
  if (name === "Exn.ParseFailure") {
    return [sury.parseFailure, arg ? ["(", payload, ")"] : ""];
  }
  if (is(node, "construct")) handlers.checkRaising(file);
  else handlers.checkCatching(file);
  // A constructor with no argument is a name in an attribute such as `@raises`.
  if (is(node, "construct") && !arg) return failureName;
  if (is(node, "construct")) return operationCode({ name, args: [payload] }, sury);
  if (!arg || is(arg, "anyPattern")) return failurePattern(undefined);
  return failurePattern(is(arg, "variablePattern") ? arg.name.text : payload);
}

/** The names of the parameters of each function that runs a codec or helps to. */
const parameters: Readonly<Record<string, readonly string[]>> = {
  decode: ["schema", "json"],
  decodeFlat: ["schema", "json"],
  decodeOrThrow: ["schema", "json"],
  decodeString: ["schema", "text"],
  encode: ["schema", "value"],
  encodeString: ["schema", "value"],
  parse: ["text"],
  parseOrThrow: ["text"],
  parseOrNone: ["text"],
  explain: ["error"],
  explainWithoutValues: ["error"],
  getOrThrow: ["result"],
  fail: ["message"],
  fromThrowing: ["decode"],
  jsonArray: ["items"],
  jsonObject: ["entries"],
};

function valueOf(call: RuntimeCall, setting: Setting): { code: Code; model?: Model } {
  const { file, reader, sury } = setting;
  const isOpen = (at: number): boolean => (call.args[at]?.kind ?? "placeholder") === "placeholder";
  const names = (parameters[call.name] ?? []).map((it) => sourceOf(file).freeName(it, `${it}_`));
  const open = names.filter((_, at) => isOpen(at));
  const closed = (code: Code): Code =>
    open.length === 0 ? code : lambda(open.length > 1 ? `(${open.join(", ")})` : open.join(), code);
  if (call.name === "fromThrowing" && isOpen(0)) {
    reader.raises = true;
    const model: Model = { kind: "fromThrowing", code: open.join() };
    return { code: closed(schemaOf(model, { file: sury, writes: false })) };
  }
  const model = reader.modelOf(call);
  if (model) {
    setting.handlers.checkCodec(file, call.node);
    const writes = !namesDecoder(call.node);
    const isReader = (it: Model): boolean =>
      !reader.computed.has(it) && readsOnly(it) && "code" in it;
    if (writes && !reaches(model, isReader, false)) checkWritable(model, reader);
    return { model, code: schemaOf(model, { file: sury, writes }) };
  }
  if (call.name === "raw") return { code: operand(argAt(call, 0)) };
  if (call.name === "fixed") return { code: operand(argAt(call, 1)) };
  const operation = operationOf(call, (at) => (isOpen(at) ? names[at] : undefined), setting);
  return { code: closed(operationCode(operation, sury)) };
}

function namesDecoder(node: Node): boolean {
  return ancestorsOf(node).some(
    (it) =>
      is(it, "letBinding") &&
      is(it.pattern, "variablePattern") &&
      isDecoderName(it.pattern.name.text),
  );
}

export function holdsDecoder(model: Model, { decoders }: CodecReader): boolean {
  return reaches(
    model,
    (it) => decoders.has(it),
    false,
    (it) => it.kind === "codec",
  );
}

function checkWritable(model: Model, { computed }: CodecReader): void {
  if (
    reaches(
      model,
      (it) => computed.has(it),
      false,
      (it) => it.kind === "codec",
    )
  )
    throw new Unsupported(
      "the function that lays its value out computes, so Sury could not write it",
    );
}

const reads = /^(field|readField|optionalField|readAt|inline|read)$/;

function raisesFailure(name: string): boolean {
  return name === "decodeOrThrow" || name === "fail" || reads.test(name);
}

function operationOf(
  call: RuntimeCall,
  parameter: (at: number) => string | undefined,
  setting: Setting,
): Operation {
  const { file, reader, handlers } = setting;
  const { name } = call;
  if (raisesFailure(name)) handlers.checkRaising(file);
  const code = (at: number): Code => parameter(at) ?? Code.source(argAt(call, at));
  const pipes = (at: number): boolean =>
    !bindsTighterThanPipe(call.node) &&
    (!!parameter(at) || is(call.args[at], "identifier", "pipe", "fieldAccess"));
  if (parameters[name]?.[0] === "schema") {
    const named = parameter(0);
    const model: Model = named
      ? { kind: "reference", code: named, target: {} }
      : reader.part(call, 0);
    if (!named) handlers.checkCodec(file, argAt(call, 0));
    if (name.startsWith("encode")) {
      checkWritable(model, reader);
      if (holdsDecoder(model, reader))
        throw new Unsupported("it encodes with a codec that is named as a decoder");
    }
    if (name === "decode" || name === "decodeString") handlers.checkResult(call);
    const data = call.args[1];
    const needsType =
      !!data && is(unwrap(data), "record", "construct", "array", "tuple", "list", "switch", "if");
    const isNamed = is(data, "construct") && data.path.modules.length > 0;
    // Sury takes a value of any type, so nothing else may say that this is JSON.
    const isLoose =
      /^decode(Flat|OrThrow)?$/.test(name) &&
      ((needsType && !isNamed) || handlers.copiesSignatures);
    const input = isLoose
      ? ["(", code(1), ": ", typeCode("input", "", setting.sury), ")"]
      : code(1);
    return { name, model, args: [input], pipes: pipes(1), needsType };
  }
  if (reads.test(name)) return readOf(call, setting);
  const inner = call.args[0] && reader.runtime.callOf(file, call.args[0]);
  switch (name) {
    case "getOrThrow":
      if (inner?.name === "serialize")
        return { name: "serializeOrThrow", args: [Code.source(argAt(inner, 0))] };
      return { name, args: [code(0)], pipes: is(call.node, "pipe") };
    case "parse":
      handlers.checkResult(call);
      return { name, args: [code(0)] };
    case "parseOrThrow":
      return { name, args: [code(0)], isWatched: handlers.watchParsing };
    case "Flat.error": {
      const path = call.labelled.get("path");
      return { name, args: [code(0), code(1), ...(path ? [Code.source(path)] : [])] };
    }
    case "fromPair":
      reader.fn(call, 0);
  }
  const count = Math.max(call.args.length, parameters[name]?.length ?? 0);
  if (count === 0 && name !== "jsonNull") argAt(call, 0);
  return { name, args: Array.from({ length: count }, (_, at) => code(at)) };
}

/** A read in a function that is given the JSON itself, in place of a builder. */
function readOf(call: RuntimeCall, { file, reader, sury }: Setting): Operation {
  const { name } = call;
  const input = unwrap(argAt(call, 0));
  const meaning = presumed(reader.runtime.names.resolve(file, input));
  const fn = meaning?.kind === "definition" ? enclosing(meaning.node, "function") : undefined;
  const holder = fn && enclosing(fn, "call");
  const owner = holder && reader.runtime.nameOf(file, holder.callee);
  const isWatched = ancestorsOf(call.node)
    .filter((it) => !fn || it.start > fn.start)
    .some(
      (it) => is(it, "try") || (is(it, "switch") && findAll(it, "exceptionPattern").length > 0),
    );
  const json = operand(input);
  const pipes = !bindsTighterThanPipe(call.node);
  if (name === "inline" || name === "read")
    return { name: "read", model: reader.part(call, 1), args: [json], pipes, isWatched };
  const key = Code.source(argAt(call, 1));
  const item = reader.part(call, 2);
  const model: Model =
    name === "optionalField" ? { kind: "wrapper", name: "optional", item } : item;
  const isLoose = name !== "readAt" && owner?.startsWith("anyObject");
  const object = isLoose ? operationCode({ name: "objectOrEmpty", args: [json] }, sury) : json;
  const path = name === "readAt" ? key : Code.array([key]);
  return { name: "readAt", model, args: [object, path], pipes, isWatched };
}

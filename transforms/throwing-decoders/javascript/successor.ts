import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { startWithComments } from "../../../src/languages/javascript/comments.ts";
import {
  block,
  call,
  declaration,
  runtimeCall,
} from "../../../src/languages/javascript/compose.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import { rangeOf, soleExpression } from "../../../src/languages/javascript/syntax.ts";
import { bracketed } from "../../../src/layout/brackets.ts";
import type { Deferred, Model } from "../../../src/model/model.ts";
import { parameterName } from "./callbacks.ts";
import { describe, type Definition, type Parameter } from "./definition.ts";
import { noteDefinition } from "./findings.ts";
import { readFunction } from "./guards/function.ts";
import { isCalled } from "./hoisting.ts";
import { decodeOrThrow } from "./placing.ts";
import { givesNothing, resultTypeOf } from "./signature.ts";
import type { Translator } from "./translator.ts";
import { decodedType, decoderAnnotation } from "./types.ts";

const { group, hardline, indent, line } = builders;

export function readDefinition(from: Translator, definition: Definition): Model {
  const { fn, input, library, id } = definition;
  if (fn === undefined) return from.decoder(definition.value, library);
  if (input === undefined) return from.decoder(soleExpression(fn) ?? fn, library);
  const declared = input.id.typeAnnotation ? from.script.slice(input.id) : undefined;
  const loose = declared === undefined ? !id.typeAnnotation : /\bany\b/.test(declared);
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

/** Writes a top-level definition's successor in its place, or beside what remains of it. */
export function writeDefinition(from: Translator, definition: Definition, model: Model): void {
  const { buffer, round } = from;
  const { statement } = definition;
  const name = round.nameOf(definition);
  const successor = [round.exportKeyword(definition), successorOf(from, definition, model, name)];
  if (!round.decisions.wrapped.has(definition))
    return buffer.replace(rangeOf(statement), successor);
  const wrapper = wrapperOf(from, definition, name);
  // The codec comes first, as the wrapper uses it. A function's comment stays with the function.
  const start = definition.fn
    ? startWithComments(from.script, statement)
    : rangeOf(statement).start;
  buffer.replace({ start, end: start }, [successor, hardline, hardline]);
  buffer.replace(rangeOf(statement), wrapper);
}

/** A decoder in a local constant. It keeps its name, as all its uses are in sight. */
export function localDefinitionAt(
  from: Translator,
  node: t.VariableDeclaration,
): Deferred | undefined {
  const id = node.declarations[0]?.id;
  const definition = id && from.round.catalogue.use(from.script, id)?.definition;
  if (definition?.statement !== node || from.script.isTopLevel(definition.binding))
    return undefined;
  const model = from.round.modelOf(definition);
  return () => {
    if (!model) return "";
    noteDefinition(from.round, definition, model);
    return successorOf(from, definition, model, definition.id.name);
  };
}

function successorOf(from: Translator, definition: Definition, model: Model, name: string): Doc {
  const { buffer, script } = from;
  const { fn } = definition;
  const value = printModel(model, buffer);
  const saysItsType = from.round.isTyped(model) && definition.kind === "function";
  const type = decoderAnnotation(from, saysItsType ? undefined : declaredType(definition))();
  if (!fn || !isCalled(definition)) return declaration(buffer.style, [name, type], value);
  const items = definition.parameters.map((it) => ({ doc: parameterOf(from, it) }));
  const generics = fn.typeParameters ? from.code(fn.typeParameters)() : "";
  const signature = group([generics, bracketed("(", items, ")", buffer.style), type]);
  const body = block([["return ", value, buffer.style.semicolon]]);
  if (fn.type === "FunctionDeclaration") return [`function ${name}`, signature, " ", body];
  const short = fn.body.type !== "BlockStatement" && !script.slice(fn.body).includes("\n\n");
  return declaration(buffer.style, name, [
    signature,
    " =>",
    short ? group(indent([line, value])) : [" ", body],
  ]);
}

function parameterOf(from: Translator, { node, id, decodes }: Parameter): Doc {
  if (!decodes) return from.code(node)();
  return [id.name, decoderAnnotation(from, decodedType(id.typeAnnotation))()];
}

/** The old name, which behaves as it did. */
function wrapperOf(from: Translator, definition: Definition, name: string): Doc {
  const { buffer, script } = from;
  const { fn, input, statement, parameters, value } = definition;
  const args = parameters.map(({ id, decodes }) =>
    decodes ? runtimeCall(buffer, "fromGuard", [id.name]) : id.name,
  );
  const decoder = isCalled(definition) ? call(buffer.style, name, args) : name;
  const exception = from.round.catalogue.exceptionOf(script, definition.id);
  const json = parameterName("json", fn?.params ?? []);
  const run = (read: Doc): Doc => decodeOrThrow(buffer, decoder, read, exception);
  const isPlain = !isCalled(definition) && !definition.id.typeAnnotation;
  const result = script.typescript && isPlain ? `: ${buffer.runtime()}.Infer<typeof ${name}>` : "";
  const anonymous = (): Doc => [
    script.typescript
      ? [`(${json}: unknown)`, result]
      : buffer.style.arrowParentheses
        ? `(${json})`
        : json,
    " =>",
    group(indent([line, run(json)])),
  ];
  const { semicolon } = buffer.style;
  const body = (): Doc => {
    if (!fn) return anonymous();
    const answer = input ? run(inputText(definition)) : anonymous();
    if (fn.body.type !== "BlockStatement") return answer;
    return block([[givesNothing(fn) ? "" : "return ", answer, semicolon]]);
  };
  const replaced = fn?.body ?? value;
  return from.code(statement, (node) => (node === replaced ? body : undefined))();
}

function inputText({ input, script }: Definition): string {
  const name = input?.id.name ?? "";
  if (!input?.key) return name;
  const isOpaque = /:\s*(unknown|object)$/.test(script.slice(input.id));
  return `${isOpaque ? `(${name} as Record<string, unknown>)` : name}[${input.key.id.name}]`;
}

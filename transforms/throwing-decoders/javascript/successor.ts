import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { startWithComments } from "../../../src/languages/javascript/comments.ts";
import { rangeOf, soleExpression } from "../../../src/languages/javascript/syntax.ts";
import { Code, type Hole } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { parameterName } from "./callbacks.ts";
import type { Catalogue } from "./catalogue.ts";
import { describe, type Definition, type Parameter } from "./definition.ts";
import { definitionFindings } from "./findings.ts";
import { readFunction } from "./guards/function.ts";
import { isCalled } from "./hoisting.ts";
import { asLibraryDecoder, decoderOrOpaque } from "./libraries/opaque.ts";
import { constant, decodeOrThrow } from "./placing.ts";
import { givesNothing, resultTypeOf } from "./signature.ts";
import type { Translator } from "./translator.ts";
import { decodedType, decoderAnnotation } from "./types.ts";

export function readDefinition(from: Translator, definition: Definition): Model {
  const { fn, input, library, id, value } = definition;
  if (fn === undefined)
    return library ? decoderOrOpaque(from, library, value) : from.decoder(value);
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

/** A top-level definition's successor in its place, or beside what remains of it. */
export function replacementsOf(from: Translator, definition: Definition, model: Model): Hole[] {
  const { round } = from;
  const { statement } = definition;
  const name = round.nameOf(definition);
  const successor = [round.exportKeyword(definition), declarationOf(from, definition, model, name)];
  if (!round.decisions.wrapped.has(definition)) return [{ ...rangeOf(statement), code: successor }];
  // The codec comes first, as the wrapper uses it. A function's comment stays with the function.
  const start = definition.fn
    ? startWithComments(from.script, statement)
    : rangeOf(statement).start;
  return [
    { start, end: start, code: [successor, Code.newline, Code.newline] },
    { ...rangeOf(statement), code: wrapperOf(from, definition, name) },
  ];
}

/** A decoder in a local constant. It keeps its name, as all its uses are in sight. */
export function localDefinitionAt(from: Translator, node: t.VariableDeclaration): Code | undefined {
  const id = node.declarations[0]?.id;
  const definition = id && from.round.catalogue.use(from.script, id)?.definition;
  if (definition?.statement !== node || from.script.isTopLevel(definition.binding))
    return undefined;
  const model = from.round.modelOf(definition);
  return model ? declarationOf(from, definition, model, definition.id.name) : "";
}

function declarationOf(from: Translator, definition: Definition, model: Model, name: string): Code {
  const { script } = from;
  const { fn } = definition;
  const value = Code.noted(Code.codec(model), ...definitionFindings(from.round, definition, model));
  const isTyped =
    model.kind === "cast" ? model.item.kind !== "constant" : "isTyped" in model && model.isTyped;
  const type = decoderAnnotation(
    from,
    isTyped && definition.kind === "function" ? undefined : declaredType(definition),
  );
  if (!fn || !isCalled(definition)) return constant(script, [name, type], value);

  const parameters = definition.parameters.map((it) => ({ code: parameterOf(from, it) }));
  const signature = [
    fn.typeParameters ? from.code(fn.typeParameters) : "",
    Code.list("()", parameters),
    type,
  ];
  const body = Code.block([["return ", value, script.style.semicolon]]);
  if (fn.type === "FunctionDeclaration") return [`function ${name}`, signature, " ", body];
  const short = fn.body.type !== "BlockStatement" && !script.slice(fn.body).includes("\n\n");
  return constant(script, name, [
    signature,
    " =>",
    short ? Code.indented([Code.space, value]) : [" ", body],
  ]);
}

function parameterOf(from: Translator, { node, id, decodes }: Parameter): Code {
  return decodes
    ? [id.name, decoderAnnotation(from, decodedType(id.typeAnnotation))]
    : from.code(node);
}

/** The old name, which behaves as it did. */
function wrapperOf(from: Translator, definition: Definition, name: string): Code {
  const { script, round } = from;
  const { fn, input, statement, parameters, value, library } = definition;
  const args = parameters.map(({ id, decodes }) =>
    decodes ? Code.runtime(library?.inCodec ?? "fromGuard", [id.name]) : id.name,
  );
  const codec = isCalled(definition) ? Code.call(name, args) : name;
  const isLibrarys = needsLibrary(round.catalogue, definition);
  const exception = round.errors.exceptionOf(script, definition.id, definition.id);
  const json = parameterName("json", fn?.params ?? []);
  const isPlain = !isCalled(definition) && !definition.id.typeAnnotation;
  const result =
    script.typescript && isPlain ? [": ", Code.runtime("Infer"), `<typeof ${name}>`] : "";
  const parameter = script.typescript
    ? [`(${json}: unknown)`, result]
    : script.style.arrowParentheses
      ? `(${json})`
      : json;
  const decoder = isLibrarys
    ? asLibraryDecoder(from, library, codec, exception)
    : [parameter, " =>", Code.indented([Code.space, decodeOrThrow(codec, json, exception)])];
  const answer = input ? decodeOrThrow(codec, inputText(definition), exception) : decoder;
  const body =
    fn?.body.type === "BlockStatement"
      ? Code.block([[givesNothing(fn) ? "" : "return ", answer, script.style.semicolon]])
      : answer;
  const replaced = fn?.body ?? value;
  // The types of a library's own decoder stay the library's.
  if (isLibrarys) return Code.source(rangeOf(statement), [{ ...rangeOf(replaced), code: body }]);
  return from.code(statement, (node) => (node === replaced ? body : undefined));
}

/** Whether the old name is, or gives, a decoder that only its library can make. */
export function needsLibrary(
  catalogue: Catalogue,
  { kind, library, script, id }: Definition,
): boolean {
  return kind === "factory" ? !!library?.thrower : !catalogue.isCallable(script, id);
}

function inputText({ input, script }: Definition): string {
  const name = input?.id.name ?? "";
  if (!input?.key) return name;
  const isOpaque = /:\s*(unknown|object)$/.test(script.slice(input.id));
  return `${isOpaque ? `(${name} as Record<string, unknown>)` : name}[${input.key.id.name}]`;
}

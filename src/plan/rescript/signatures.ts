import type { Definition, Names } from "../../languages/rescript/names.ts";
import type { LetBinding, ParameterType, Type } from "../../languages/rescript/syntax.ts";
import { Code } from "../../model/code.ts";
import { tuple } from "../../model/rescript-code.ts";
import type { SourceFile } from "../../project/project.ts";
import type { LegacyFunction } from "./front-end.ts";
import type { Recogniser } from "./invocation.ts";
import type { Rewriter } from "./rewriter.ts";

/** The `t` of a library's `decoder<t>` or of `Js.Json.t => t`. */
export function decodedTypeOf(recogniser: Recogniser, type: Type): Type | undefined {
  if (type.kind === "functionType") {
    const [input, ...others] = type.parameters;
    return input && !input.label && others.length === 0 ? type.result : undefined;
  }
  const isOfLibrary =
    type.kind === "typeReference" && recogniser.pathOf(type)?.endsWith(".decoder");
  return isOfLibrary ? type.args[0] : undefined;
}

interface Declared {
  /** One for each of the decoder's parameters. */
  readonly parameters: readonly ParameterType[];
  readonly decoded: Type;
}

/** A type that was written for a whole decoder, taken apart. */
export function declaredBy(
  recogniser: Recogniser,
  decoder: LegacyFunction,
  type: Type,
): Declared | undefined {
  const parameters: ParameterType[] = [];
  let rest = type;
  while (rest.kind === "functionType" && parameters.length < decoder.parameters.length) {
    parameters.push(...rest.parameters);
    rest = rest.result;
  }
  const [input, ...others] = parameters.splice(decoder.parameters.length);
  const decoded = input ? rest : decodedTypeOf(recogniser, rest);
  const fits = decoder.parameters.every((parameter, index) => {
    const declared = parameters[index];
    if (!declared || declared.label?.text !== parameter.label?.text) return false;
    return !decoder.codecParameters?.has(parameter) || decodedTypeOf(recogniser, declared.type);
  });
  return fits && decoded && !input?.label && others.length === 0
    ? { parameters, decoded }
    : undefined;
}

/**
 * The bindings in signatures that declare a definition, and can declare its successor. One that sees
 * the definition only through a named module type cannot.
 */
export function signatureEntries(
  names: Names,
  old: Definition,
): { file: SourceFile; binding: LetBinding }[] {
  return names
    .usesOf(old)
    .filter(({ sealed }) => !sealed || !names.isBehindModuleType(old))
    .flatMap(({ file, node }) => (node.kind === "letBinding" ? [{ file, binding: node }] : []));
}

/** Whether every type that was written for a decoder can be written for its successor too. */
export function canDeclare(recogniser: Recogniser, decoder: LegacyFunction): boolean {
  const entries = signatureEntries(recogniser.names, decoder.old);
  const types = [decoder.binding, ...entries.map((it) => it.binding)].flatMap(
    (it) => it.type ?? [],
  );
  const returned = decoder.input ? undefined : decoder.lambda?.returnType;
  return (
    !decoder.hidesSuccessor &&
    entries.every(({ file }) => file.editable) &&
    // The members of a recursive group become functions, which no old signature describes.
    (decoder.group.bindings.length === 1 || types.length === 0) &&
    types.every((type) => declaredBy(recogniser, decoder, type)) &&
    (!returned || decodedTypeOf(recogniser, returned) !== undefined)
  );
}

export function decoderType(w: Rewriter, decoded: Type, twoWay = false): Code {
  // `codec<t>` would fix the direction, and could then not stand among decoders.
  if (twoWay) return [Code.runtime("t"), "<", w.code(decoded), ", _, _>"];
  return [Code.runtime("decoder"), "<", w.code(decoded), ">"];
}

/** The type of a decoder's successor, from one that was written for the decoder. */
export function successorType(w: Rewriter, decoder: LegacyFunction, type: Type): Code {
  const declared = declaredBy(w.recogniser, decoder, type);
  if (!declared) throw new Error(`the type at ${type.start} is not that of a decoder`);
  const result = decoderType(w, declared.decoded, w.round.encoderOf(decoder) !== undefined);
  const parameters = declared.parameters.map((it, index): Code => {
    const parameter = decoder.parameters[index];
    const decoded =
      parameter && decoder.codecParameters?.has(parameter) && decodedTypeOf(w.recogniser, it.type);
    if (!decoded) return w.code(it);
    return [it.label ? `~${it.label.text}: ` : "", decoderType(w, decoded)];
  });
  const [first] = declared.parameters;
  if (!first) return result;
  const isBare = parameters.length === 1 && !first.label && first.type.kind === "typeReference";
  return [isBare ? parameters : tuple(parameters), " => ", result];
}

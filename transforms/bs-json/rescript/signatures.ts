import type { Doc } from "prettier";
import { tuple } from "../../../src/languages/rescript/compose.ts";
import type { LetBinding, ParameterType, Type } from "../../../src/languages/rescript/syntax.ts";
import type { Definition } from "../../../src/languages/rescript/names.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import type { Decoder } from "./definitions.ts";
import type { Rewriter } from "./rewriter.ts";
import type { Survey } from "./survey.ts";

/** The `t` of `Json.Decode.decoder<t>` or of `Js.Json.t => t`. */
export function decodedTypeOf(survey: Survey, type: Type): Type | undefined {
  if (type.kind === "functionType") {
    const [input, ...others] = type.parameters;
    return input && !input.label && others.length === 0 ? type.result : undefined;
  }
  const isLegacy = type.kind === "typeReference" && survey.pathOf(type) === "Json.Decode.decoder";
  return isLegacy ? type.args[0] : undefined;
}

interface Declared {
  /** One for each of the decoder's parameters. */
  readonly parameters: readonly ParameterType[];
  readonly decoded: Type;
}

/** A type that was written for a whole decoder, taken apart. */
export function declaredBy(survey: Survey, decoder: Decoder, type: Type): Declared | undefined {
  const parameters: ParameterType[] = [];
  let rest = type;
  while (rest.kind === "functionType" && parameters.length < decoder.parameters.length) {
    parameters.push(...rest.parameters);
    rest = rest.result;
  }
  const [input, ...others] = parameters.splice(decoder.parameters.length);
  const decoded = input ? rest : decodedTypeOf(survey, rest);
  const fits = decoder.parameters.every((parameter, index) => {
    const declared = parameters[index];
    if (!declared || declared.label?.text !== parameter.label?.text) return false;
    return !decoder.codecParameters.has(parameter) || decodedTypeOf(survey, declared.type);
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
  survey: Survey,
  old: Definition,
): { file: SourceFile; binding: LetBinding }[] {
  return survey.names
    .usesOf(old)
    .filter(({ sealed }) => !sealed || !survey.names.escapes(old))
    .flatMap(({ file, node }) => (node.kind === "letBinding" ? [{ file, binding: node }] : []));
}

/** Whether every type that was written for a decoder can be written for its successor too. */
export function canDeclare(survey: Survey, decoder: Decoder): boolean {
  const entries = signatureEntries(survey, decoder.old);
  const types = [decoder.binding, ...entries.map((it) => it.binding)].flatMap(
    (it) => it.type ?? [],
  );
  const returned = decoder.input ? undefined : decoder.lambda?.returnType;
  return (
    entries.every(({ file }) => file.editable) &&
    // The members of a recursive group become functions, which no old signature describes.
    (decoder.group.bindings.length === 1 || types.length === 0) &&
    types.every((type) => declaredBy(survey, decoder, type)) &&
    (!returned || decodedTypeOf(survey, returned) !== undefined)
  );
}

export function decoderType(w: Rewriter, decoded: Type, twoWay = false): Doc {
  // `codec<t>` would fix the direction, and could then not stand among decoders.
  if (twoWay) return [w.name("t"), "<", w.copy(decoded), ", _, _>"];
  return [w.name("decoder"), "<", w.copy(decoded), ">"];
}

/** The type of a decoder's successor, from one that was written for the decoder. */
export function successorType(w: Rewriter, decoder: Decoder, type: Type, twoWay: boolean): Doc {
  const declared =
    declaredBy(w.survey, decoder, type) ?? w.refuse(type, "This type is not that of a decoder.");
  const result = decoderType(w, declared.decoded, twoWay);
  const parameters = declared.parameters.map((it, index): Doc => {
    const parameter = decoder.parameters[index];
    const decoded =
      parameter && decoder.codecParameters.has(parameter) && decodedTypeOf(w.survey, it.type);
    if (!decoded) return w.copy(it);
    return [it.label ? `~${it.label.text}: ` : "", decoderType(w, decoded)];
  });
  const [first] = declared.parameters;
  if (!first) return result;
  const isBare = parameters.length === 1 && !first.label && first.type.kind === "typeReference";
  return [isBare ? parameters : tuple(parameters.map((doc) => ({ doc }))), " => ", result];
}

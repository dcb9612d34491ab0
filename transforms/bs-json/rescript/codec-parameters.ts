import { applicationAround } from "../../../src/languages/rescript/application.ts";
import type { Node, Parameter } from "../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, is, unwrap } from "../../../src/languages/rescript/tree.ts";
import type { Decoder } from "./definitions.ts";
import { codecOperands, parameterFor, type Recogniser } from "./invocation.ts";
import { decodedTypeOf } from "./signatures.ts";

/** Whether an identifier, or a call of it, is handed to something that takes a decoder. */
export function isCodecOperand(recogniser: Recogniser, use: Node): boolean {
  return ancestorsOf(use)
    .filter((it) => is(it, "call", "pipe"))
    .some((node) => {
      const invocation = recogniser.invocationOf(node);
      if (invocation?.direction !== "decode") return false;
      return codecOperands(invocation).some((operand) => {
        const value = unwrap(operand);
        return value === use || (value.kind === "call" && value.callee === use);
      });
    });
}

/** Marks the parameters of a project's own combinators that take decoders. */
export function findCodecParameters(recogniser: Recogniser, decoders: readonly Decoder[]): void {
  const { survey } = recogniser;
  for (let grown = true; grown;) {
    grown = false;
    for (const decoder of decoders) {
      const { file, parameters, codecParameters } = decoder;
      for (const parameter of parameters.filter((it) => !codecParameters.has(it))) {
        if (parameter.pattern.kind !== "variablePattern") continue;
        if (parameter.type && !decodedTypeOf(survey, parameter.type)) continue;
        const variable = survey.names.definitionAt(file, parameter.pattern, "value");
        const uses = variable ? survey.names.usesOf(variable) : [];
        const nodes = uses.map((use) => use.node);
        const isPassed = nodes.some(
          (it) => it.parent?.kind !== "call" && isCodecOperand(recogniser, it),
        );
        const isCalled =
          nodes.length > 0 &&
          nodes.every((it) => it.kind === "identifier" && applicationAround(it) !== it);
        const takesDecoders =
          isPassed || (isCalled && isAlwaysGivenDecoder(recogniser, decoder, parameter));
        if (!takesDecoders || !uses.every((use) => use.certain)) continue;
        codecParameters.add(parameter);
        for (const node of nodes) recogniser.parameterUses.add(node);
        grown = true;
      }
    }
  }
}

/** To call a parameter says nothing: it may be any function. Its callers may all say the same. */
function isAlwaysGivenDecoder(
  recogniser: Recogniser,
  decoder: Decoder,
  parameter: Parameter,
): boolean {
  const callers = recogniser.survey.names
    .usesOf(decoder.old)
    .flatMap(({ node }) => (node.kind === "identifier" ? [node] : []));
  return (
    callers.length > 0 &&
    callers.every((caller) => {
      const operands = recogniser.invocationOf(applicationAround(caller))?.operands ?? [];
      const given = operands.find((it) => parameterFor(decoder, operands, it) === parameter);
      return given && recogniser.decoderIn(given.value);
    })
  );
}

import { applicationAround } from "../../languages/rescript/application.ts";
import type { Node, Parameter } from "../../languages/rescript/syntax.ts";
import { ancestorsOf, enclosing, is, unwrap } from "../../languages/rescript/tree.ts";
import { reference } from "../../model/model.ts";
import { operandCode } from "../../plan/rescript/codecs.ts";
import type { Callee, LegacyFunction } from "../../plan/rescript/front-end.ts";
import { codecOperands, slotOf, type Recogniser } from "../../plan/rescript/invocation.ts";
import type { Round } from "../../plan/rescript/round.ts";
import { decodedTypeOf } from "../../plan/rescript/signatures.ts";
import type { Decoder } from "./definitions.ts";
import { isAppliedToInput } from "./evaluation/decoders.ts";
import { convention } from "./library.ts";

/** Whether an identifier, or a call of it, is handed to something that takes a decoder. */
export function isCodecOperand(recogniser: Recogniser, use: Node): boolean {
  return ancestorsOf(use)
    .filter((it) => is(it, "call", "pipe"))
    .some((node) => {
      const invocation = recogniser.invocationOf(node);
      if (invocation?.callee.direction !== "decode") return false;
      return codecOperands(invocation).some((operand) => {
        const value = unwrap(operand);
        return value === use || (value.kind === "call" && value.callee === use);
      });
    });
}

/** Whether an identifier is an argument somewhere in a list that a decoder of the project's is given. */
export function isInTable(recogniser: Recogniser, use: Node): boolean {
  const list = use.parent?.kind === "argument" && enclosing(use, "list", "array", "function");
  const call = list && list.kind !== "function" && enclosing(list, "call", "pipe");
  return !!call && recogniser.invocationOf(call)?.callee.definition?.direction === "decode";
}

/** A parameter that held a decoding function, and will hold a decoder. */
const parameterCallee: Callee = {
  direction: "decode",
  convention,
  slots: [],
  read: (w, { head }) => reference(operandCode(w, head)),
};

/** Marks the parameters of a project's own combinators that take decoders. */
export function findCodecParameters(round: Round, decoders: readonly Decoder[]): void {
  const { names, recogniser } = round;
  for (let grown = true; grown;) {
    grown = false;
    for (const decoder of decoders) {
      const { file, parameters, codecParameters } = decoder;
      for (const parameter of parameters.filter((it) => !codecParameters.has(it))) {
        if (parameter.pattern.kind !== "variablePattern") continue;
        if (parameter.type && !decodedTypeOf(recogniser, parameter.type)) continue;
        const variable = names.definitionAt(file, parameter.pattern, "value");
        const uses = variable ? names.usesOf(variable) : [];
        const nodes = uses.map((use) => use.node);
        const isPassed = nodes.some(
          (it) => it.parent?.kind !== "call" && isCodecOperand(recogniser, it),
        );
        const isCalled =
          nodes.length > 0 &&
          nodes.every((it) => it.kind === "identifier" && applicationAround(it) !== it);
        const takesDecoders =
          isPassed ||
          (isCalled && isAlwaysGivenDecoder(recogniser, decoder, parameter)) ||
          isAppliedToInput(round.rewriterOf(file), decoder, parameter);
        if (!takesDecoders || !uses.every((use) => use.certain)) continue;
        codecParameters.add(parameter);
        for (const node of nodes) recogniser.callees.set(node, parameterCallee);
        grown = true;
      }
    }
  }
}

/** To call a parameter says nothing: it may be any function. Its callers may all say the same. */
function isAlwaysGivenDecoder(
  recogniser: Recogniser,
  decoder: LegacyFunction,
  parameter: Parameter,
): boolean {
  const callers = recogniser.names
    .usesOf(decoder.old)
    .flatMap(({ node }) => (node.kind === "identifier" ? [node] : []));
  return (
    callers.length > 0 &&
    callers.every((caller) => {
      const invocation = recogniser.invocationOf(applicationAround(caller));
      const slot = invocation?.callee.slots[decoder.parameters.indexOf(parameter)];
      const given = invocation?.operands.find((it) => slotOf(invocation, it) === slot);
      return given && recogniser.decoderIn(given.value);
    })
  );
}

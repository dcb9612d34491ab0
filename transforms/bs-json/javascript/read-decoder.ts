import type * as t from "@babel/types";
import {
  arityOf,
  isPlainFunction,
  rangeOf,
  soleExpression,
} from "../../../src/languages/javascript/syntax.ts";
import { primitive, type Model } from "../../../src/model/model.ts";
import { libraryCall, saturate, spineOf } from "./calls.ts";
import { inputOf } from "./definitions.ts";
import { factsOf, readingOfCallback } from "./functions.ts";
import { functionAt, readCombinator } from "./operands.ts";
import { Refusal, type Reading } from "./reading.ts";
import { canRefer, referenceTo, valueOf } from "./references.ts";

/** A decoder that the pass knows, with the value that it is applied to, if any. */
export interface Application {
  readonly argument: t.Node | undefined;
  readonly fromLibrary: boolean;
  read(reading: Reading): Model;
}

/** Recognises a combinator, a migrated definition or a parameter that holds a codec. */
export function applicationAt(node: t.Node, reading: Reading): Application | undefined {
  const { survey, script, definitions, owner } = reading;
  const call = libraryCall(survey, script, node);
  if (call?.member.module === "Decode") {
    return { ...call, fromLibrary: true, read: (it) => readCombinator(node, call, it) };
  }
  const use = definitions.callAt(script, node);
  if (use?.definition.direction === "decode" && canRefer(use, reading)) {
    return { ...use, fromLibrary: false, read: (it) => referenceTo(use, it) };
  }
  const spine = spineOf(survey, script, node);
  const binding = script.binding(spine.head);
  const saturation = binding && owner?.codecParameters.has(binding) && saturate(spine, 0);
  if (!saturation) return undefined;
  const code = (): ReturnType<typeof reading.buffer.copy> =>
    reading.buffer.copy(rangeOf(spine.head));
  const model: Model = { kind: "reference", code, target: {} };
  return { ...saturation, fromLibrary: false, read: () => model };
}

/** Any expression that stands where the library takes a decoder. */
export function readDecoder(operand: t.Node, reading: Reading): Model {
  const { script } = reading;
  const node = reading.temporaries.follow(operand);
  adoptParameter(node, reading);
  const known = applicationAt(node, reading);
  if (known && !known.argument) return known.read(reading);
  if (isPlainFunction(node) && node.params.length === 1) {
    const input = inputOf(script, node);
    // In TypeScript the function may give its input a type, which `C.json` would not.
    const isIdentity = input && script.binding(soleExpression(node)) === input;
    if (isIdentity && !script.typescript) return primitive("json");
    if (input) return reading.read.body(node.body, input, reading);
  }
  const fn = functionAt(node, reading);
  if (fn && arityOf(fn) > 1) {
    const message =
      "This decoder takes more than one argument, so bs-json only applies it in part.";
    throw new Refusal(node, "unknown-use", message);
  }
  return { kind: "fromThrowing", code: valueOf(node, readingOfCallback(reading)), ...factsOf(fn) };
}

/** A parameter that is passed on as a decoder will hold a codec, unless a type says what it is. */
function adoptParameter(node: t.Node, { script, owner, definitions }: Reading): void {
  const binding = script.binding(node);
  if (!binding || !owner?.parameters.includes(binding) || binding.identifier.typeAnnotation) return;
  if (owner.plainParameters.has(binding) || owner.codecParameters.has(binding)) return;
  owner.codecParameters.add(binding);
  definitions.stale = true;
}

import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { isPlainFunction, soleExpression } from "../../../src/languages/javascript/syntax.ts";
import { primitive, reference, type Direction, type Model } from "../../../src/model/model.ts";
import { libraryCall, saturate, spineOf } from "./calls.ts";
import { inputOf } from "./candidates.ts";
import { factsOf } from "./functions.ts";
import { readCombinator, unaryFunctionAt } from "./operands.ts";
import type { Reading } from "./reading.ts";
import { canRefer, referenceTo, valueOf } from "./references.ts";

/** A decoder or an encoder that the pass knows, with the value that it is applied to, if any. */
export interface Application {
  readonly head: t.Node;
  readonly argument: t.Node | undefined;
  readonly fromLibrary: boolean;
  read(reading: Reading): Model;
}

/** Recognises a combinator, or a definition that becomes a codec or merges into one. */
export function knownAt(
  node: t.Node,
  direction: Direction,
  reading: Reading,
): Application | undefined {
  const { users, script, candidates } = reading;
  const call = libraryCall(users, script, node);
  if (call?.member.module === (direction === "decode" ? "Decode" : "Encode")) {
    return { ...call, fromLibrary: true, read: (it) => readCombinator(node, call, it) };
  }
  const use = candidates.callAt(script, node);
  if (use?.definition.direction !== direction || !canRefer(use, reading)) return undefined;
  return { ...use, head: use.node, fromLibrary: false, read: (it) => referenceTo(use, it) };
}

/** Recognises such a decoder, or a parameter that holds a codec. */
export function applicationAt(node: t.Node, reading: Reading): Application | undefined {
  const { users, script, owner } = reading;
  const known = knownAt(node, "decode", reading);
  if (known) return known;
  const spine = spineOf(users, script, node);
  const binding = script.binding(spine.head);
  const saturation = binding && owner?.codecParameters.has(binding) && saturate(spine, 0);
  if (!saturation) return undefined;
  const model = reference({ kind: "parameter", name: script.slice(spine.head) });
  return { ...saturation, head: spine.head, fromLibrary: false, read: () => model };
}

/** Any expression that stands where the library takes a decoder. */
export function readDecoder(operand: t.Node, reading: Reading): Model {
  const { script } = reading;
  const node = reading.temporaries.follow(operand);
  adoptParameter(node, reading);
  const known = applicationAt(node, reading);
  const model = known && !known.argument && attempt(() => known.read(reading));
  if (model && !(model instanceof Unsupported)) return model;
  if (isPlainFunction(node) && node.params.length === 1) {
    const input = inputOf(script, node);
    // In TypeScript the function may give its input a type, which `C.json` would not.
    const isIdentity = input && script.binding(soleExpression(node)) === input;
    if (isIdentity && !script.typescript) return primitive("json");
    if (input) return reading.read.body(node.body, input, reading);
  }
  const fn = unaryFunctionAt(node, "a decoder", reading);
  return {
    kind: "fromThrowing",
    code: valueOf(node, { ...reading, inDecoder: true }),
    ...factsOf(fn),
  };
}

/** A parameter that is passed on as a decoder will hold a codec, unless a type says what it is. */
function adoptParameter(node: t.Node, { script, owner, candidates }: Reading): void {
  const binding = script.binding(node);
  if (!binding || !owner?.parameters.includes(binding) || binding.identifier.typeAnnotation) return;
  if (owner.plainParameters.has(binding) || owner.codecParameters.has(binding)) return;
  owner.codecParameters.add(binding);
  candidates.stale = true;
}

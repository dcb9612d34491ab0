import type * as t from "@babel/types";
import {
  isPlainFunction,
  isUndefined,
  literalOf,
  rangeOf,
} from "../../../src/languages/javascript/syntax.ts";
import { Code } from "../../../src/model/code.ts";
import type { Model } from "../../../src/model/model.ts";
import { canFail } from "../../../src/model/properties.ts";
import { isCombinator } from "../../../src/simplify/inline.ts";
import { readsInheritedKey } from "../quirks.ts";
import { codecOf, type CandidateCall } from "./candidates.ts";
import { codeOf, NotDeclarative, refuse, type Reading } from "./reading.ts";

/** Whether the codec of a definition can be named where the old function was. */
export function canRefer(call: CandidateCall, reading: Reading): boolean {
  const { planner, script, candidates } = reading;
  const { parameters, codecParameters, target } = call.definition;
  if (parameters.length > 0) candidates.onDemand?.(call.definition);
  const canWait = (operand: t.Node, index: number): boolean =>
    [...codecParameters].some((it) => it === parameters[index]) ||
    isSteady(operand, { ...reading, builtAt: undefined });
  if (isCombinator(target) && !call.operands.every(canWait)) return false;
  return planner.canRefer(script, { ...call, definition: codecOf(call.definition).definition });
}

export function referenceTo(call: CandidateCall, reading: Reading): Model {
  const { planner, script, candidates, builtAt } = reading;
  const { parameters, codecParameters } = call.definition;
  const codec = codecOf(call.definition);
  candidates.onDemand?.(codec);
  const operands = call.operands.map((operand, index) => {
    const parameter = parameters[index];
    return parameter && codecParameters.has(parameter)
      ? Code.codec(reading.read.decoder(operand, reading))
      : valueOf(operand, reading);
  });
  const model = planner.reference(
    script,
    { ...call, definition: codec.definition },
    operands,
    builtAt,
  );
  return withOwnKeys(call.node, model);
}

/** Refuses a read that would find a key of `Object.prototype`. */
export function withOwnKeys(node: t.Node, model: Model): Model {
  const key = readsInheritedKey("item" in model && !canFail(model) ? model.item : model);
  if (key === undefined) return model;
  return refuse(
    node,
    "inherited-key",
    `bs-json finds ${JSON.stringify(key)} on every object, through its prototype`,
  );
}

/** An operand that is the user's own expression. Where it is moved, that must make no difference. */
export function valueOf(node: t.Node, reading: Reading): Code {
  if (reading.moved && !isSteady(node, reading)) throw new NotDeclarative();
  const binding = reading.script.binding(node);
  const value = literalOf(node);
  if (value === undefined) {
    const code = codeOf(node, reading);
    const isParameter = binding && reading.owner?.parameters.includes(binding);
    return isParameter ? { kind: "parameter", name: binding.identifier.name } : code;
  }
  // The compiler names a constructor in a comment: `/* Circle */0`.
  const { start, end } = rangeOf(node);
  const label = reading.script.comments.find(
    (it) => it.end === start && it.type === "CommentBlock",
  );
  const isPlain =
    !label && (typeof value === "string" || reading.script.slice(node) === String(value));
  return isPlain ? Code.literal(value) : Code.source({ start: label?.start ?? start, end });
}

/** Whether an expression gives the same value whenever the codec may be built, and has no effect. */
export function isSteady(node: t.Node, reading: Reading): boolean {
  const { script, users, builtAt } = reading;
  if (literalOf(node) !== undefined || isUndefined(node) || isPlainFunction(node)) return true;
  if (node.type !== "Identifier" && node.type !== "MemberExpression") return false;
  if (node.type === "MemberExpression" && !isSteady(node.object, reading)) return false;
  const binding = script.binding(node);
  if (node.type === "Identifier") {
    if (binding === undefined) return node.name in globalThis && /^[A-Z]|^parse/.test(node.name);
    if (!binding.constant || reading.gone.has(binding)) return false;
    if (!script.isTopLevel(binding))
      return (
        binding.kind === "param" ||
        binding.kind === "hoisted" ||
        rangeOf(binding.node).end <= rangeOf(node).start
      );
    const declared = rangeOf(script.topStatement(binding.identifier)).start;
    const hoisted = binding.kind === "hoisted" || binding.kind === "module";
    if (builtAt && !hoisted && declared >= rangeOf(builtAt).start) return false;
  }
  const origin = users.anywhere.of(script, node);
  if (origin === undefined) return binding !== undefined;
  if (origin.kind === "external") return origin.members.length <= 1;
  if (origin.script === script) return true;
  // An export that is assigned to again has its own name as its origin.
  if (origin.kind === "value" && origin.node.type === "Identifier") return false;
  return !builtAt || !users.graph.inCycle(origin.script.file.path, script.file.path);
}

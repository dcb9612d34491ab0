import type * as t from "@babel/types";
import { call } from "../../../src/languages/javascript/compose.ts";
import { printModel } from "../../../src/emit/javascript/model.ts";
import {
  isPlainFunction,
  isUndefined,
  literalOf,
  rangeOf,
} from "../../../src/languages/javascript/syntax.ts";
import {
  deferredTarget,
  wrap,
  type Deferred,
  type Model,
  type ReferenceModel,
} from "../../../src/model/model.ts";
import { codecOf, type Definition, type DefinitionCall } from "./definitions.ts";
import { codeIn, codeOf, NotDeclarative, type Reading } from "./reading.ts";

/** The definition that each reference stands for. */
export const referents = new WeakMap<ReferenceModel, Definition>();

/** Whether the codec of a definition can be named where the old function was. */
export function canRefer({ definition, head, route }: DefinitionCall, reading: Reading): boolean {
  const { successor } = codecOf(definition);
  return reading.relocation.canReach(reading.script, head, route, successor);
}

export function referenceTo(use: DefinitionCall, reading: Reading): Model {
  const { definition, head, route } = use;
  const codec = codecOf(definition);
  const operands = use.operands.map((operand, index): Deferred => {
    const parameter = definition.parameters[index];
    if (!parameter || !definition.codecParameters.has(parameter)) return valueOf(operand, reading);
    const model = reading.read.decoder(operand, reading);
    return () => printModel(model, reading.buffer);
  });
  const reference: ReferenceModel = {
    kind: "reference",
    target: deferredTarget(() => codec.model()),
    code: () => {
      const name = reading.relocation.refer(reading.script, head, route, codec.successor);
      if (operands.length === 0 && !codec.hoisted) return name;
      return call(
        reading.buffer.style,
        name,
        operands.map((it) => it()),
      );
    },
  };
  referents.set(reference, definition);
  return isReady(codec, reading) ? reference : wrap("lazy", reference);
}

/** Whether a codec exists by the time that the one being read is built. */
function isReady({ script, statement }: Definition, reading: Reading): boolean {
  const { builtAt, survey } = reading;
  if (builtAt === undefined) return true;
  if (script === reading.script) return rangeOf(statement).start < rangeOf(builtAt).start;
  return !survey.graph.inCycle(script.file.path, reading.script.file.path);
}

/** An operand that is the user's own expression. Where it is moved, that must make no difference. */
export function valueOf(node: t.Node, reading: Reading): Deferred {
  if (reading.moved && !isSteady(node, reading)) throw new NotDeclarative();
  if (literalOf(node) === undefined) return codeOf(node, reading);
  // The compiler names a constructor in a comment: `/* Circle */0`.
  const { start, end } = rangeOf(node);
  const label = reading.script.comments.find(
    (it) => it.end === start && it.type === "CommentBlock",
  );
  return codeIn({ start: label?.start ?? start, end }, [], reading);
}

/** Whether an expression gives the same value whenever the codec may be built, and has no effect. */
export function isSteady(node: t.Node, reading: Reading): boolean {
  const { script, survey, builtAt } = reading;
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
        rangeOf(binding.path.node).end <= rangeOf(node).start
      );
    const declared = rangeOf(script.topStatement(binding.identifier)).start;
    const hoisted = binding.kind === "hoisted" || binding.kind === "module";
    if (builtAt && !hoisted && declared >= rangeOf(builtAt).start) return false;
  }
  const origin = survey.anywhere.of(script, node);
  if (origin === undefined) return binding !== undefined;
  if (origin.kind === "external") return origin.members.length <= 1;
  if (origin.script === script) return true;
  // An export that is assigned to again has its own name as its origin.
  if (origin.kind === "value" && origin.node.type === "Identifier") return false;
  return !builtAt || !survey.graph.inCycle(origin.script.file.path, script.file.path);
}

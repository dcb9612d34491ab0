// An object of decoders that cannot be written out where it is used: a local, or one whose keys are listed.
// It stays where it is, as an object of codecs.
import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { globalName } from "../../../src/languages/javascript/effects.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { Code } from "../../../src/model/code.ts";
import type { Model, ObjectModel } from "../../../src/model/model.ts";
import type { Round } from "./round.ts";
import { shapeOf } from "./shared-shapes.ts";
import type { Translator } from "./translator.ts";

interface KeptShape {
  readonly literal: t.ObjectExpression;
  /** The one combinator that is given it, and its name there. */
  readonly call: t.CallExpression;
  readonly use: t.Node;
}

/** The shape that a name stands for, if all else that sees it asks only for its keys. */
export function keptShapeOf(
  { catalogue, decisions }: Round,
  script: Script,
  name: t.Node,
): KeptShape | undefined {
  const binding = script.binding(name);
  const declarator = binding?.constant ? binding.node : undefined;
  if (!binding || declarator?.type !== "VariableDeclarator") return undefined;
  const { id, init: literal } = declarator;
  if (
    literal?.type !== "ObjectExpression" ||
    id !== binding.identifier ||
    binding.identifier.typeAnnotation
  )
    return undefined;
  const [use, second] = script.references(binding).filter((it) => !asksForKeys(script, it));
  const call = use && script.parent(use);
  if (!use || second || call?.type !== "CallExpression" || call.arguments[0] !== use)
    return undefined;
  const isKept =
    catalogue.isPlainDecoder(script, call) &&
    !!catalogue.member(script, call.callee) &&
    script.ancestors(declarator)[1]?.type !== "ExportNamedDeclaration" &&
    literal.properties.every((it) => it.type === "ObjectProperty") &&
    !(shapeOf(catalogue, script, binding) ?? catalogue.anyUse(script, id)) &&
    !decisions.stays(script, literal);
  return isKept ? { literal, call, use } : undefined;
}

function asksForKeys(script: Script, name: t.Node): boolean {
  const [parent, around] = script.ancestors(name);
  if (parent?.type === "TSTypeQuery")
    return around?.type === "TSTypeOperator" && around.operator === "keyof";
  return parent?.type === "CallExpression" && globalName(script, parent.callee) === "Object.keys";
}

/** The model of a combinator that is given such a shape, with the shape's name in place of its members. */
export function namingShape(model: Model, name: string): Model {
  if (model.kind === "object" && model.members.every((it) => it.key === it.name))
    return { ...model, membersName: name };
  if (model.kind === "keepUnknown")
    return { ...model, items: [namingShape(model.items[0], name), model.items[1]] };
  if ("item" in model && model.kind !== "at")
    return { ...model, item: namingShape(model.item, name) };
  throw new Unsupported(`\`${name}\` is not an object literal`);
}

function objectIn(model: Model): ObjectModel | undefined {
  const inner = "item" in model ? model.item : "items" in model ? model.items[0] : undefined;
  return model.kind === "object" ? model : inner && objectIn(inner);
}

/** The codecs, in place of the object literal of such a shape. */
export function keptShapeAt(from: Translator, node: t.ObjectExpression): Code | undefined {
  const { script, round } = from;
  const declarator = script.parent(node);
  const shape =
    declarator?.type === "VariableDeclarator" && keptShapeOf(round, script, declarator.id);
  if (!shape) return undefined;
  const model = round.stays(script, shape.call)
    ? undefined
    : attempt(() => from.decoder(shape.call));
  const object = model && !(model instanceof Unsupported) && objectIn(model);
  if (!object || !object.membersName) {
    // The combinator that stays has the finding.
    round.decisions.leaveCode(script, node, undefined);
    return from.verbatim(node);
  }
  const items = object.members.map(({ name, model: it, comments }) => ({
    code: [Code.key(name), ": ", Code.codec(it)],
    comments,
  }));
  round.keptShapes.set(node, { script, use: shape.use });
  return Code.list("{}", items, items.length > 1);
}

/** A shape goes on holding the library's decoders if its combinator has turned out to stay. */
export function leaveUnusedShapes({ keptShapes, planner, decisions }: Round): void {
  for (const [literal, { script, use }] of keptShapes)
    if (planner.buffers.of(script).survives(use)) decisions.leaveCode(script, literal, undefined);
}

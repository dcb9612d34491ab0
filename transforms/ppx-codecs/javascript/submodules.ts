import type * as t from "@babel/types";
import type { EditBuffers } from "../../../src/languages/javascript/edit-buffers.ts";
import { exportsOf, type Export } from "../../../src/languages/javascript/modules/exports.ts";
import { namesSomething } from "../../../src/languages/javascript/modules/origins.ts";
import { aliasAround } from "../../../src/languages/javascript/modules/pruning.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { keyOf } from "../../../src/languages/javascript/syntax.ts";
import { splitName } from "../functions.ts";
import type { Coder } from "./coders.ts";
import type { PpxUsers } from "./survey.ts";

/** A property of an object that a submodule was compiled to. */
export interface Slot {
  readonly script: Script;
  readonly object: t.ObjectExpression;
  readonly property: t.ObjectProperty;
}

/** Each `var User = { t_decode: t_decode }` of the coder's own file. */
export function submodulesHolding({ script, binding, type }: Coder): (Slot & { name: string })[] {
  return script.references(binding).flatMap((reference) => {
    const [property, object, owner] = script.ancestors(reference);
    if (property?.type !== "ObjectProperty" || object?.type !== "ObjectExpression") return [];
    const id = owner?.type === "VariableDeclarator" ? owner.id : undefined;
    const module = script.binding(id);
    const isNamedAlike = splitName(keyOf(property) ?? "")?.type === type;
    return module && script.isTopLevel(module) && isNamedAlike
      ? [{ script, object, property, name: module.identifier.name }]
      : [];
  });
}

/** The property that `User.t_decode` picks. */
export function slotAt({ origins }: PpxUsers, script: Script, node: t.Node): Slot | undefined {
  if (node.type !== "MemberExpression" || !origins.of(script, node)) return undefined;
  const owner = origins.of(script, node.object);
  if (owner?.kind !== "value" || owner.node.type !== "ObjectExpression") return undefined;
  const property = owner.node.properties.findLast(
    (it) => it.type === "ObjectProperty" && keyOf(it) === keyOf(node),
  );
  return property?.type === "ObjectProperty"
    ? { script: owner.script, object: owner.node, property }
    : undefined;
}

interface Use {
  readonly script: Script;
  readonly node: t.Node;
}

/** Removes the properties whose every use has moved, where all uses of their objects can be seen. */
export function pruneSlots(survey: PpxUsers, buffers: EditBuffers, slots: readonly Slot[]): void {
  if (slots.length === 0) return;
  const uses = usesOfObjects(survey);
  const exportAt = ({ script, node }: Use): Export | undefined =>
    [...exportsOf(script).named.values()].find((it) => it.value === node);
  const staysInSight = (object: t.Node, home: Script): boolean =>
    (uses.get(object) ?? []).every((use) => {
      const { script, node } = use;
      const [parent, around] = script.ancestors(node);
      const exported = exportAt(use);
      if (exported) return !survey.index.holderOf(exported);
      if (parent?.type === "MemberExpression")
        return parent.object === node && keyOf(parent) !== undefined;
      if (parent?.type === "VariableDeclarator")
        return aliasAround(script, parent.id) !== undefined;
      if (parent?.type !== "ObjectProperty" || around?.type !== "ObjectExpression")
        return node.type.startsWith("Import");
      return (
        script === home &&
        script.parent(around)?.type === "VariableDeclarator" &&
        staysInSight(around, home)
      );
    });
  for (const { script, object, property } of slots) {
    const picks = (uses.get(object) ?? []).flatMap((use) => {
      const node = use.script.parent(use.node);
      return node?.type === "MemberExpression" && keyOf(node) === keyOf(property)
        ? [{ ...use, node }]
        : [];
    });
    const isInPlace = script.enclosingStatement(object).type !== "VariableDeclaration";
    const haveMoved =
      picks.some((it) => it.script !== script) &&
      !picks.some((it) => buffers.of(it.script).survives(it.node));
    const isPublic =
      (isInPlace && survey.index.holderOf({ script, name: keyOf(property) ?? "" })) ||
      !survey.seesImportersOf(script);
    if (haveMoved && !isPublic && staysInSight(object, script)) buffers.of(script).remove(property);
  }
}

function usesOfObjects({ scripts, origins }: PpxUsers): Map<t.Node, Use[]> {
  const uses = new Map<t.Node, Use[]>();
  for (const script of scripts) {
    for (const node of script.nodes) {
      const origin = namesSomething(script, node) ? origins.of(script, node) : undefined;
      if (origin?.kind !== "value" || origin.node.type !== "ObjectExpression") continue;
      if (uses.get(origin.node)?.push({ script, node }) === undefined)
        uses.set(origin.node, [{ script, node }]);
    }
  }
  return uses;
}

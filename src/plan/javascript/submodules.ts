import type * as t from "@babel/types";
import type { EditBuffers } from "../../languages/javascript/edit-buffers.ts";
import { exportsOf, type Export } from "../../languages/javascript/modules/exports.ts";
import { namesSomething } from "../../languages/javascript/modules/origins.ts";
import { aliasAround } from "../../languages/javascript/modules/pruning.ts";
import type { Located, Script } from "../../languages/javascript/script.ts";
import { keyOf } from "../../languages/javascript/syntax.ts";
import type { Users } from "./definition.ts";
import type { Slot } from "./uses.ts";

/** Removes the properties whose every use has moved, where all uses of their objects can be seen. */
export function pruneSlots(users: Users, buffers: EditBuffers, slots: readonly Slot[]): void {
  if (slots.length === 0) return;
  const uses = usesOfObjects(users);
  const exportAt = ({ script, node }: Located): Export | undefined =>
    [...exportsOf(script).named.values()].find((it) => it.value === node);
  const staysInSight = (object: t.Node, home: Script): boolean =>
    (uses.get(object) ?? []).every((use) => {
      const { script, node } = use;
      const [parent, around] = script.ancestors(node);
      const exported = exportAt(use);
      if (exported) return !users.index.holderOf(exported);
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
      (isInPlace && users.index.holderOf({ script, name: keyOf(property) ?? "" })) ||
      !users.seesImportersOf(script);
    if (haveMoved && !isPublic && staysInSight(object, script)) buffers.of(script).remove(property);
  }
}

function usesOfObjects({ index: { scripts }, origins }: Users): Map<t.Node, Located[]> {
  const uses = new Map<t.Node, Located[]>();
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

import type * as t from "@babel/types";
import type { Origins } from "../../languages/javascript/modules/origins.ts";
import type { Binding, Script } from "../../languages/javascript/script.ts";
import { keyOf } from "../../languages/javascript/syntax.ts";
import type { Use } from "./definition.ts";

/**
 * What an expression names, out of the bindings that `lookup` knows. The nearest one counts, since an
 * alias of a definition may be a definition too.
 */
export function useAt<T>(
  origins: Origins,
  script: Script,
  node: t.Node,
  lookup: (binding: Binding) => T | undefined,
): Use<T> | undefined {
  const known = (binding: Binding | undefined): T | undefined => binding && lookup(binding);
  const own = known(script.binding(node));
  if (own) return { node, route: [], definition: own };
  const origin = origins.of(script, node);
  if (origin === undefined || origin.kind === "module") return undefined;
  for (const [index, step] of origin.route.entries()) {
    const definition = known(step.export.script.binding(step.export.value));
    if (definition) return { node, route: origin.route.slice(0, index + 1), definition };
  }
  const slot = slotAt(origins, script, node);
  const definition =
    (slot && useAt(origins, slot.script, slot.property.value, lookup)?.definition) ??
    (origin.kind === "value" ? known(origin.binding) : undefined);
  return definition && { node, route: origin.route, definition };
}

/** A property of an object that a submodule was compiled to. */
export interface Slot {
  readonly script: Script;
  readonly object: t.ObjectExpression;
  readonly property: t.ObjectProperty;
}

/** The property that `User.decode` picks. */
export function slotAt(origins: Origins, script: Script, node: t.Node): Slot | undefined {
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

/** Whether a property has the name of a binding. The compiler numbers names that clash: `decode$1`. */
export function isNamedAfter(property: t.ObjectProperty, binding: Binding): boolean {
  return keyOf(property) === binding.identifier.name.replace(/\$\d+$/, "");
}

/** Each `var User = { decode: decode$1 }` at the top of the binding's own file. */
export function slotsHolding(script: Script, binding: Binding): (Slot & { name: string })[] {
  return script.references(binding).flatMap((reference) => {
    const [property, object, owner] = script.ancestors(reference);
    if (property?.type !== "ObjectProperty" || object?.type !== "ObjectExpression") return [];
    const module = script.binding(owner?.type === "VariableDeclarator" ? owner.id : undefined);
    return module && script.isTopLevel(module) && isNamedAfter(property, binding)
      ? [{ script, object, property, name: module.identifier.name }]
      : [];
  });
}

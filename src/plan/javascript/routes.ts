import type * as t from "@babel/types";
import type { Doc } from "prettier";
import type { EditBuffers } from "../../languages/javascript/edit-buffers.ts";
import { exportOf } from "../../languages/javascript/modules/exports.ts";
import { Relocation } from "../../languages/javascript/modules/relocation.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { keyOf, rangeOf } from "../../languages/javascript/syntax.ts";
import type { Definition, Use, Users } from "./definition.ts";
import { isNamedAfter, slotAt, slotsHolding, useAt, type Slot } from "./uses.ts";

/** Brings a codec to its callers the way that the old name came: by imports, and through submodules. */
export class Routes {
  /** The properties of submodules that got a codec beside them. */
  readonly slots: Slot[] = [];
  readonly #users: Users;
  readonly #buffers: EditBuffers;
  readonly #relocation: Relocation;
  readonly #twins = new Map<t.Node, Map<string | undefined, Definition>>();

  constructor(users: Users, buffers: EditBuffers) {
    this.#users = users;
    this.#buffers = buffers;
    this.#relocation = new Relocation(buffers, users.index);
  }

  canRefer(script: Script, use: Use): boolean {
    const { node, route, definition } = use;
    return (
      this.#slotFor(script, use) !== undefined ||
      (route.every((step) => this.#users.isEditable(step.export.script)) &&
        this.#relocation.canReach(script, node, route, definition))
    );
  }

  /** How a file spells the codec. It adds the imports and exports that this takes. */
  refer(script: Script, use: Use): Doc {
    const { node, route, definition } = use;
    const slot = this.#slotFor(script, use);
    if (!slot || node.type !== "MemberExpression")
      return this.#relocation.refer(script, node, route, definition);
    this.#addTwin(slot, definition);
    return [this.#buffers.of(script).copy(rangeOf(node.object)), `.${definition.key}`];
  }

  /** What the codec's declaration starts with. Call it before any caller is moved. */
  exportKeyword(definition: Definition): string {
    return this.#relocation.exportKeyword(definition);
  }

  /** Exports a codec, and puts it in submodules, wherever its originals were. */
  publish(definition: Definition): void {
    const { script, originals } = definition;
    for (const { binding } of originals) {
      const exported = exportOf(script, binding);
      if (exported) this.#relocation.publish(exported, definition);
      for (const slot of slotsHolding(script, binding))
        if (this.#canTake(slot, definition)) this.#addTwin(slot, definition);
    }
  }

  #slotFor(script: Script, { node, definition }: Use): Slot | undefined {
    const { origins, index } = this.#users;
    const slot = slotAt(origins, script, node);
    const isStubbed = slot && script !== slot.script && index.isReplaceable(slot.script);
    return slot && !isStubbed && this.#canTake(slot, definition) ? slot : undefined;
  }

  #useIn({ script, property }: Slot, definition: Definition): Use | undefined {
    return useAt(this.#users.origins, script, property.value, (binding) =>
      definition.originals.some((it) => it.binding === binding) ? definition : undefined,
    );
  }

  #canTake(slot: Slot, definition: Definition): boolean {
    const { script, object, property } = slot;
    const { key, originals, statement } = definition;
    const use = key === undefined ? undefined : this.#useIn(slot, definition);
    return (
      use !== undefined &&
      (this.#twins.get(object)?.get(key) ?? definition) === definition &&
      (script !== definition.script || rangeOf(statement).end <= rangeOf(object).start) &&
      this.#users.isEditable(script) &&
      originals.some((it) => isNamedAfter(property, it.binding)) &&
      object.properties.every((it) => it.type !== "SpreadElement" && keyOf(it) !== key) &&
      this.canRefer(script, use)
    );
  }

  #addTwin(slot: Slot, definition: Definition): void {
    const { script, object, property } = slot;
    const { key } = definition;
    const twins = this.#twins.get(object) ?? new Map<string | undefined, Definition>();
    if (!this.slots.some((it) => it.property === property)) this.slots.push(slot);
    const use = twins.has(key) ? undefined : this.#useIn(slot, definition);
    if (use === undefined) return;
    this.#twins.set(object, twins.set(key, definition));
    const value = [this.refer(script, use)].flat(9).join("");
    const isShort = property.shorthand && value === key;
    this.#buffers.of(script).addBefore(property, isShort ? value : `${key}: ${value}`);
  }
}

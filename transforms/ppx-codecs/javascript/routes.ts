import type * as t from "@babel/types";
import type { Doc } from "prettier";
import type { EditBuffers } from "../../../src/languages/javascript/edit-buffers.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import type { Step } from "../../../src/languages/javascript/modules/origins.ts";
import { Relocation } from "../../../src/languages/javascript/modules/relocation.ts";
import type { Binding, Script } from "../../../src/languages/javascript/script.ts";
import { keyOf, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { splitName } from "../functions.ts";
import type { Definition } from "./definitions.ts";
import type { Coder } from "./coders.ts";
import { keyOfCodec } from "./naming.ts";
import { slotAt, submodulesHolding, type Slot } from "./submodules.ts";
import type { PpxUsers } from "./survey.ts";

/** Follows a name to the coder that it stands for, and brings that coder's codec back the same way. */
export class Routes {
  /** The properties of submodules that got a codec beside them. */
  readonly slots: Slot[] = [];
  readonly #survey: PpxUsers;
  readonly #buffers: EditBuffers;
  readonly #relocation: Relocation;
  readonly #coders: ReadonlyMap<Binding | undefined, Coder>;
  readonly #twins = new Map<t.Node, Map<string, Definition>>();

  constructor(survey: PpxUsers, buffers: EditBuffers, coders: readonly Coder[]) {
    this.#survey = survey;
    this.#buffers = buffers;
    this.#relocation = new Relocation(buffers, survey.index);
    this.#coders = new Map(coders.map((coder) => [coder.binding, coder]));
  }

  coderAt(script: Script, node: t.Node): Coder | undefined {
    return this.#follow(script, node)?.coder;
  }

  /** Whether the codec can be named where `node` names one of its coders. */
  canName(script: Script, node: t.Node, definition: Definition): boolean {
    if (this.#slotFor(script, node, definition)) return true;
    const route = this.#follow(script, node)?.route ?? [];
    const isOpen = route.every((step) => this.#survey.isEditable(step.export.script));
    return isOpen && this.#relocation.canReach(script, node, route, definition);
  }

  /** Call it only to print. */
  name(script: Script, node: t.Node, definition: Definition): Doc {
    const slot = this.#slotFor(script, node, definition);
    if (!slot || node.type !== "MemberExpression") {
      return this.#relocation.refer(
        script,
        node,
        this.#follow(script, node)?.route ?? [],
        definition,
      );
    }
    this.#addTwin(slot, definition);
    return [this.#buffers.of(script).copy(rangeOf(node.object)), `.${keyOfCodec(definition)}`];
  }

  exportKeyword(definition: Definition): string {
    return this.#relocation.exportKeyword(definition);
  }

  /** Exports a codec, and puts it in submodules, wherever its coders were. */
  publish(definition: Definition): void {
    const { script, coders } = definition;
    this.exportKeyword(definition);
    for (const coder of coders) {
      const exported = [...exportsOf(script).named.values()].find(
        (it) => script.binding(it.value) === coder.binding,
      );
      if (exported) this.#relocation.publish(exported, definition);
      for (const slot of submodulesHolding(coder))
        if (this.#canTake(slot, definition)) this.#addTwin(slot, definition);
    }
  }

  /** An origin lies behind every other name for a function, and such a name can be a coder itself. */
  #follow(script: Script, node: t.Node): { coder: Coder; route: readonly Step[] } | undefined {
    const own = this.#coders.get(script.binding(node));
    if (own) return { coder: own, route: [] };
    const origin = this.#survey.origins.of(script, node);
    if (origin === undefined || origin.kind === "module") return undefined;
    for (const [index, { export: exported }] of origin.route.entries()) {
      const coder = this.#coders.get(exported.script.binding(exported.value));
      if (coder) return { coder, route: origin.route.slice(0, index + 1) };
    }
    const slot = slotAt(this.#survey, script, node);
    const coder =
      (slot && this.coderAt(slot.script, slot.property.value)) ??
      (origin.kind === "value" && origin.binding ? this.#coders.get(origin.binding) : undefined);
    return coder && { coder, route: origin.route };
  }

  #slotFor(script: Script, node: t.Node, definition: Definition): Slot | undefined {
    const slot = slotAt(this.#survey, script, node);
    const isMocked =
      slot && script !== slot.script && this.#survey.index.isReplaceable(slot.script);
    return slot && !isMocked && this.#canTake(slot, definition) ? slot : undefined;
  }

  #canTake({ script, object, property }: Slot, definition: Definition): boolean {
    const key = keyOfCodec(definition);
    const holder = this.#twins.get(object)?.get(key) ?? definition;
    const isDefined =
      script !== definition.script || rangeOf(definition.statement).end <= rangeOf(object).start;
    return (
      holder === definition &&
      isDefined &&
      this.#survey.isEditable(script) &&
      splitName(keyOf(property) ?? "")?.type === definition.coders[0].type &&
      object.properties.every((it) => it.type !== "SpreadElement" && keyOf(it) !== key) &&
      this.canName(script, property.value, definition)
    );
  }

  #addTwin(slot: Slot, definition: Definition): void {
    const { script, object, property } = slot;
    const key = keyOfCodec(definition);
    const twins = this.#twins.get(object) ?? new Map<string, Definition>();
    this.#twins.set(object, twins);
    if (!this.slots.some((it) => it.property === property)) this.slots.push(slot);
    if (twins.has(key)) return;
    twins.set(key, definition);
    const value = [this.name(script, property.value, definition)].flat(9).join("");
    this.#buffers
      .of(script)
      .addBefore(property, property.shorthand && value === key ? key : `${key}: ${value}`);
  }
}

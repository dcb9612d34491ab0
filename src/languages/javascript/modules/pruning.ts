import type * as t from "@babel/types";
import type { EditBuffer } from "../edit-buffer.ts";
import type { EditBuffers } from "../edit-buffers.ts";
import type { Script } from "../script.ts";
import { exportsOf, type Export } from "./exports.ts";
import { namesSomething, type Origin } from "./origins.ts";
import type { ReferenceIndex } from "./reference-index.ts";

/** Removes the imports, aliases and exports that a pass has left with no use, and no others. */
export class Pruning {
  readonly #buffers: EditBuffers;
  readonly #index: ReferenceIndex;

  constructor(buffers: EditBuffers, index: ReferenceIndex) {
    this.#buffers = buffers;
    this.#index = index;
  }

  /** Whether it was imported by name, and every one of those imports is gone. */
  lostItsUses(exported: Export): boolean {
    const uses = this.#index.usesOf(exported);
    return (
      uses.length > 0 &&
      !uses.some(({ script, site }) => this.#buffers.of(script).survives(site)) &&
      !this.#index.holderOf(exported)
    );
  }

  /** `expendable` says which origins may lose their names: those that moved, and pure libraries. */
  prune(expendable: (origin: Origin, script: Script) => boolean): void {
    const editable = this.#index.scripts.filter((script) => script.file.editable);
    const candidates = editable.flatMap((script) => {
      const wanted = (node: t.Node): boolean => {
        const origin = this.#index.origins.of(script, node);
        return origin !== undefined && expendable(origin, script);
      };
      const buffer = this.#buffers.of(script);
      const exports = [...exportsOf(script).named.values()]
        .filter((it) => it.form !== "declaration" && it.form !== "default" && wanted(it.value))
        .map((it) => ({ buffer, element: it.element, unused: () => this.lostItsUses(it) }));
      const names = script.bindings.flatMap((binding) => {
        const node = binding.identifier;
        const element = aliasAround(script, node);
        if (!element || !(buffer.hasTwin(element) || wanted(node))) return [];
        return [{ buffer, element, unused: () => buffer.lostItsUses(binding) }];
      });
      return [...exports, ...names];
    });
    const removable = ({ buffer, element, unused }: Candidate): boolean =>
      unused() && buffer.isInPlace(element);
    for (let changed = true; changed;) {
      changed = false;
      for (const candidate of candidates) {
        if (!removable(candidate)) continue;
        candidate.buffer.remove(candidate.element);
        changed = true;
      }
    }
  }
}

interface Candidate {
  readonly buffer: EditBuffer;
  readonly element: t.Node;
  unused(): boolean;
}

/** The specifier, property or declarator that gives something a second name and does no more. */
export function aliasAround(script: Script, id: t.Node): t.Node | undefined {
  const owner = script.parent(id);
  if (owner === undefined) return undefined;
  if (/^(Import\w*Specifier|TSImportEqualsDeclaration)$/.test(owner.type)) return owner;
  if (owner.type !== "ObjectProperty" && owner.type !== "VariableDeclarator") return undefined;
  if (script.enclosingStatement(owner).type !== "VariableDeclaration") return undefined;
  if (owner.type === "ObjectProperty") return owner;
  return owner.init && namesSomething(script, owner.init) ? owner : undefined;
}

import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { Dependence } from "../../../src/languages/javascript/errors/dependence.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import type { Catalogue } from "./catalogue.ts";
import { type Definition } from "./definition.ts";
import type { Library } from "./libraries/library.ts";

/** Legacy code that stays, and why. Code under an ignore comment has no reason. */
export interface Leftover {
  readonly script: Script;
  readonly name: string | undefined;
  readonly reason: string | undefined;
}

/** What earlier rounds found out. It only grows, so the rounds come to an end. */
export class Decisions {
  /** Whether the current round has added to it, so that its output is stale. */
  changed = false;
  readonly leftovers = new Map<t.Node, Leftover>();
  /** The definitions whose old name stays, each with a clause that says why. */
  readonly wrapped = new Map<Definition, string>();
  /** Those that no function can stand in for. */
  readonly unwrappable = new Set<Definition>();
  /** The parameters that are given a decoder which may throw or have an effect. */
  readonly impure = new Set<t.Node>();
  readonly #disabled = new Map<Library, string>();
  readonly #dependences: { library: Library; dependence: Dependence }[] = [];
  readonly #catalogue: Catalogue;

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
  }

  wrap(definition: Definition, reason: string): void {
    this.changed ||= !this.wrapped.has(definition);
    this.wrapped.set(definition, reason);
    for (const { id } of definition.parameters) this.addImpure(id);
  }

  addImpure(parameter: t.Node): void {
    this.changed ||= !this.impure.has(parameter);
    this.impure.add(parameter);
  }

  /** It is ordinary code after all. */
  dismiss(definition: Definition): void {
    this.#catalogue.withdraw(definition);
    this.changed = true;
  }

  leave(definition: Definition, reason: string | undefined): void {
    this.dismiss(definition);
    this.leaveCode(definition.script, definition.statement, reason, definition.id.name);
  }

  leaveCode(script: Script, node: t.Node, reason: string | undefined, name?: string): void {
    if (this.leftovers.has(node)) return;
    this.leftovers.set(node, { script, name, reason });
    this.changed = true;
  }

  /** Whether a node is in code that is not rewritten. */
  stays(script: Script, node: t.Node): boolean {
    return (
      !script.file.editable ||
      [node, ...script.ancestors(node)].some((it) => this.leftovers.has(it))
    );
  }

  disable(library: Library, reason: string): void {
    if (this.#disabled.has(library)) return;
    this.#disabled.set(library, reason);
    this.changed = true;
  }

  /** Keeps the library's code wherever its failures may get to this handler. */
  keepFor(library: Library, dependence: Dependence): void {
    this.#dependences.push({ library, dependence });
  }

  assertEnabled(library: Library, script: Script, node: t.Node): void {
    const handler = this.#dependences.find(
      (it) => it.library === library && it.dependence.covers(script, node),
    );
    const reason =
      this.#disabled.get(library) ??
      (handler && `${handler.dependence.cause} relies on the error that ${library.name} throws`);
    if (reason !== undefined) throw new Unsupported(reason);
  }
}

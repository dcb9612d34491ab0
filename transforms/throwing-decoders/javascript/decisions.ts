import type * as t from "@babel/types";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import type { Catalogue } from "./catalogue.ts";
import { nameOf, type Definition } from "./definition.ts";

/** Legacy code that stays, and why. Code under an ignore comment has no reason. */
export interface Leftover {
  readonly script: Script;
  readonly name: string | undefined;
  readonly reason: Unsupported | undefined;
}

type Reason = Unsupported | string | undefined;

/** What earlier rounds found out. It only grows, so the rounds come to an end. */
export class Decisions {
  /** Whether the current round has added to it, so that its output is stale. */
  changed = false;
  readonly leftovers = new Map<t.Node, Leftover>();
  /** The definitions whose old name stays. */
  readonly wrapped = new Set<Definition>();
  /** The helpers that are written out wherever a codec uses them. What is left of them is ordinary code. */
  readonly spent = new Set<Definition>();
  /** Those that no function can stand in for. */
  readonly unwrappable = new Set<Definition>();
  /** The parameters that are given a decoder which may throw or have an effect. */
  readonly impure = new Set<t.Node>();
  /** The statements and reasons that a finding has named as why a definition stays. */
  readonly blamed = new Set<t.Node | string>();
  /** The decoders that some round could not read, even if all around them has since been left too. */
  readonly unread = new Set<t.Node>();
  readonly #catalogue: Catalogue;

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
  }

  wrap(definition: Definition): void {
    this.changed ||= !this.wrapped.has(definition);
    this.wrapped.add(definition);
    for (const { id } of definition.parameters) this.addImpure(id);
  }

  spend(definition: Definition): void {
    this.changed ||= !this.spent.has(definition);
    this.spent.add(definition);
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

  leave(definition: Definition, reason: Reason): void {
    this.dismiss(definition);
    const { script, host, value, statement } = definition;
    this.leaveCode(script, host ? value : statement, reason, nameOf(definition));
  }

  leaveCode(script: Script, node: t.Node, reason: Reason, name?: string): void {
    if (this.leftovers.has(node)) return;
    const why = typeof reason === "string" ? new Unsupported(reason) : reason;
    this.leftovers.set(node, { script, name, reason: why });
    this.changed = true;
  }

  /** Whether a node is in code that is not rewritten. */
  stays(script: Script, node: t.Node): boolean {
    return (
      !script.file.editable ||
      [node, ...script.ancestors(node)].some((it) => this.leftovers.has(it))
    );
  }
}

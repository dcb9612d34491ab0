import type * as t from "@babel/types";
import type { Observation } from "../../../src/findings/finding.ts";
import type { RuleName } from "../../../src/findings/rules.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Model } from "../../../src/model/model.ts";
import { formOf } from "../../../src/model/properties.ts";
import { swallowedErrors } from "../quirks.ts";

/**
 * The findings of one file. Rewrites report here as they are printed, so that a reading which was
 * tried and given up leaves no trace.
 */
export class Tally {
  readonly #script: Script;
  readonly #migrated: { node: t.Node; observation: Observation }[] = [];
  readonly #others = new Map<string, Observation>();

  constructor(script: Script) {
    this.#script = script;
  }

  definition(node: t.Node, message: string, model: Model): void {
    const observation = this.#observe(node, "definition", message);
    this.#migrated.push({ node, observation: { ...observation, form: formOf(model) } });
  }

  use(node: t.Node, message: string): void {
    this.#migrated.push({ node, observation: this.#observe(node, "use", message) });
  }

  swallowed(node: t.Node, model: Model): void {
    const message = swallowedErrors([model]);
    if (message !== undefined) this.note(node, "swallowed-error", message);
  }

  assumeLayout(): void {
    const message =
      "Nothing shows which compiler built bs-json, so lists are taken to be `{hd, tl}`.";
    this.note(this.#script.program, "assumed-layout", message);
  }

  note(node: t.Node, rule: RuleName, message: string): void {
    this.#others.set(`${rule} ${node.start}`, this.#observe(node, rule, message));
  }

  get migratedAny(): boolean {
    return this.#migrated.length > 0;
  }

  /** One for each definition, and one for each use outside a definition. */
  observations(): Observation[] {
    const outermost = this.#migrated.filter(
      ({ node }, index) =>
        !this.#migrated.some(
          (other, at) =>
            contains(rangeOf(other.node), rangeOf(node)) && (other.node !== node || at < index),
        ),
    );
    return [...outermost.map((it) => it.observation), ...this.#others.values()];
  }

  #observe(node: t.Node, rule: RuleName, message: string): Observation {
    return { file: this.#script.file.path, offset: rangeOf(node).start, rule, message };
  }
}

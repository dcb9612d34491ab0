import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { contains } from "../../../layout/edit.ts";
import { declaration, literal } from "../compose.ts";
import type { Drafts } from "../draft.ts";
import type { Script } from "../script.ts";
import { rangeOf } from "../syntax.ts";
import { exportsOf, type Export } from "./exports.ts";
import type { ImportGraph } from "./graph.ts";
import type { Origins, Step } from "./origins.ts";

/** A new top-level name that takes over from an old one. */
export interface Successor {
  readonly script: Script;
  /** The statement that it replaces, or follows. */
  readonly statement: t.Node;
  readonly name: string;
}

/**
 * Brings a successor to the callers of the old name, along the route that the old name took: each
 * import, re-export and export on the way gets a twin.
 */
export class Relocation {
  readonly #drafts: Drafts;
  readonly #graph: ImportGraph;
  readonly #origins: Origins;
  readonly #done = new Map<Successor, Map<object, string>>();

  constructor(drafts: Drafts, graph: ImportGraph, origins: Origins) {
    this.#drafts = drafts;
    this.#graph = graph;
    this.#origins = origins;
  }

  /** Whether every file on the route can take its twin. */
  canReach(script: Script, use: t.Node, route: readonly Step[], successor: Successor): boolean {
    if (script === successor.script) return true;
    const steps = onward(script, route);
    return (
      steps.at(-1)?.export.script === successor.script &&
      steps.every((step) => {
        const { script: from, site, module } = step;
        const atTop = from.enclosingStatement(site) === from.topStatement(site);
        const taken = this.#origins
          .withStars(module)
          .some((it) => exportsOf(it).named.has(successor.name));
        return (
          !taken &&
          step.export.script.file.editable &&
          !this.#graph.isMocked(module.file.path) &&
          (atTop || (from === script && site.type === "MemberExpression" && holds(use, site)))
        );
      })
    );
  }

  /** How a file spells the successor, where `use` named the old. Call it only to print. */
  refer(script: Script, use: t.Node, route: readonly Step[], successor: Successor): Doc {
    const [step, ...rest] = script === successor.script ? [] : onward(script, route);
    if (step === undefined) return successor.name;
    this.#passOn(step.export, rest, successor);
    return this.#take(step, use, successor);
  }

  /** Exports the successor beside an export of the file that defines it. */
  publish(beside: Export, successor: Successor): void {
    this.#passOn(beside, [], successor);
  }

  /** For a successor whose own declaration says `export`. */
  markPublished(successor: Successor): void {
    this.#once(successor, successor.script, () => "");
  }

  #once(successor: Successor, key: object, make: () => string): string {
    const done = this.#done.get(successor) ?? new Map<object, string>();
    this.#done.set(successor, done);
    const result = done.get(key) ?? make();
    done.set(key, result);
    return result;
  }

  #take({ script, site }: Step, use: t.Node, successor: Successor): Doc {
    const draft = this.#drafts.of(script);
    const { name } = successor;
    if (site.type === "MemberExpression" && holds(use, site)) {
      return [draft.copy(rangeOf(site.object)), `.${name}`];
    }
    return this.#once(successor, site, () => {
      const local = draft.freeName(name);
      const statement = script.topStatement(site);
      const renamed = local === name ? name : `${name} as ${local}`;
      if (site.type === "ImportSpecifier") draft.addBefore(site, renamed);
      else if (site.type === "ObjectProperty") draft.addBefore(site, renamed.replace(" as", ":"));
      else if (site.type === "MemberExpression") {
        const value = [draft.copy(rangeOf(site.object)), `.${name}`];
        draft.insertAfter(statement, declaration(draft.style, local, value));
      } else if (statement.type === "ImportDeclaration") {
        const from = literal(draft.style, statement.source.value);
        draft.insertAfter(statement, `import { ${renamed} } from ${from}${draft.style.semicolon}`);
      }
      return local;
    });
  }

  #passOn(beside: Export, route: readonly Step[], successor: Successor): void {
    const { script, statement, element } = beside;
    this.#once(successor, script, () => {
      const draft = this.#drafts.of(script);
      const { name } = successor;
      const [step, ...rest] = script === successor.script ? [] : onward(script, route);
      if (step) this.#passOn(step.export, rest, successor);
      const value = step && step.site !== element ? this.#take(step, statement, successor) : name;
      const isEsm = statement.type !== "ExpressionStatement";
      const ready =
        step !== undefined || rangeOf(successor.statement).end <= rangeOf(element).start;
      const { semicolon } = draft.style;
      if (beside.form === "specifier" && typeof value === "string") {
        draft.addBefore(element, value === name ? name : `${value} as ${name}`);
      } else if (beside.form === "property" && ready) {
        const text = [value].flat(9).join("");
        const short = text === name && element.type === "ObjectProperty" && element.shorthand;
        draft.addBefore(element, short ? name : `${name}: ${text}`);
      } else if (isEsm) {
        const twin =
          typeof value === "string"
            ? `export { ${value === name ? name : `${value} as ${name}`} }${semicolon}`
            : ["export const ", name, " = ", value, semicolon];
        draft.insertAfter(ready ? statement : successor.statement, twin);
      } else {
        const object = script.slice(statement).startsWith("module") ? "module.exports" : "exports";
        const twin = [`${object}.${name} = `, value, semicolon];
        draft.insertAfter(ready ? statement : successor.statement, twin);
      }
      return "";
    });
  }
}

function holds(outer: t.Node, inner: t.Node): boolean {
  return contains(rangeOf(outer), rangeOf(inner));
}

/** The route from a file's own last step on. Its earlier steps only found the namespace. */
function onward(script: Script, route: readonly Step[]): readonly Step[] {
  const last = route.findLastIndex((step) => step.script === script);
  return last === -1 ? [] : route.slice(last);
}

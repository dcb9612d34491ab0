import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { declaration, literal } from "../compose.ts";
import { expectsTypeError } from "../directives.ts";
import type { EditBuffers } from "../edit-buffers.ts";
import type { Script } from "../script.ts";
import { encloses, rangeOf } from "../syntax.ts";
import type { Export } from "./exports.ts";
import type { Step } from "./origins.ts";
import type { ReferenceIndex } from "./reference-index.ts";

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
  readonly #buffers: EditBuffers;
  readonly #index: ReferenceIndex;
  readonly #done = new Map<Successor, Map<object, string>>();
  /** For each barrel, the file that each of its new exports comes from. */
  readonly #claims = new Map<Script, Map<string, Script>>();

  constructor(buffers: EditBuffers, index: ReferenceIndex) {
    this.#buffers = buffers;
    this.#index = index;
  }

  /** Whether every file on the route can take its twin. */
  canReach(script: Script, use: t.Node, route: readonly Step[], successor: Successor): boolean {
    if (expectsTypeError(script, use)) return false;
    if (script === successor.script) return !this.#index.isStubbedAtHome(script, use);
    const steps = onward(script, route);
    return (
      steps.at(-1)?.export.script === successor.script &&
      steps.every((step) => {
        const { script: from, site, module } = step;
        const atTop = from.enclosingStatement(site) === from.topStatement(site);
        return (
          step.export.script.file.editable &&
          !this.#index.hasStandIn(step.export) &&
          !this.#index.isReplaceable(module) &&
          !this.#index.isReplaceable(step.export.script) &&
          (atTop || (from === script && site.type === "MemberExpression" && encloses(use, site))) &&
          this.#claim(module, successor)
        );
      })
    );
  }

  /** Reserves the successor's name among the exports of a module. Returns false if it is taken. */
  #claim(module: Script, { name, script }: Successor): boolean {
    const claims = this.#claims.get(module) ?? new Map<string, Script>();
    this.#claims.set(module, claims.set(name, claims.get(name) ?? script));
    return claims.get(name) === script && !this.#index.mayExport(module, name);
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
    if (!this.#index.isReplaceable(successor.script)) this.#passOn(beside, [], successor);
  }

  /**
   * What the successor's declaration starts with. It says `export` where the old one did, unless
   * the file may gain no export. Call it before any caller is moved.
   */
  exportKeyword(successor: Successor): string {
    const { script, statement } = successor;
    if (!statement.type.startsWith("Export") || this.#index.isReplaceable(script)) return "";
    this.#once(successor, script, () => "");
    return "export ";
  }

  #once(successor: Successor, key: object, make: () => string): string {
    const done = this.#done.get(successor) ?? new Map<object, string>();
    this.#done.set(successor, done);
    const result = done.get(key) ?? make();
    done.set(key, result);
    return result;
  }

  #take({ script, site }: Step, use: t.Node, successor: Successor): Doc {
    const buffer = this.#buffers.of(script);
    const { name } = successor;
    if (site.type === "MemberExpression" && encloses(use, site)) {
      return [buffer.copy(rangeOf(site.object)), `.${name}`];
    }
    const statement = script.topStatement(site);
    // A file that imports both a decoder and its encoder needs their codec once.
    return this.#once(
      successor,
      site.type === "ImportSpecifier" ? script.program : statement,
      () => {
        const local = buffer.freeName(name);
        const renamed = local === name ? name : `${name} as ${local}`;
        if (site.type === "ImportSpecifier") buffer.addBefore(site, renamed);
        else if (site.type === "ObjectProperty")
          buffer.addBefore(site, renamed.replace(" as", ":"));
        else if (site.type === "MemberExpression") {
          const value = [buffer.copy(rangeOf(site.object)), `.${name}`];
          buffer.insertAfter(statement, declaration(buffer.style, local, value));
        } else if (statement.type === "ImportDeclaration") {
          const from = literal(buffer.style, statement.source.value);
          buffer.insertAfter(
            statement,
            `import { ${renamed} } from ${from}${buffer.style.semicolon}`,
          );
        }
        return local;
      },
    );
  }

  #passOn(beside: Export, route: readonly Step[], successor: Successor): void {
    const { script, statement, element } = beside;
    this.#once(successor, script, () => {
      const buffer = this.#buffers.of(script);
      const { name } = successor;
      const [step, ...rest] = script === successor.script ? [] : onward(script, route);
      if (step) this.#passOn(step.export, rest, successor);
      const value = step && step.site !== element ? this.#take(step, statement, successor) : name;
      const isEsm = statement.type !== "ExpressionStatement";
      const ready =
        step !== undefined || rangeOf(successor.statement).end <= rangeOf(element).start;
      const { semicolon } = buffer.style;
      if (beside.form === "specifier" && typeof value === "string") {
        buffer.addBefore(element, value === name ? name : `${value} as ${name}`);
      } else if (beside.form === "property" && ready) {
        const text = [value].flat(9).join("");
        const isSpelledOut =
          element.type === "ObjectProperty" &&
          !element.shorthand &&
          script.slice(element.value) === beside.name;
        const short = text === name && !isSpelledOut && buffer.style.keyword !== "var";
        buffer.addBefore(element, short ? name : `${name}: ${text}`);
      } else if (isEsm) {
        const twin =
          typeof value === "string"
            ? `export { ${value === name ? name : `${value} as ${name}`} }${semicolon}`
            : ["export const ", name, " = ", value, semicolon];
        buffer.insertAfter(ready ? statement : successor.statement, twin);
      } else {
        const object = script.slice(statement).startsWith("module") ? "module.exports" : "exports";
        const twin = [`${object}.${name} = `, value, semicolon];
        buffer.insertAfter(ready ? statement : successor.statement, twin);
      }
      return "";
    });
  }
}

/** The route from a file's own last step on. Its earlier steps only found the namespace. */
function onward(script: Script, route: readonly Step[]): readonly Step[] {
  const last = route.findLastIndex((step) => step.script === script);
  return last === -1 ? [] : route.slice(last);
}

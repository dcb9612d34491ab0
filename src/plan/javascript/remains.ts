// What is left of a library once its uses have moved.
import type * as t from "@babel/types";
import type { RuleName } from "../../findings/rules.ts";
import { Unsupported } from "../../findings/unsupported.ts";
import { mentions } from "../../languages/javascript/mentions.ts";
import { requiredSpecifier } from "../../languages/javascript/modules/exports.ts";
import { namesSomething, type Origin } from "../../languages/javascript/modules/origins.ts";
import { aliasAround } from "../../languages/javascript/modules/pruning.ts";
import type { Script } from "../../languages/javascript/script.ts";
import { standardFolder } from "../../languages/javascript/standard-library.ts";
import { descendants, rangeOf, stringOf } from "../../languages/javascript/syntax.ts";
import { append } from "../../languages/keyed-lists.ts";
import { contains } from "../../layout/edit.ts";
import { stays } from "../findings.ts";
import { siteOf, type Planner } from "./planner.ts";

/** Tells the names and the imports of a library from all others. */
export interface LibraryNames {
  /** Undefined for an origin outside the library. */
  memberAt(script: Script, origin: Origin | undefined): unknown;
  /** Undefined for a specifier of anything else. */
  imported(script: Script, specifier: string): unknown;
}

/** Keeps the reasons why code stays, and sees that every name of the library which is left has a finding. */
export class Remains {
  readonly #planner: Planner;
  readonly #library: LibraryNames;
  readonly #rule: RuleName;
  readonly #left = new Map<Script, t.Node[]>();
  readonly #reasons = new Map<t.Node, Unsupported>();

  /** `rule` is for the reasons that name none. */
  constructor(planner: Planner, library: LibraryNames, rule: RuleName) {
    this.#planner = planner;
    this.#library = library;
    this.#rule = rule;
  }

  /** Some code stays whole, with one finding for all that is in it, or none if a comment asked for that. */
  leave(script: Script, node: t.Node, why?: Unsupported, name = script.slice(node)): void {
    append(this.#left, script, node);
    if (why) this.#planner.findings.add(stays(siteOf(script, node), name, why, this.#rule));
  }

  isLeft(script: Script, node: t.Node): boolean {
    return (this.#left.get(script) ?? []).some((it) => contains(rangeOf(it), rangeOf(node)));
  }

  /** Why an expression stays, should it turn out to. Its finding then covers all that is in it. */
  explain(node: t.Node, why: Unsupported): void {
    this.#reasons.set(node, why);
  }

  reasonIn(root: t.Node): Unsupported | undefined {
    return descendants(root)
      .map((it) => this.#reasons.get(it))
      .find(Boolean);
  }

  /** What a file still takes from the library, mere names for it aside. */
  usesIn(script: Script): t.Node[] {
    const buffer = this.#planner.buffers.of(script);
    return script.nodes.filter((node) => {
      if (!this.#isUse(script, node)) return false;
      // A name whose own value was rewritten no longer holds the library's function.
      const declarator = script.binding(node)?.node;
      const init = declarator?.type === "VariableDeclarator" ? declarator.init : undefined;
      return buffer.survives(node) && buffer.survives(init ?? node);
    });
  }

  /** The specifiers by which a file still imports the library. */
  importsIn(script: Script): t.Node[] {
    return script.nodes.filter((node) => {
      const [specifier, parent] = [stringOf(node), script.parent(node)];
      if (specifier === undefined || parent === undefined) return false;
      const imports =
        "source" in parent ||
        parent.type === "TSExternalModuleReference" ||
        requiredSpecifier(script, parent) !== undefined ||
        isDynamicImport(parent);
      return (
        imports &&
        this.#library.imported(script, specifier) !== undefined &&
        this.#planner.buffers.of(script).survives(node)
      );
    });
  }

  /** Removes what the library and the compiler's own were imported for, where no use is left. */
  dropImports(scripts: readonly Script[]): void {
    const planner = this.#planner;
    for (const script of scripts)
      for (const { identifier } of script.bindings) this.#dropIfIdle(script, identifier);
    const chosen = new Set(scripts);
    planner.prune(
      (origin, script) =>
        chosen.has(script) &&
        (this.#library.memberAt(script, origin) !== undefined ||
          (origin.kind === "external" && standardFolder(origin.specifier) !== undefined)),
    );
  }

  /** Gives a finding to each use that has none, or to the import where nothing else shows why it stays. */
  report(script: Script, fallback: string, uses = this.usesIn(script)): void {
    for (const use of uses.length > 0 ? uses : this.importsIn(script)) {
      if (this.isLeft(script, use) || this.#planner.isIgnored(script, use)) continue;
      const node = [use, ...script.ancestors(use)].findLast((it) => this.#reasons.has(it)) ?? use;
      const why = this.#reasons.get(node) ?? new Unsupported(fallback, { rule: "unknown-use" });
      this.leave(script, node, why, script.slice(use));
    }
  }

  #isMember(script: Script, node: t.Node): boolean {
    const origin = this.#planner.users.origins.of(script, node);
    return this.#library.memberAt(script, origin) !== undefined;
  }

  #isUse(script: Script, node: t.Node): boolean {
    const [specifier, parent] = [stringOf(node), script.parent(node)];
    if (specifier !== undefined) {
      const isWhole = parent && (parent.type === "ExportAllDeclaration" || isDynamicImport(parent));
      return !!isWhole && this.#library.imported(script, specifier) !== undefined;
    }
    if (!namesSomething(script, node) || /^Import|ObjectProperty/.test(node.type)) return false;
    if (!this.#isMember(script, node)) return false;
    if (parent?.type === "MemberExpression" && parent.object === node)
      return !this.#isMember(script, parent);
    if (parent?.type !== "VariableDeclarator") return true;
    return parent.id.type === "ObjectPattern"
      ? parent.id.properties.some((it) => it.type === "RestElement")
      : !(aliasAround(script, parent.id) && script.binding(parent.id)?.constant);
  }

  /** An import of the library that was never used would still keep it installed. */
  #dropIfIdle(script: Script, node: t.Node): void {
    const planner = this.#planner;
    const binding = script.binding(node);
    const alias = binding?.identifier === node && aliasAround(script, node);
    if (!alias || script.references(binding).length > 0 || !this.#isMember(script, node)) return;
    const { name } = binding.identifier;
    const buffer = planner.buffers.of(script);
    const isInTag = script.comments.some(
      ({ value }) => value.includes("@") && mentions(value, name),
    );
    if (isInTag || buffer.imports.reuses(name)) return;
    if (!buffer.isInPlace(alias) || planner.isIgnored(script, node)) return;
    buffer.remove(alias);
    if (!planner.findings.hasMigrated(script.file.path))
      planner.note(script, alias, "use", `The import of \`${name}\` is not used.`);
  }
}

export function isDynamicImport(node: t.Node): boolean {
  return "callee" in node && node.callee.type === "Import";
}

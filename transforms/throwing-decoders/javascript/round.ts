import type * as t from "@babel/types";
import type { Doc } from "prettier";
import type { Observation } from "../../../src/findings/finding.ts";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import { EditBuffers } from "../../../src/languages/javascript/edit-buffers.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import {
  Relocation,
  type Successor,
} from "../../../src/languages/javascript/modules/relocation.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { childrenOf, descendants, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { subjectOfName } from "../../../src/languages/javascript/top-level.ts";
import type { Model } from "../../../src/model/model.ts";
import { subjectOf, successorName } from "../../../src/model/naming.ts";
import type { Migration, PassContext } from "../../../src/transform/transform.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Decisions, Leftover } from "./decisions.ts";
import { type Definition, type Use } from "./definition.ts";
import { noteDefinition } from "./findings.ts";
import { BuildOrder, isCalled } from "./hoisting.ts";
import { siteAt } from "./sites.ts";
import { declaredType, readDefinition, writeDefinition } from "./successor.ts";
import { Translator } from "./translator.ts";

const verb = /^(as|to|get|assert|validate|check|ensure|expect|require)(Is)?(?=[A-Z])/;

/** One attempt to write the whole migration. What it finds in its way goes into `decisions`. */
export class Round {
  readonly catalogue: Catalogue;
  readonly decisions: Decisions;
  readonly buffers: EditBuffers;
  readonly order: BuildOrder;
  readonly observations: Observation[] = [];
  readonly migrations: Migration[] = [];
  /** The names that now mean a successor, each with the definition that holds it. */
  readonly moved = new Map<t.Node, { use: Use; user: Definition | undefined }>();
  /** The decoders that stay inside a codec. One that only names a definition has no reason of its own. */
  readonly opaque = new Map<t.Node, Omit<Leftover, "name">>();
  readonly #context: PassContext;
  readonly #relocation: Relocation;
  readonly #models = new Map<Definition, Model | undefined>();
  readonly #successors = new Map<Definition, Successor>();
  readonly #typed = new WeakSet<Model>();
  readonly #locals = new Map<t.Node, Map<t.Node, string>>();

  constructor(catalogue: Catalogue, decisions: Decisions, context: PassContext) {
    const { survey } = catalogue;
    this.catalogue = catalogue;
    this.decisions = decisions;
    this.#context = context;
    this.buffers = new EditBuffers(survey.project);
    this.order = new BuildOrder(catalogue);
    this.#relocation = new Relocation(this.buffers, survey.index);
  }

  write(): void {
    const definitions = this.catalogue.definitions.filter((it) => it.script.isTopLevel(it.binding));
    const statements = new Set<t.Node>(definitions.map((it) => it.statement));
    for (const definition of definitions) {
      const model = this.modelOf(definition);
      if (!model) continue;
      this.#guarded(definition, () => writeDefinition(this.#inside(definition), definition, model));
      noteDefinition(this, definition, model);
      const isWrapped = this.decisions.wrapped.has(definition);
      const { script, binding } = definition;
      for (const it of isWrapped ? exportsOf(script).named.values() : []) {
        if (script.binding(it.value) === binding)
          this.#relocation.publish(it, this.#successor(definition));
      }
    }
    for (const script of this.catalogue.survey.scripts) {
      const from = this.translator(script);
      for (const statement of script.file.editable ? script.program.body : []) {
        if (!statements.has(statement) && statement.type !== "ImportDeclaration")
          this.#rewrite(from, statement);
      }
    }
  }

  /** Whether a node is in code that is not rewritten. */
  stays(script: Script, node: t.Node): boolean {
    return (
      this.decisions.stays(script, node) ||
      [node, ...script.ancestors(node)].some((it) => this.opaque.has(it))
    );
  }

  translator(script: Script): Translator {
    return new Translator(this, script, { eager: false, inCodec: false });
  }

  /** Undefined while it is being read, and for one that has to stay. */
  modelOf(definition: Definition): Model | undefined {
    if (this.#models.has(definition)) return this.#models.get(definition);
    this.#models.set(definition, undefined);
    this.#guarded(definition, () => {
      declaredType(definition);
      this.#models.set(definition, readDefinition(this.#inside(definition), definition));
    });
    return this.#models.get(definition);
  }

  nameOf(definition: Definition): string {
    return this.#successor(definition).name;
  }

  exportKeyword(definition: Definition): string {
    return this.#relocation.exportKeyword(this.#successor(definition));
  }

  /** How a file spells the successor of what `use` names. Call it only to print. */
  refer({ script, buffer, place }: Translator, use: Use): Doc {
    const successor = this.#successor(use.definition);
    this.moved.set(use.node, { use, user: place.definition });
    if (successor.name === use.definition.id.name) return buffer.copy(rangeOf(use.node));
    if (this.#relocation.canReach(script, use.node, use.route, successor)) {
      return this.#relocation.refer(script, use.node, use.route, successor);
    }
    this.catalogue.pin(use.node);
    this.decisions.changed = true;
    return "";
  }

  /** Marks a model that is printed with the type of its value. */
  typed(model: Model): Model {
    this.#typed.add(model);
    return model;
  }

  isTyped(model: Model): boolean {
    return this.#typed.has(model);
  }

  /** A name for a new constant at a statement, which no code of its function uses. */
  localName(script: Script, statement: t.Node, base: string): string {
    const owner = script.enclosingFunction(statement) ?? script.program;
    const given = this.#locals.get(owner) ?? new Map<t.Node, string>();
    this.#locals.set(owner, given);
    const used = descendants(owner).flatMap((it) => (it.type === "Identifier" ? [it.name] : []));
    const taken = new Set([...used, ...given.values()]);
    let name = base;
    for (let n = 2; taken.has(name); n++) name = `${base}${n}`;
    given.set(statement, given.get(statement) ?? name);
    return given.get(statement) ?? name;
  }

  #inside(definition: Definition): Translator {
    return new Translator(this, definition.script, { definition, eager: true, inCodec: true });
  }

  #guarded(definition: Definition, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      this.decisions.leave(definition, error.message);
    }
  }

  #rewrite(from: Translator, node: t.Node): void {
    const { script, buffer } = from;
    if (this.decisions.leftovers.has(node) || node.type === "ExportSpecifier") return;
    try {
      const code = siteAt(from, node);
      if (code === undefined) {
        const short = node.type === "ObjectProperty" && node.shorthand;
        if (short && siteAt(from, node.value))
          return buffer.replace(rangeOf(node), from.code(node)());
        for (const child of short ? [] : childrenOf(node)) this.#rewrite(from, child);
      } else if (this.#context.ignored(script.file, rangeOf(node).start)) {
        this.decisions.leaveCode(script, node, undefined);
      } else buffer.replace(rangeOf(node), code());
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      this.decisions.leaveCode(script, node, error.message);
    }
  }

  /** A name that already says "decoder" is kept, unless something still needs the old function. */
  #successor(definition: Definition): Successor {
    const known = this.#successors.get(definition);
    if (known) return known;
    const { script, statement, id, binding, kind, library } = definition;
    const fits =
      (kind !== "function" && library !== undefined) || /(decoder|codec)$/i.test(id.name);
    // CommonJS may export a function above its declaration, and cannot do that with a constant.
    const isExportedAbove = [...exportsOf(script).named.values()].some(
      (it) =>
        it.statement.type === "ExpressionStatement" &&
        script.binding(it.value) === binding &&
        rangeOf(it.statement).start < rangeOf(statement).start,
    );
    const keeps =
      !script.isTopLevel(binding) ||
      (fits && !isExportedAbove && !this.decisions.wrapped.has(definition));
    const own =
      isCalled(definition) && subjectOf(id.name) === ""
        ? id.name
        : subjectOfName(script, id.name, binding);
    const subject = subjectOf(own.replace(verb, "")) || own;
    const names = [
      successorName(subject, false),
      successorName(own, false),
      successorName(own, true),
      `${own}Schema`,
    ];
    const name = keeps ? id.name : this.buffers.exportName(script, names);
    const successor = { script, statement, name };
    this.#relocation.exportKeyword(successor);
    this.#successors.set(definition, successor);
    return successor;
  }
}

import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { emit } from "../../../src/emit/javascript/code.ts";
import { Unsupported } from "../../../src/findings/unsupported.ts";
import type { EditBuffer } from "../../../src/languages/javascript/edit-buffer.ts";
import { EditBuffers } from "../../../src/languages/javascript/edit-buffers.ts";
import { importedName } from "../../../src/languages/javascript/member-import.ts";
import { exportsOf } from "../../../src/languages/javascript/modules/exports.ts";
import {
  Relocation,
  type Successor,
} from "../../../src/languages/javascript/modules/relocation.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { childrenOf, descendants, rangeOf } from "../../../src/languages/javascript/syntax.ts";
import { subjectOfName, topLevelsOf } from "../../../src/languages/javascript/top-level.ts";
import { contains, type Range } from "../../../src/layout/edit.ts";
import type { Code } from "../../../src/model/code.ts";
import type { Model, Target } from "../../../src/model/model.ts";
import { subjectOf, successorName } from "../../../src/model/naming.ts";
import { Findings } from "../../../src/plan/findings.ts";
import type { Migration, PassContext } from "../../../src/transform/transform.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Decisions } from "./decisions.ts";
import type { Definition, Use } from "./definition.ts";
import { migrationOf } from "./findings.ts";
import { BuildOrder, isCalled } from "./hoisting.ts";
import { summaryOf } from "./libraries/opaque.ts";
import type { LibraryErrors } from "./library-errors.ts";
import { shapeOf } from "./shared-shapes.ts";
import { siteAt } from "./sites.ts";
import { declaredType, readDefinition, replacementsOf } from "./successor.ts";
import { Translator } from "./translator.ts";

const verb = /^(as|to|get|assert|validate|check|ensure|expect|require)(Is)?(?=[A-Z])/;

/** One attempt to write the whole migration. What it finds in its way goes into `decisions`. */
export class Round {
  readonly catalogue: Catalogue;
  readonly decisions: Decisions;
  readonly buffers: EditBuffers;
  readonly order: BuildOrder;
  readonly errors: LibraryErrors;
  readonly findings = new Findings();
  readonly migrations: Migration[] = [];
  /** The names that now mean a successor, each with the definition that holds it. */
  readonly moved = new Map<t.Node, { use: Use; user: Definition | undefined }>();
  /** The decoders that stay inside a codec, each with the reason. */
  readonly opaque = new Map<t.Node, string>();
  /** Each package that new code names, with a space and the file that does. */
  readonly imported = new Set<string>();
  readonly #context: PassContext;
  readonly #relocation: Relocation;
  readonly #models = new Map<Definition, Model | undefined>();
  readonly #targets = new Map<Definition, Target>();
  readonly #successors = new Map<Definition, Successor>();

  readonly #locals = new Map<t.Node, Map<t.Node, string>>();

  constructor(
    catalogue: Catalogue,
    decisions: Decisions,
    errors: LibraryErrors,
    context: PassContext,
  ) {
    this.errors = errors;
    const { symbols } = catalogue;
    this.catalogue = catalogue;
    this.decisions = decisions;
    this.#context = context;
    this.buffers = new EditBuffers(symbols.project);
    this.order = new BuildOrder(catalogue);
    this.#relocation = new Relocation(this.buffers, symbols.index);
  }

  write(): void {
    const definitions = this.catalogue.definitions.filter((it) => it.script.isTopLevel(it.binding));
    const statements = new Set<t.Node>(definitions.map((it) => it.statement));
    for (const definition of definitions) {
      const model = this.modelOf(definition);
      if (!model) continue;
      const from = this.#inside(definition);
      this.#guarded(definition, () => {
        for (const it of replacementsOf(from, definition, model)) this.#replace(from, it, it.code);
      });
      const isWrapped = this.decisions.wrapped.has(definition);
      const { script, binding } = definition;
      for (const it of isWrapped ? exportsOf(script).named.values() : []) {
        if (script.binding(it.value) === binding)
          this.#relocation.publish(it, this.#successor(definition));
      }
    }
    for (const script of this.catalogue.symbols.scripts) {
      const from = this.translator(script);
      const body = script.file.editable ? script.program.body : [];
      const shapes = topLevelsOf(script).filter(
        (it) => script.file.editable && shapeOf(this.catalogue, script, it.binding),
      );
      for (const statement of body) {
        const isDone = statements.has(statement) || shapes.some((it) => it.statement === statement);
        if (!isDone && statement.type !== "ImportDeclaration") this.#rewrite(from, statement);
      }
      // One may spread an earlier one.
      for (const { binding, statement } of shapes.toReversed()) {
        const buffer = this.buffers.of(script);
        if (buffer.lostItsUses(binding)) buffer.remove(statement);
        else this.#rewrite(from, statement);
      }
    }
    for (const [definition, model] of this.#models) {
      if (model && !this.stays(definition.script, definition.statement))
        this.migrations.push(migrationOf(this, definition, model));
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
    const { kind, library, script, value } = definition;
    // A recursive decoder meets itself before it has been read to its end.
    const summary = kind === "value" && library && summaryOf(this, library, script, value);
    const target: Target = summary ? { model: { kind: "fromThrowing", code: "", ...summary } } : {};
    this.#targets.set(definition, target);
    this.#guarded(definition, () => {
      declaredType(definition);
      this.#models.set(definition, readDefinition(this.#inside(definition), definition));
    });
    return (target.model = this.#models.get(definition));
  }

  targetOf(definition: Definition): Target {
    this.modelOf(definition);
    return this.#targets.get(definition) ?? {};
  }

  nameOf(definition: Definition): string {
    return this.#successor(definition).name;
  }

  exportKeyword(definition: Definition): string {
    return this.#relocation.exportKeyword(this.#successor(definition));
  }

  #replace({ script }: Translator, range: Range, code: Code): void {
    const buffer = this.buffers.of(script);
    const doc = emit(code, {
      style: buffer.style,
      runtime: () => buffer.runtime(),
      copy: (source, holes) => buffer.copy(source, holes),
      placeComments: (offsets) => buffer.placeComments(offsets),
      report: (it) => this.findings.add(it),
      link: (link) => {
        if (link.kind !== "import") return this.#refer(buffer, link);
        this.imported.add(`${link.specifier} ${script.file.path}`);
        return importedName(buffer, link);
      },
    });
    buffer.replace(range, doc);
  }

  /** How a file spells the successor of what a range of it names. */
  #refer(buffer: EditBuffer, { start, end }: Range): Doc {
    const { script } = buffer;
    const named = script.nodes.filter((it) => it.start === start && it.end === end);
    const [use] = named.flatMap((it) => this.catalogue.anyUse(script, it) ?? []).slice(-1);
    if (!use) return "";
    const successor = this.#successor(use.definition);
    const user = this.catalogue.definitions.findLast(
      (it) => it.script === script && contains(rangeOf(it.statement), { start, end }),
    );
    this.moved.set(use.node, { use, user });
    if (successor.name === use.definition.id.name) return buffer.copy(rangeOf(use.node));
    if (this.#relocation.canReach(script, use.node, use.route, successor)) {
      return this.#relocation.refer(script, use.node, use.route, successor);
    }
    this.catalogue.pin(use.node);
    this.decisions.changed = true;
    return "";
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
    const { script } = from;
    if (this.decisions.leftovers.has(node) || node.type === "ExportSpecifier") return;
    try {
      const code = siteAt(from, node);
      if (code === undefined) {
        const short = node.type === "ObjectProperty" && node.shorthand;
        if (short && siteAt(from, node.value))
          return this.#replace(from, rangeOf(node), from.code(node));
        for (const child of short ? [] : childrenOf(node)) this.#rewrite(from, child);
      } else if (this.#context.ignored(script.file, rangeOf(node).start)) {
        this.decisions.leaveCode(script, node, undefined);
      } else this.#replace(from, rangeOf(node), code);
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

import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { emit } from "../../emit/javascript/code.ts";
import type { Form } from "../../findings/finding.ts";
import type { RuleName } from "../../findings/rules.ts";
import { startWithComments } from "../../languages/javascript/comments.ts";
import { skippedOutput } from "../../languages/javascript/compiled.ts";
import type { EditBuffer } from "../../languages/javascript/edit-buffer.ts";
import { EditBuffers } from "../../languages/javascript/edit-buffers.ts";
import { textSearches } from "../../languages/javascript/errors/dependence.ts";
import { declare } from "../../languages/javascript/holes.ts";
import { importedName } from "../../languages/javascript/member-import.ts";
import type { Origin } from "../../languages/javascript/modules/origins.ts";
import { Pruning } from "../../languages/javascript/modules/pruning.ts";
import type { Binding, Located, Script } from "../../languages/javascript/script.ts";
import { rangeOf } from "../../languages/javascript/syntax.ts";
import { append } from "../../languages/keyed-lists.ts";
import { memoize } from "../../languages/memoize.ts";
import type { Range } from "../../layout/edit.ts";
import { Code, type Hole, type Link } from "../../model/code.ts";
import { reference, wrap, type Model } from "../../model/model.ts";
import { formOf } from "../../model/properties.ts";
import { inlined, isCombinator } from "../../simplify/inline.ts";
import { plain } from "../../simplify/plain.ts";
import type { LibraryUse, Migration, PassContext, Plan } from "../../transform/transform.ts";
import { becomes, evaluatedAway, finding, Findings, keptWrapper, type Site } from "../findings.ts";
import { isTestedFor, noticesOf } from "../plain.ts";
import { removeUnused, removeUnusedImports } from "./dead-code.ts";
import { declarationOf, wrapperOf } from "./declarations.ts";
import { keepsName, type Definition, type Original, type Use, type Users } from "./definition.ts";
import { droppable } from "./droppable.ts";
import { holdersOf, type Holder } from "./holders.ts";
import { Routes } from "./routes.ts";
import { pruneSlots } from "./submodules.ts";

const { hardline } = builders;

export function siteOf(script: Script, node: t.Node): Site {
  return { file: script.file.path, ...rangeOf(node) };
}

/**
 * Turns models into edits, for any library. A transform names its definitions and reads them, and then
 * calls `declare`, `replace` for each caller, `keepWrappers` and `plan`, in that order.
 */
export class Planner {
  readonly users: Users;
  readonly buffers: EditBuffers;
  readonly findings = new Findings();
  /** The old names that now mean a codec. */
  readonly moved = new Map<t.Node, { readonly script: Script; readonly use: Use }>();
  readonly #context: PassContext;
  /** The modules that new code names, in each file. */
  readonly #imported = new Map<Script, string[]>();
  readonly #routes: Routes;
  readonly #migrations: Migration[] = [];
  /** What each `successor` link stands for, by its place. */
  readonly #links = new Map<string, Use>();
  readonly #hoisted = new Map<Link, string>();
  /** Each codec's declaration. Where it goes depends on whether its old name stays. A combinator has none. */
  readonly #declared = new Map<Definition, Doc | undefined>();
  /** The text in place of each old statement. It is filled last. */
  readonly #slots = new Map<Original, Doc[]>();

  constructor(users: Users, context: PassContext) {
    this.users = users;
    this.buffers = new EditBuffers(users.project);
    this.#context = context;
    this.#routes = new Routes(users, this.buffers);
  }

  /** Whether a `recodec-ignore` comment covers a node. */
  isIgnored(script: Script, node: t.Node): boolean {
    return this.#context.ignored(script.file, rangeOf(node).start);
  }

  note(script: Script, node: t.Node, rule: RuleName, message: string): void {
    this.findings.add(finding(siteOf(script, node), rule, message));
  }

  /** Gives a notice to each handler that looks into the text, under this field, of an error from some code that has moved. */
  noteTextSearches(moved: readonly Located[], field?: string): void {
    const paths = [...new Set(moved.map((it) => it.script.file.path))];
    const handlers = paths.length > 0 ? textSearches(this.users.project, paths, field) : [];
    for (const { inspection: it, covers } of handlers)
      if (it && moved.some(({ script, node }) => covers(script, node)))
        this.note(it.script, it.node, "reads-message", "This handler looks into the error's text.");
  }

  /** Gives a codec the name of its subject and role. It is never an old name, which an unseen caller may use. */
  name(definition: Definition, ...subjects: readonly string[]): void {
    const { script, role, originals } = definition;
    const named = (stem: string): string => (stem === "" ? role.toLowerCase() : stem + role);
    const isOld = (stem: string): boolean =>
      originals.some((it) => it.binding.identifier.name === named(stem));
    definition.name = this.buffers.exportName(
      script,
      subjects.map((it) => named(isOld(it) ? `${it}Json` : it)),
    );
  }

  /** Whether the codec can be named where a use names an old function. */
  canRefer(script: Script, use: Use): boolean {
    return keepsName(use.definition) || this.#routes.canRefer(script, use);
  }

  /** The name of the codec that a use stands for. */
  link(script: Script, use: Use): Code {
    const { start, end } = rangeOf(use.node);
    this.#links.set(`${start} ${end} ${script.file.path}`, use);
    return { kind: "successor", start, end };
  }

  /** Whether new code in a file names a module. */
  imports(script: Script, specifier: string): boolean {
    return this.#imported.get(script)?.includes(specifier) === true;
  }

  /**
   * The codec that a use stands for, given its operands. `builtAt` is the statement that builds it as
   * its file loads, if one does: a codec that does not exist by then is named lazily.
   */
  reference(script: Script, use: Use, operands: readonly Code[], builtAt?: t.Node): Model {
    const { definition } = use;
    const evaluated = inlined(definition.target, operands);
    if (evaluated) return evaluated;
    const name = this.link(script, use);
    const code = definition.parameters ? Code.call(name, operands) : name;
    const model = reference(code, definition.target);
    const isReady = this.hasRun(definition.script, definition.statement, script, builtAt);
    return isReady ? model : wrap("lazy", model);
  }

  /** Whether a statement of `home` has run by the time that the statement `at` of `script` does. */
  hasRun(home: Script, statement: t.Node, script: Script, at: t.Node | undefined): boolean {
    if (at === undefined) return true;
    if (home === script) return rangeOf(statement).end <= rangeOf(at).start;
    return !this.users.graph.inCycle(home.file.path, script.file.path);
  }

  /** Takes out the old statements of those that have a model, and emits their codecs. */
  declare(all: readonly Definition[]): void {
    const definitions = all.flatMap((it) =>
      it.target.model ? [[it, it.target.model] as const] : [],
    );
    // Emitting one codec may ask for the export of another, and for whether its old text is gone.
    const keywords = definitions.map(([definition]) => {
      for (const original of definition.originals) {
        const slot: Doc[] = [];
        this.#slots.set(original, slot);
        this.buffers.of(definition.script).replace(rangeOf(original.statement), slot);
      }
      return this.#routes.exportKeyword(definition);
    });
    for (const [it] of definitions)
      if (!isCombinator(it.target) && !keepsName(it)) this.#routes.publish(it);
    const pure = droppable(
      this.users,
      definitions.map(([it]) => it),
    );
    for (const [index, [definition, model]] of definitions.entries()) {
      if (isCombinator(definition.target)) {
        const {
          script,
          statement,
          originals: [{ binding }],
        } = definition;
        this.findings.add(
          evaluatedAway(siteOf(script, statement), binding.identifier.name, formOf(model)),
        );
        this.#declared.set(definition, undefined);
        continue;
      }
      const code = [keywords[index] ?? "", declarationOf(definition, model, pure.has(definition))];
      this.#declared.set(
        definition,
        this.emit(definition.script, code, rangeOf(definition.originals[0].statement)),
      );
      for (const original of definition.originals) this.#record(definition, original, model);
    }
  }

  /** Puts new code in place of old, outside any definition. */
  replace(script: Script, hole: Hole): void {
    this.buffers.of(script).replace(hole, this.emit(script, hole.code, hole));
  }

  /** Adds a one-line statement that runs straight after a file's imports. */
  addPrelude(script: Script, code: Code): void {
    this.buffers.of(script).imports.addPrelude([this.emit(script, code)].flat(9).join(""));
  }

  /** `place` is the old code that this stands for. */
  emit(script: Script, code: Code, place: Range = { start: 0, end: 0 }): Doc {
    const buffer = this.buffers.of(script);
    return emit(code, {
      style: script.style,
      runtime: () => buffer.runtime(),
      copy: (range, substitutions) => buffer.copy(range, substitutions),
      placeComments: (offsets) => buffer.placeComments(offsets),
      report: (observation) => this.findings.add(observation),
      link: (link) => this.#resolve(script, link),
      simplify: (model) => {
        const { model: simpler, givenUp } = this.#plain(model);
        const site = { file: script.file.path, start: place.start, end: place.end };
        for (const it of noticesOf(site, givenUp)) this.findings.add(it);
        return simpler;
      },
    });
  }

  /** The form of a model as it is emitted. */
  formOf(model: Model): Form {
    return formOf(this.#plain(model).model);
  }

  readonly #plain = memoize((model: Model): ReturnType<typeof plain> => {
    const { project } = this.users;
    if (!project.plain) return { model, givenUp: [] };
    return plain(model, {
      givesWay: (it) => it.givesWay === true || it.kind === "withMessage",
      keepsTypeErrors: isTestedFor(project, "TypeError"),
    });
  });

  /** Removes the imports, aliases and exports of these origins that are left with no use. */
  prune(isExpendable: (origin: Origin, script: Script) => boolean): void {
    new Pruning(this.buffers, this.users.index).prune(
      (origin, script) => this.users.isEditable(script) && isExpendable(origin, script),
    );
  }

  /** What still needs each old name, once every caller has been replaced. `locals` have no declaration here. */
  holders(locals: readonly Original[] = []): Map<Original, Holder> {
    const moved = new Set<Binding | undefined>([...this.#slots.keys()].map((it) => it.binding));
    const values = new Set([...this.#slots.keys()].map((it) => it.value));
    pruneSlots(this.users, this.buffers, this.#routes.slots);
    this.prune((it) => it.kind === "value" && (moved.has(it.binding) || values.has(it.node)));
    const remains = (script: Script, node: t.Node): boolean =>
      !this.moved.has(node) && this.buffers.of(script).survives(node);
    return holdersOf(
      this.users,
      [...this.#slots.keys(), ...locals].filter((it) => !it.method),
      remains,
    );
  }

  /** Removes each old name that nothing can still use, and makes a wrapper of every other. What only old code used goes too. */
  keepWrappers(holders = this.holders()): void {
    for (const [definition, declaration] of this.#declared)
      this.#place(definition, declaration, holders);
    this.#editableBuffers().forEach(removeUnused);
  }

  #editableBuffers(): EditBuffer[] {
    const { users } = this;
    return users.index.scripts
      .filter((it) => users.isEditable(it))
      .map((it) => this.buffers.of(it));
  }

  plan(libraries: readonly LibraryUse[] = []): Plan {
    const { project, compiled } = this.users;
    this.#editableBuffers().forEach(removeUnusedImports);
    const changes = this.buffers.changes();
    const onlyCut = new Set(
      changes.flatMap(({ file, edits }) =>
        edits.every((it) => it.text.trim() === "") ? file : [],
      ),
    );
    for (const buffer of this.#editableBuffers()) {
      const { file, program } = buffer.script;
      if (onlyCut.has(file.path) && !program.body.some((it) => buffer.survives(it)))
        this.note(buffer.script, program, "empty-file", "Nothing is left in this file.");
    }
    return {
      changes,
      observations: [...this.findings.list(), ...skippedOutput(project, compiled)],
      migrations: this.#migrations,
      libraries,
    };
  }

  #resolve(script: Script, link: Link): Doc {
    const buffer = this.buffers.of(script);
    if (link.kind === "import") {
      append(this.#imported, script, link.specifier);
      return importedName(buffer, link);
    }
    if (link.kind === "successor") {
      const use = this.#links.get(`${link.start} ${link.end} ${script.file.path}`);
      if (use === undefined) throw new Error(`no codec is known for offset ${link.start}`);
      this.moved.set(use.node, { script, use });
      return keepsName(use.definition) ? buffer.copy(link) : this.#routes.refer(script, use);
    }
    const known = this.#hoisted.get(link);
    if (known !== undefined) return known;
    const name = buffer.freeName(link.name);
    this.#hoisted.set(link, name);
    const statement = script.program.body.find((it) => rangeOf(it).end > link.start);
    this.#above(
      script,
      statement,
      this.emit(script, declare(script, name, Code.codec(link.model)), link),
    );
    return name;
  }

  #above(script: Script, statement: t.Node | undefined, declaration: Doc): void {
    const start = startWithComments(script, statement ?? script.program);
    this.buffers.of(script).replace({ start, end: start }, [declaration, hardline, hardline]);
  }

  #record(definition: Definition, original: Original, model: Model): void {
    const { script, originals, name: after } = definition;
    const { statement, binding, direction, adapter, operands, input, obstacle } = original;
    const before = original.method ?? binding.identifier.name;
    const site = siteOf(script, statement);
    const form = originals.some((it) => it.direction === "encode") ? "codec" : this.formOf(model);
    this.findings.add(becomes(site, { before, after, form }, original !== originals[0]));
    if (!script.isTopLevel(binding)) return;
    const place = { file: site.file, offset: site.start };
    const parameters = operands.length;
    const names = { before, after };
    this.#migrations.push({
      ...place,
      ...names,
      ...adapter.contract,
      direction,
      parameters,
      inputAt: input?.index,
      obstacle,
      model,
    });
  }

  #place(
    definition: Definition,
    declaration: Doc | undefined,
    holders: ReadonlyMap<Original, Holder>,
  ): void {
    const { script, statement, originals, name } = definition;
    const buffer = this.buffers.of(script);
    const comments: Doc[] = [];
    for (const original of originals) {
      const holder = original.method ? "it is a method" : holders.get(original)?.reason;
      if (holder !== undefined) {
        const old = original.method ?? original.binding.identifier.name;
        this.findings.add(
          keptWrapper(
            siteOf(script, original.statement),
            old,
            declaration === undefined ? undefined : name,
            holder,
          ),
        );
        this.#slots.get(original)?.push(this.emit(script, wrapperOf(definition, original)));
      } else if (original.statement !== statement || declaration === undefined) {
        comments.push(...buffer.dissolve(original.statement).map((it) => [it, hardline]));
      }
    }
    if (declaration === undefined) return;
    // The codec comes before a wrapper that uses it. A function's comment stays with the function.
    const slot = this.#slots.get(originals[0]);
    if (slot?.length === 0) slot.push(comments, declaration);
    else this.#above(script, statement, [comments, declaration]);
  }
}

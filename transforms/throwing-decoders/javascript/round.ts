import type * as t from "@babel/types";
import { attempt, Unsupported } from "../../../src/findings/unsupported.ts";
import { holesIn } from "../../../src/languages/javascript/holes.ts";
import { LoadOrder } from "../../../src/languages/javascript/modules/load-order.ts";
import type { Script } from "../../../src/languages/javascript/script.ts";
import { topLevelsOf, type TopLevel } from "../../../src/languages/javascript/top-level.ts";
import { append } from "../../../src/languages/keyed-lists.ts";
import type { Code } from "../../../src/model/code.ts";
import type { Model, Target } from "../../../src/model/model.ts";
import type { Definition as Planned } from "../../../src/plan/javascript/definition.ts";
import { Planner } from "../../../src/plan/javascript/planner.ts";
import { removeSpent } from "../../../src/plan/javascript/spent.ts";
import { declaredTypes } from "../../../src/read/javascript/declared-types.ts";
import type { PassContext } from "../../../src/transform/transform.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Decisions } from "./decisions.ts";
import { isShape, type Definition, type Use } from "./definition.ts";
import { BuildOrder } from "./hoisting.ts";
import { summaryOf } from "./libraries/opaque.ts";
import type { LibraryErrors } from "./library-errors.ts";
import { mayBeReplaced } from "./methods.ts";
import { shapeOf } from "./shared-shapes.ts";
import { siteAt } from "./sites.ts";
import {
  annotationOf,
  declaredType,
  isReadAlikeWhenWrapped,
  readDefinition,
  successorOf,
} from "./successor.ts";
import { Translator } from "./translator.ts";

/** One attempt to plan the whole migration. What it finds in its way goes into `decisions`. */
export class Round {
  readonly catalogue: Catalogue;
  readonly decisions: Decisions;
  readonly errors: LibraryErrors;
  readonly planner: Planner;
  readonly order: BuildOrder;
  readonly loadOrder: LoadOrder;
  /** The decoders that stay inside a codec, each with the reason. */
  readonly opaque = new Map<t.Node, { script: Script; reason: Unsupported }>();
  /** The arguments that have become codecs, for the parameters that carry them. */
  readonly carried = new Set<t.Node>();
  /** Those that are being read. */
  readonly carrying = new Set<t.Node>();
  /** The objects of decoders that have become objects of codecs, each with the name that a combinator is given. */
  readonly keptShapes = new Map<t.Node, { script: Script; use: t.Node }>();
  /** For each definition, or for ordinary code, the others whose models went into it. */
  readonly consulted = new Map<Definition | undefined, Definition[]>();
  readonly #successors = new Map<Definition, Planned | undefined>();
  readonly #models = new Map<Definition, Model | undefined>();

  constructor(
    catalogue: Catalogue,
    decisions: Decisions,
    errors: LibraryErrors,
    context: PassContext,
  ) {
    this.catalogue = catalogue;
    this.decisions = decisions;
    this.errors = errors;
    this.planner = new Planner(catalogue.symbols, context);
    this.order = new BuildOrder(catalogue);
    const { project, graph, origins } = catalogue.symbols;
    this.loadOrder = new LoadOrder(project, graph, origins, (script, node) =>
      catalogue.isDecoder(script, node),
    );
  }

  /** Reads every definition and every caller, and hands them to the planner. */
  run(): void {
    const { catalogue, planner } = this;
    const definitions = catalogue.definitions.filter((it) => it.script.isTopLevel(it.binding));
    const spent = definitions.filter((it) => this.decisions.spent.has(it));
    const declared = [...catalogue.methods, ...definitions].filter(
      (it) => it.host || !this.decisions.spent.has(it),
    );
    const successors = declared.flatMap((it) => this.successorOf(it) ?? []);
    for (const it of declared) this.modelOf(it);
    planner.declare(successors);
    const scripts = [...catalogue.symbols.scripts].filter((it) => it.file.editable);
    const templates = this.#templatesIn(scripts);
    const skipped = new Set<t.Node>([...definitions, ...templates].map((it) => it.statement));
    for (const script of scripts) {
      for (const statement of script.program.body)
        if (!skipped.has(statement) && statement.type !== "ImportDeclaration")
          this.#moveCallers(script, statement);
    }
    const stillNamed = removeSpent(planner, spent);
    // One may use an earlier one.
    for (const { script, binding, statement } of removeSpent(planner, templates).toReversed()) {
      const uses = script
        .references(binding)
        .filter((it) => planner.buffers.of(script).survives(it));
      const isPart =
        shapeOf(catalogue, script, binding) && uses.every((it) => this.stays(script, it));
      if (isPart) this.decisions.leaveCode(script, statement, undefined);
      else this.#moveCallers(script, statement);
    }
    // A template may have been the last user.
    removeSpent(planner, stillNamed);
  }

  /** The shapes and the project's own combinators that are written out where they are used. */
  #templatesIn(scripts: readonly Script[]): TopLevel[] {
    const { catalogue, planner } = this;
    const calls = catalogue.symbols.hasLibraryUser ? scripts : [];
    const evaluated = new Set(
      calls.flatMap((script) =>
        script.nodes.flatMap(
          (it) => catalogue.evaluated(script, it)?.through.map(({ node }) => node) ?? [],
        ),
      ),
    );
    return scripts
      .flatMap(topLevelsOf)
      .filter(
        ({ script, statement, binding, value }) =>
          !planner.isIgnored(script, statement) &&
          (evaluated.has(value) || shapeOf(catalogue, script, binding)),
      );
  }

  /** Whether a node is in code that is not rewritten. */
  stays(script: Script, node: t.Node): boolean {
    return (
      this.decisions.stays(script, node) ||
      [node, ...script.ancestors(node)].some((it) => this.opaque.has(it))
    );
  }

  /** Undefined for one that has to stay. */
  successorOf(definition: Definition): Planned | undefined {
    if (!this.#successors.has(definition)) {
      this.#successors.set(definition, undefined);
      this.#successors.set(
        definition,
        this.#reading(definition, (from) => successorOf(from, definition)),
      );
    }
    return this.#successors.get(definition);
  }

  /** Undefined while it is being read, and for one that has to stay. */
  modelOf(definition: Definition): Model | undefined {
    const successor = this.successorOf(definition);
    if (!successor || this.#models.has(definition)) return this.#models.get(definition);
    this.#models.set(definition, undefined);
    const { kind, library, script, value } = definition;
    // A recursive decoder meets itself before it has been read to its end.
    if (kind === "value" && library)
      successor.target.model = {
        kind: "fromThrowing",
        code: "",
        ...summaryOf(this, library, script, value),
      };
    successor.target.model = this.#reading(definition, (from) => {
      declaredType(definition);
      const model = readDefinition(from, definition);
      successor.type = annotationOf(from, definition, model);
      return model;
    });
    const type = successor.target.model && declaredType(definition);
    if (type) declaredTypes.set(successor.target, { script, node: type });
    this.#models.set(definition, successor.target.model);
    return successor.target.model;
  }

  /** Keeps a definition's old name. That takes another round, unless this one has read it just so. */
  wrap(definition: Definition): void {
    const { decisions, catalogue } = this;
    const { changed } = decisions;
    decisions.wrap(definition);
    if (changed || !decisions.changed || catalogue.symbols.hasLibraryUser) return;
    decisions.changed = false;
    const isAlike = this.#reading(definition, (from) => isReadAlikeWhenWrapped(from, definition));
    decisions.changed ||= !isAlike;
  }

  consult(user: Definition | undefined, definition: Definition): void {
    append(this.consulted, user?.host ? undefined : user, definition);
  }

  targetOf(definition: Definition): Target {
    this.modelOf(definition);
    return this.successorOf(definition)?.target ?? {};
  }

  /** The name of the codec that a use stands for. Where that cannot reach it, the use keeps the old name next round. */
  link(script: Script, use: Use): Code {
    const definition = this.successorOf(use.definition);
    const isStubbed =
      use.definition.host && mayBeReplaced(this.catalogue.symbols, use.definition.id.name);
    if (definition && !isStubbed && this.planner.canRefer(script, { ...use, definition }))
      return this.planner.link(script, { ...use, definition });
    this.catalogue.pin(use.node);
    this.decisions.changed = true;
    return "";
  }

  #reading<T>(definition: Definition, read: (from: Translator) => T): T | undefined {
    const from = new Translator(this, definition.script, {
      definition,
      eager: true,
      inCodec: true,
    });
    const result = attempt(() => read(from));
    if (!(result instanceof Unsupported)) return result;
    if (isShape(definition)) this.decisions.dismiss(definition);
    else this.decisions.leave(definition, result);
    return undefined;
  }

  #moveCallers(script: Script, statement: t.Node): void {
    const { decisions, planner } = this;
    const from = new Translator(this, script, { eager: false, inCodec: false });
    const holes = holesIn(script, statement, (node) => {
      if (decisions.leftovers.has(node) || node.type === "ExportSpecifier") return "keep";
      if (
        node.type === "ClassMethod" &&
        this.catalogue.methodsOf(script).some((it) => it.value === node)
      )
        return "keep";
      const code = attempt(() => siteAt(from, node));
      if (code === undefined) return undefined;
      if (code instanceof Unsupported) decisions.leaveCode(script, node, code);
      else if (planner.isIgnored(script, node)) decisions.leaveCode(script, node, undefined);
      else return { code };
      return "keep";
    });
    for (const hole of holes) planner.replace(script, hole);
  }
}

import { isInherited } from "../../../src/languages/rescript/attributes.ts";
import type { Exposure } from "../../../src/languages/rescript/exposure.ts";
import { moduleNameOf, type Definition } from "../../../src/languages/rescript/names.ts";
import type { Node } from "../../../src/languages/rescript/syntax.ts";
import { enclosing } from "../../../src/languages/rescript/tree.ts";
import { contains } from "../../../src/layout/edit.ts";
import type { Model } from "../../../src/model/model.ts";
import type { SourceFile } from "../../../src/project/project.ts";
import { Refused, type Decisions } from "./decisions.ts";
import { findDecoders, type Decoder } from "./definitions.ts";
import { emptiedModules, importAt, unneededImports } from "./imports.ts";
import type { Recogniser } from "./invocation.ts";
import { Merging } from "./merging.ts";
import { Naming } from "./naming.ts";
import { Rewriter } from "./rewriter.ts";
import { signatureEntries } from "./signatures.ts";
import { readDecoder } from "./successors.ts";
import type { Mention, Survey } from "./survey.ts";

/**
 * One attempt at the whole project. Printing shows what must stay and which old names are still
 * used. That goes into `decisions`, and a round that adds nothing to them is the plan.
 */
export class Round {
  readonly survey: Survey;
  readonly decisions: Decisions;
  readonly recogniser: Recogniser;
  readonly decoders: readonly Decoder[];
  readonly byBinding = new Map<Node, Decoder>();
  /** The decoder that each binding in a signature declares. */
  readonly entries = new Map<Node, Decoder>();
  readonly merging: Merging;
  /** The modules to write before each name whose `open` goes. */
  readonly qualifiers: ReadonlyMap<Node, readonly string[]>;
  /** Why each alias or `include` of the library stays. */
  readonly neededImports = new Map<Mention, string>();
  readonly rewriters = new Map<SourceFile, Rewriter>();
  /** Items to delete, besides imports. */
  readonly obsolete = new Set<Node>();
  readonly exposure: Exposure;
  readonly naming: Naming;
  readonly #models = new Map<Decoder, Model | undefined>();
  /** By each use of a definition that has a successor. */
  readonly #succeeded = new Map<Node, Definition>();

  constructor(survey: Survey, exposure: Exposure, decisions: Decisions) {
    this.survey = survey;
    this.decisions = decisions;
    this.exposure = exposure;
    this.naming = new Naming(survey);
    const { removed, qualifiers } = unneededImports(survey, decisions.stays, (it) =>
      this.#isNeeded(it),
    );
    this.qualifiers = qualifiers;
    const found = findDecoders(
      survey,
      removed,
      (file, node) =>
        decisions.functions.has(node) || decisions.stays(file, node) || decisions.holdsLeft(node),
    );
    this.recogniser = found.recogniser;
    this.decoders = found.decoders;
    for (const file of survey.files) if (file.editable) this.rewriterOf(file);
    for (const decoder of this.decoders) {
      this.byBinding.set(decoder.binding, decoder);
      for (const { binding } of signatureEntries(survey, decoder.old))
        this.entries.set(binding, decoder);
      this.#succeed(decoder.old);
    }
    this.merging = new Merging(this);
    this.merging.pair();
    for (const { old, binding } of this.merging.partners.keys()) {
      this.#succeed(old);
      if (decisions.wrappers.has(old)) continue;
      const declarations = [binding, ...signatureEntries(survey, old).map((it) => it.binding)];
      for (const { parent } of declarations) if (parent) this.obsolete.add(parent);
    }
    for (const file of survey.files)
      for (const it of emptiedModules(survey, file, (item) => this.goes(item)))
        this.obsolete.add(it);
  }

  rewriterOf(file: SourceFile): Rewriter {
    const rewriter = this.rewriters.get(file) ?? new Rewriter(this, file);
    this.rewriters.set(file, rewriter);
    return rewriter;
  }

  /** Undefined while it is being read, as for a recursive decoder, and if it cannot be. */
  modelOf(decoder: Decoder): Model | undefined {
    if (!this.#models.has(decoder)) {
      this.#models.set(decoder, undefined);
      this.#models.set(
        decoder,
        this.attempt(() => readDecoder(this.rewriterOf(decoder.file), decoder)),
      );
    }
    return this.merging.models.get(decoder) ?? this.#models.get(decoder);
  }

  /** A refusal here is met again, and recorded, when the code is printed. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (error instanceof Refused) return undefined;
      throw error;
    }
  }

  successorOf(decoder: Decoder): string {
    const { old } = decoder;
    return this.naming.successorOf(
      old,
      this.merging.isTwoWay(decoder),
      !this.decisions.wrappers.has(old),
    );
  }

  goes(item: Node): boolean {
    return this.recogniser.removed.has(item) || this.obsolete.has(item);
  }

  /** Some code is copied with an old name in it, so that name has to stay. */
  noteUnmoved(file: SourceFile, node: Node): void {
    const old = node.kind === "identifier" ? this.#succeeded.get(node) : undefined;
    const binding = old && enclosing(old.node, "letBinding");
    if (!old || !binding) return;
    // The wrapper follows the definition, so it cannot serve inside it.
    if (file === old.file && contains(binding.parent ?? binding, node))
      this.decisions.functions.add(binding);
    else this.#keep(old, "it is used as a value");
  }

  #succeed(old: Definition): void {
    const reason = this.exposure.reasonToKeep(old, isInherited);
    if (reason !== undefined) this.#keep(old, reason);
    for (const { file, node, certain } of this.survey.names.usesOf(old)) {
      this.#succeeded.set(node, old);
      if (!certain || this.decisions.stays(file, node))
        this.#keep(old, "not every use of it can be moved");
      if (file.editable) this.rewriterOf(file);
    }
  }

  #keep(old: Definition, why: string): void {
    if (!this.decisions.wrappers.has(old)) this.decisions.wrappers.set(old, why);
  }

  #isNeeded(mention: Mention): boolean {
    const { file, node } = mention;
    const scope = importAt(node)?.parent;
    const module = moduleNameOf(file.path);
    const reliesOnIt = (it: Mention): boolean =>
      it !== mention &&
      this.decisions.stays(it.file, it.node) &&
      (moduleNameOf(it.file.path) === module ||
        (scope?.kind !== "block" && it.file.text.includes(module)));
    const owner = scope?.kind === "structure" ? scope.parent : undefined;
    const isHandedOn =
      owner && (owner.kind !== "moduleBinding" || (owner.type && owner.type.kind !== "signature"));
    const isInclude = importAt(node)?.kind === "include";
    const reason = [...this.survey.mentions.values()].some(reliesOnIt)
      ? "code that is left may use it"
      : isHandedOn && isInclude
        ? "its module is handed on whole"
        : isInclude
          ? this.exposure.outsideUser(file)
          : undefined;
    if (reason !== undefined) this.neededImports.set(mention, reason);
    return reason !== undefined;
  }
}

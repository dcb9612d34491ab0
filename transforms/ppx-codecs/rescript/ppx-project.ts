import type { Form, Observation } from "../../../src/findings/finding.ts";
import type { RuleName } from "../../../src/findings/rules.ts";
import { Exposure } from "../../../src/languages/rescript/exposure.ts";
import {
  Names,
  presumed,
  type Definition,
  type Meaning,
  type NamesOptions,
} from "../../../src/languages/rescript/names.ts";
import { parseReScript } from "../../../src/languages/rescript/parse.ts";
import type { Site } from "../../../src/languages/rescript/site.ts";
import type { Node, NodeOf, TypeDeclaration } from "../../../src/languages/rescript/syntax.ts";
import { findAll } from "../../../src/languages/rescript/tree.ts";
import type { Hole } from "../../../src/model/code.ts";
import type { Target } from "../../../src/model/model.ts";
import { finding } from "../../../src/plan/findings.ts";
import { siteOf } from "../../../src/plan/rescript/decisions.ts";
import { readersOf } from "../../../src/plan/rescript/plan.ts";
import type { Rewriter } from "../../../src/plan/rescript/rewriter.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import type { Interpreter } from "../../../src/read/rescript/evaluation/interpreter.ts";
import type { PassContext } from "../../../src/transform/transform.ts";
import { arities } from "../functions.ts";
import { releaseOf, type Family, type Release } from "../releases.ts";
import { annotationOf, isInSignature, type Annotation } from "./annotations.ts";
import { directionOf, functionMention, namesOf } from "./function-names.ts";
import { Pins } from "./pins.ts";
import type { Coder, Subject } from "./subject.ts";

/** How a file shows that it needs one of the libraries. */
export const traces = /@(decco|spice)\b|\b(Decco|Spice)(_Codecs|_types)?\b/;

const builtins = Object.keys(arities);
const codecs = { value: [...builtins, "falseableEncode", "falseableDecode", "magicDecode"] };
const library = {
  module: ["Codecs"],
  type: ["decodeError", "result", "decoder", "encoder", "codec"],
  field: ["path", "message", "value"],
  value: [
    ...builtins.flatMap((name) => [`${name}ToJson`, `${name}FromJson`]),
    ..."int64ToJsonUnsafe int64FromJsonUnsafe error filterOptional".split(" "),
    ..."optionToNullableJson dictOptionalToJson".split(" "),
    ..."unsafeMergeObjects unsafeMergeObjectsCurried unsafeAddFieldToObject".split(" "),
  ],
};

export const namesOptions: NamesOptions = {
  libraries: { Decco: library, Spice: library, "Decco.Codecs": codecs, "Spice.Codecs": codecs },
  aliases: { Decco_Codecs: "Decco.Codecs", Spice_Codecs: "Spice.Codecs", Decco_types: "Decco" },
};

/** The annotated types of a project, and what has been decided about them. */
export class PpxProject {
  readonly project: Project;
  readonly names: Names;
  /** Every file that names a library, or a function like those that it generates. */
  readonly files: readonly SourceFile[];
  readonly subjects: Subject[] = [];
  readonly observations: Observation[] = [];
  readonly pins: Pins;
  readonly exposure: Exposure;
  /** The `(encoder, decoder)` pairs that become codecs under their own names, with the model of each enum. */
  readonly convertedPairs = new Map<Definition, Target>();
  /** The hand-written definitions that become codecs. */
  readonly rewritten = new Map<Node, Hole>();
  readonly removed = new Set<Node>();
  /** The evaluations that those codecs are made from. */
  readonly runs: Interpreter[] = [];
  readonly readerOf: (file: SourceFile) => Rewriter;
  readonly #context: PassContext;
  readonly #byNode = new Map<Node, Subject>();
  readonly #releases = new Map<string, Release | undefined>();

  constructor(project: Project, context: PassContext) {
    this.project = project;
    this.#context = context;
    this.names = new Names(project, {
      ...namesOptions,
      generated: (declaration, file) => {
        const annotation = annotationOf(declaration);
        return (annotation?.directions ?? []).flatMap((it) =>
          namesOf(annotation && this.release(file, annotation.family), declaration.name.text, it),
        );
      },
    });
    this.exposure = new Exposure(project, this.names);
    this.readerOf = readersOf(project, context, this.names);
    const aliases = project
      .search("rescript", traces)
      .flatMap(({ text }) => [...text.matchAll(/\bmodule\s+(\w+)\s*=\s*(?:Decco|Spice)/g)])
      .map(([, alias]) => `|\\b${alias}\\b`);
    const mentions = `${traces.source}|${functionMention.source}|\\bbridgeFlat\\b${aliases.join("")}`;
    this.files = project.search("rescript", new RegExp(mentions));
    this.pins = new Pins(project, this.files);
    for (const site of this.all("typeDeclaration")) {
      const annotation = annotationOf(site.node);
      if (annotation && !isInSignature(site.file, site.node)) this.add(site, annotation, []);
    }
  }

  add(
    site: Site<TypeDeclaration>,
    annotation: Annotation,
    handWritten: Subject["handWritten"],
  ): Subject {
    const subject: Subject = {
      ...site,
      ...annotation,
      handWritten,
      name: "",
      model: undefined,
      isUsed: false,
      declared: new Set(),
      cutShort: new Set(),
      kept: new Map(),
    };
    this.subjects.push(subject);
    this.#byNode.set(site.node, subject);
    for (const { pattern } of handWritten.flatMap((it) => it.bindings)) {
      this.#byNode.set(pattern, subject);
    }
    return subject;
  }

  all<Kind extends Node["kind"]>(...kinds: Kind[]): Site<NodeOf<Kind>>[] {
    return this.files.flatMap((file) =>
      findAll(parseReScript(file), ...kinds).map((node) => ({ file, node })),
    );
  }

  subjectAt(node: Node): Subject | undefined {
    return this.#byNode.get(node);
  }

  /** The subject's function that a name means, or would mean but for a module that cannot be seen. */
  coderOf(meaning: Meaning | undefined): Coder | undefined {
    const definition = meaning && presumed(meaning);
    if (definition?.kind !== "definition") return undefined;
    const subject = this.#byNode.get(definition.node);
    const direction = directionOf(definition.name.text);
    return subject && direction && { subject, direction };
  }

  /** The names of an old function. One that was written by hand has no others. */
  namesOf({ subject, direction }: Coder): string[] {
    const { file, node, family, handWritten } = subject;
    const release = handWritten.length === 0 ? this.release(file, family) : undefined;
    return namesOf(release, node.name.text, direction);
  }

  definitionsOf(coder: Coder): Definition[] {
    const { file, node, handWritten } = coder.subject;
    const written = handWritten
      .flatMap((it) => it.bindings)
      .flatMap((it) => this.names.definitionAt(file, it, "value") ?? []);
    return this.namesOf(coder).flatMap(
      (name) =>
        written.find((it) => it.name.text === name) ??
        this.names.generatedBy(file, node, name) ??
        [],
    );
  }

  release(file: SourceFile, family: Family): Release | undefined {
    const key = `${family} ${file.path.replace(/[^/]*$/, "")}`;
    if (!this.#releases.has(key)) {
      this.#releases.set(key, releaseOf(this.project, file.path, family));
    }
    return this.#releases.get(key);
  }

  /** Whether legacy code may be rewritten. Ask only of code that is legacy. */
  mayChange({ file, node }: Site): boolean {
    return file.editable && !this.#context.ignored(file, node.start);
  }

  observe({ file, node }: Site, rule: RuleName, message: string, form?: Form): void {
    const observation = finding(siteOf(file, node), rule, message);
    this.observations.push(form ? { ...observation, form } : observation);
  }
}

import { attempt, Unsupported } from "../../findings/unsupported.ts";
import { call } from "../../languages/rescript/compose.ts";
import { configOf } from "../../languages/rescript/config.ts";
import { FIXED_MODULE } from "../../languages/rescript/exposure.ts";
import { type Definition, type Names } from "../../languages/rescript/names.ts";
import { printModel } from "../../emit/rescript/model.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { is } from "../../languages/rescript/tree.ts";
import type { Model } from "../../model/model.ts";
import type { Project } from "../../project/project.ts";
import { notJson, quoted, type Refusal, type Verdict } from "../findings.ts";
import { deriveDeclaration, deriveType } from "../rescript/derive.ts";
import { Group, printSignature, type GroupMember } from "../rescript/group.ts";
import { type Site } from "../rescript/site.ts";
import { qualifierOf } from "../rescript/path.ts";
import { CompilerLayout } from "./dialect.ts";
import { custom, Forms, type Format } from "./forms.ts";
import { plainAlias, textOf, type Known } from "./known.ts";
import { bindingOf, codecName, existingCodec, fullQualifier } from "./naming.ts";
import type { EditBuffers } from "../../emit/rescript/edit-buffer.ts";
import { signaturesBetween, type Entry } from "./signatures.ts";

/** What a site gets. Without `type`, the model is the codec that checks nothing. */
export interface Derived extends Pick<Verdict, "type" | "unchecked"> {
  readonly model: Model;
}

/** A declared type or a site, derived but not yet written. */
interface Sketch {
  readonly from: Site;
  readonly layout: CompilerLayout;
  readonly uses: Use[];
  /** Undefined while it is derived, and if it has none. */
  model: Model | undefined;
}

interface Use {
  readonly definition: Definition;
  readonly qualifier: string;
  readonly args: readonly Model[];
  readonly signatures: readonly Entry[];
  /** Set when the sketch is written. */
  model: Model | undefined;
}

/** Defines each type's codec below the type, once a site that needs it is sure to be rewritten. */
export class Codecs {
  readonly #project: Project;
  readonly #names: Names;
  readonly #buffers: EditBuffers;
  readonly #format: Format;
  readonly #sketches = new Map<Definition, Sketch>();
  readonly #failed = new Set<Definition>();
  readonly #written = new Map<Definition, string>();
  readonly #groups = new Map<Node, { group: Group; members: GroupMember[] }>();
  readonly #declared = new Set<Node>();
  /** The types whose codec is used other than from their own cycle. */
  readonly #named = new Set<Node>();

  constructor(project: Project, names: Names, buffers: EditBuffers, format: Format) {
    this.#project = project;
    this.#names = names;
    this.#buffers = buffers;
    this.#format = format;
  }

  derive(from: Site, known: Known | undefined): Derived | Refusal {
    const root = this.#sketch(from);
    const blind = new Forms(this.#buffers.of(from.file).emitter, this.#format).unchecked();
    if (!known) return { model: blind, type: undefined, unchecked: [] };
    const type = textOf(known);
    const model = attempt(() => root.layout.known(known));
    const sketches = new Set([root]);
    for (const { uses } of sketches)
      for (const it of uses) sketches.add(this.#sketchOf(it.definition));
    const refusal = [...sketches].map((it) => this.#refusalIn(it, type)).find(Boolean);
    if (refusal) return refusal;
    if (model instanceof Unsupported || root.layout.isUnchecked(model)) {
      return { model: blind, type: undefined, unchecked: [quoted(type)] };
    }
    this.#link(root);
    return { model, type, unchecked: [...sketches].flatMap((it) => it.layout.unchecked) };
  }

  #refusalIn({ from, layout, uses }: Sketch, type: string): Refusal | undefined {
    const [impossible] = layout.impossible;
    if (impossible !== undefined) return notJson(type, impossible);
    const rule = "codec-out-of-reach";
    if (layout.needsVersion && !configOf(this.#project, from.file.path).version) {
      return {
        rule,
        message: `The tags in ${quoted(type)} depend on the compiler's version. Name \`rescript\` in package.json.`,
      };
    }
    const fixed = uses.find(
      ({ definition }) =>
        existingCodec(definition, this.#format) === undefined &&
        this.#names.isInFixedModule(definition),
    )?.definition;
    if (fixed) {
      return {
        rule,
        message: `${quoted(fixed.name.text)} in \`${fixed.file.path}\` gets no codec: ${FIXED_MODULE}. Write that signature out.`,
      };
    }
    const needed = uses.flatMap(({ definition, signatures }) => [
      ...(existingCodec(definition, this.#format) === undefined ? [definition] : []),
      ...signatures,
    ]);
    const locked = needed.find((it) => !it.file.editable);
    return (
      locked && {
        rule,
        message: `The codec for ${quoted(type)} belongs in \`${locked.file.path}\`. Include that file in the run.`,
      }
    );
  }

  #sketch(from: Site): Sketch {
    const { file, node } = from;
    const { emitter } = this.#buffers.of(file);
    const uses: Use[] = [];
    const layout: CompilerLayout = new CompilerLayout({
      names: this.#names,
      forms: new Forms(emitter, this.#format),
      from,
      major: configOf(this.#project, file.path).version?.[0],
      variable: (name) =>
        node.kind === "typeDeclaration" ? this.#groupOf(from).group.variable(name) : undefined,
      declared: (definition, args) => {
        const signatures = signaturesBetween(this.#project, definition, from);
        const alias = signatures?.length === 0 ? plainAlias(this.#names, definition) : undefined;
        if (alias) return deriveType(this.#names, layout, alias);
        const isSibling = definition.node.parent === node.parent;
        const qualifier = isSibling ? "" : qualifierOf(this.#names, from, definition);
        const inner = this.#sketchOf(definition).layout;
        if (!signatures || qualifier === undefined || this.#failed.has(definition)) {
          layout.impossible.push(...inner.impossible);
          return undefined;
        }
        const use: Use = { definition, qualifier, args: args(), signatures, model: undefined };
        uses.push(use);
        return custom(() => (use.model ? printModel(use.model, emitter) : ""));
      },
    });
    return { from, layout, uses, model: undefined };
  }

  #sketchOf(definition: Definition): Sketch {
    const known = this.#sketches.get(definition);
    if (known) return known;
    const { file, node } = definition;
    const sketch = this.#sketch({ file, node });
    this.#sketches.set(definition, sketch);
    const model = is(node, "typeDeclaration")
      ? attempt(() => deriveDeclaration(this.#names, sketch.layout, { file, node }))
      : undefined;
    if (model && !(model instanceof Unsupported) && !sketch.layout.isUnchecked(model))
      sketch.model = model;
    else this.#failed.add(definition);
    return sketch;
  }

  #link({ from, uses }: Sketch): void {
    const { emitter } = this.#buffers.of(from.file);
    for (const use of uses) {
      const { definition, args, signatures } = use;
      // It was still being derived when a type on a cycle with it asked.
      if (this.#failed.has(definition)) {
        use.model = new Forms(emitter, this.#format).unchecked();
        continue;
      }
      const name = this.#write(definition);
      for (const entry of signatures) this.#declare(entry, name);
      const { node } = definition;
      if (!this.#leadsTo(definition, from.node)) this.#named.add(node);
      const isSibling =
        node.parent === from.node.parent && existingCodec(definition, this.#format) === undefined;
      if (isSibling && is(from.node, "typeDeclaration") && is(node, "typeDeclaration")) {
        use.model = this.#groupOf(from).group.reference(from.node, node, args);
        continue;
      }
      const isHidden =
        use.qualifier === "" && definition.file !== from.file && emitter.source.values.has(name);
      const path = (isHidden ? fullQualifier(definition) : use.qualifier) + name;
      use.model = custom(() =>
        args.length === 0
          ? path
          : call(
              path,
              args.map((it) => printModel(it, emitter)),
            ),
      );
    }
  }

  #leadsTo(start: Definition, declaration: Node): boolean {
    const reached = new Set([start]);
    for (const it of reached)
      for (const use of this.#sketchOf(it).uses) reached.add(use.definition);
    return [...reached].some((it) => it.node === declaration);
  }

  #write(definition: Definition): string {
    const known = this.#written.get(definition) ?? existingCodec(definition, this.#format);
    if (known !== undefined) return known;
    const { file, node } = definition;
    const name = this.#buffers
      .of(file)
      .emitter.source.freeName(codecName(definition, this.#format));
    this.#written.set(definition, name);
    const sketch = this.#sketchOf(definition);
    this.#link(sketch);
    if (!sketch.model || node.kind !== "typeDeclaration" || !node.parent) return name;
    const { group, members } = this.#groupOf(definition);
    if (members.push({ declaration: node, name, model: sketch.model }) === 1) {
      const inOrder = (): GroupMember[] =>
        members
          .toSorted((a, b) => a.declaration.start - b.declaration.start)
          .map((it) => ({ ...it, internal: !this.#named.has(it.declaration) }));
      this.#buffers.of(file).addAfter(node.parent, () => group.print(inOrder()));
    }
    return name;
  }

  #declare({ file, node, items }: Entry, name: string): void {
    if (this.#declared.has(node) || !node.parent || bindingOf(items, name)) return;
    this.#declared.add(node);
    const buffer = this.#buffers.of(file);
    buffer.addAfter(node.parent, () =>
      printSignature(buffer.emitter, node, name, { decode: true, encode: true }),
    );
  }

  #groupOf({ file, node }: Site): { group: Group; members: GroupMember[] } {
    const key = node.parent ?? node;
    const found = this.#groups.get(key) ?? {
      group: new Group(this.#buffers.of(file).emitter),
      members: [],
    };
    this.#groups.set(key, found);
    return found;
  }
}

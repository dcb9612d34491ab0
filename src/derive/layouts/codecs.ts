import { attempt, Unsupported } from "../../findings/unsupported.ts";
import { configOf } from "../../languages/rescript/config.ts";
import { FIXED_MODULE } from "../../languages/rescript/exposure.ts";
import type { Definition, Names } from "../../languages/rescript/names.ts";
import { sourceOf } from "../../languages/rescript/source.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import { is, modulePathOf } from "../../languages/rescript/tree.ts";
import { Code } from "../../model/code.ts";
import { primitive, reference, type Model, type Target } from "../../model/model.ts";
import { quoted } from "../../plan/findings.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import type { Migration } from "../../transform/transform.ts";
import { notJson, outOfReach, type Derived, type Refusal } from "../findings.ts";
import type { Format } from "../format.ts";
import { deriveDeclaration, deriveType } from "../rescript/derive.ts";
import { applied, codecSignature, Group, type GroupMember } from "../rescript/group.ts";
import type { Site } from "../../languages/rescript/site.ts";
import { qualifierOf, qualifiersOf } from "../../languages/rescript/qualifiers.ts";
import { CompilerLayout } from "./dialect.ts";
import { plainAlias, textOf, type KnownType } from "./known.ts";
import { bindingOf, codecName, existingCodec } from "./naming.ts";
import type { EditBuffers } from "../../emit/rescript/edit-buffer.ts";
import { signaturesBetween, type Entry } from "./signatures.ts";

/** A declared type or a site, derived but not yet written. */
interface Derivation {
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
  /** The code of its reference. Empty until the codec that it names is defined. */
  readonly code: Code[];
  readonly target: Target;
}

interface CodecGroup {
  readonly file: SourceFile;
  readonly group: Group;
  readonly members: GroupMember[];
}

/** Defines each type's codec below the type, once a site that needs it is sure to be rewritten. */
export class Codecs {
  readonly #project: Project;
  readonly #names: Names;
  readonly #buffers: EditBuffers;
  readonly #format: Format;
  readonly #derivations = new Map<Definition, Derivation>();
  readonly #failed = new Set<Definition>();
  readonly #written = new Map<Definition, string>();
  readonly #groups = new Map<Node, CodecGroup>();
  readonly #declared = new Set<Node>();
  /** The types whose codec is used other than from their own cycle. */
  readonly #named = new Set<Node>();

  constructor(project: Project, names: Names, buffers: EditBuffers, format: Format) {
    this.#project = project;
    this.#names = names;
    this.#buffers = buffers;
    this.#format = format;
  }

  derive(from: Site, known: KnownType | undefined): Derived | Refusal {
    const root = this.#start(from);
    const { skipped } = root.layout;
    if (!known) return { model: skipped, type: undefined, unchecked: [] };
    const type = textOf(known);
    const model = attempt(() => root.layout.known(known));
    const derivations = new Set([root]);
    for (const { uses } of derivations)
      for (const it of uses) derivations.add(this.#derivationOf(it.definition));
    const refusal = [...derivations].map((it) => this.#refusalIn(it, type)).find(Boolean);
    if (refusal) return refusal;
    if (model instanceof Unsupported || model === skipped) {
      return { model: skipped, type: undefined, unchecked: [quoted(type)] };
    }
    this.#link(root);
    return { model, type, unchecked: [...derivations].flatMap((it) => it.layout.unchecked) };
  }

  /** Adds the codecs that sites use to the files of their types. Call it after the last site. */
  flush(): void {
    for (const [types, { file, group, members }] of this.#groups) {
      const inOrder = members
        .toSorted((a, b) => a.declaration.start - b.declaration.start)
        .map((it) => ({ ...it, internal: !this.#named.has(it.declaration) }));
      if (members.length > 0) this.#buffers.of(file).addAfter(types, group.define(inOrder));
    }
  }

  /** The codecs that stand alone under a name, with the models behind their references. Call it last. */
  defined(): Pick<Migration, "file" | "offset" | "after" | "model">[] {
    for (const { uses } of this.#derivations.values()) {
      for (const { definition, args, target } of uses)
        if (args.length === 0) target.model = this.#derivations.get(definition)?.model;
    }
    return [...this.#groups.values()].flatMap(({ file, members }) =>
      members
        .filter(
          ({ declaration }) => declaration.parameters.length === 0 && this.#named.has(declaration),
        )
        .map(({ declaration, name, model }) => {
          const after = [...modulePathOf(declaration), name].join(".");
          return { file: file.path, offset: declaration.start, after, model };
        }),
    );
  }

  #refusalIn({ from, layout, uses }: Derivation, type: string): Refusal | undefined {
    const [impossible] = layout.impossible;
    if (impossible !== undefined) return notJson(type, impossible);
    if (layout.needsVersion && !configOf(this.#project, from.file.path).version) {
      return outOfReach(
        `The tags in ${quoted(type)} depend on the compiler's version. Name \`rescript\` in package.json.`,
      );
    }
    const fixed = uses.find(
      ({ definition }) =>
        existingCodec(definition, this.#format) === undefined &&
        this.#names.isInFixedModule(definition),
    )?.definition;
    if (fixed) {
      return outOfReach(
        `${quoted(fixed.name.text)} in \`${fixed.file.path}\` gets no codec: ${FIXED_MODULE}. Write that signature out.`,
      );
    }
    const needed = uses.flatMap(({ definition, signatures }) => [
      ...(existingCodec(definition, this.#format) === undefined ? [definition] : []),
      ...signatures,
    ]);
    const locked = needed.find((it) => !it.file.editable);
    return (
      locked &&
      outOfReach(
        `The codec for ${quoted(type)} belongs in \`${locked.file.path}\`. Include that file in the run.`,
      )
    );
  }

  #start(from: Site): Derivation {
    const { file, node } = from;
    const uses: Use[] = [];
    const layout: CompilerLayout = new CompilerLayout({
      names: this.#names,
      format: this.#format,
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
        const inner = this.#derivationOf(definition).layout;
        if (!signatures || qualifier === undefined || this.#failed.has(definition)) {
          layout.impossible.push(...inner.impossible);
          return undefined;
        }
        const use: Use = { definition, qualifier, args: args(), signatures, code: [], target: {} };
        uses.push(use);
        return reference(use.code, use.target);
      },
    });
    return { from, layout, uses, model: undefined };
  }

  #derivationOf(definition: Definition): Derivation {
    const known = this.#derivations.get(definition);
    if (known) return known;
    const { file, node } = definition;
    const derivation = this.#start({ file, node });
    this.#derivations.set(definition, derivation);
    const model = is(node, "typeDeclaration")
      ? attempt(() => deriveDeclaration(this.#names, derivation.layout, { file, node }))
      : undefined;
    if (model && !(model instanceof Unsupported) && model !== derivation.layout.skipped)
      derivation.model = model;
    else this.#failed.add(definition);
    return derivation;
  }

  #link({ from, uses }: Derivation): void {
    for (const use of uses) use.code.push(this.#resolve(from, use));
  }

  /** Defines the codec that a use names, and gives the code that names it. */
  #resolve(from: Site, { definition, qualifier, args, signatures }: Use): Code {
    // It was still being derived when a type on a cycle with it asked.
    if (this.#failed.has(definition)) return Code.codec(primitive(this.#format.unchecked));
    const name = this.#write(definition);
    for (const entry of signatures) this.#declare(entry, name);
    const { file, node } = definition;
    if (!this.#leadsTo(definition, from.node)) this.#named.add(node);
    const isSibling =
      node.parent === from.node.parent && existingCodec(definition, this.#format) === undefined;
    if (isSibling && is(from.node, "typeDeclaration") && is(node, "typeDeclaration"))
      return Code.codec(this.#groupOf(from).group.reference(from.node, node, args));
    const isHidden = qualifier === "" && file !== from.file && sourceOf(from.file).values.has(name);
    return applied(`${isHidden ? qualifiersOf(definition).at(-1) : qualifier}${name}`, args);
  }

  #leadsTo(start: Definition, declaration: Node): boolean {
    const reached = new Set([start]);
    for (const it of reached)
      for (const use of this.#derivationOf(it).uses) reached.add(use.definition);
    return [...reached].some((it) => it.node === declaration);
  }

  #write(definition: Definition): string {
    const known = this.#written.get(definition) ?? existingCodec(definition, this.#format);
    if (known !== undefined) return known;
    const { file, node } = definition;
    const name = sourceOf(file).freeName(codecName(definition, this.#format));
    this.#written.set(definition, name);
    const derivation = this.#derivationOf(definition);
    this.#link(derivation);
    if (derivation.model && is(node, "typeDeclaration"))
      this.#groupOf(definition).members.push({ declaration: node, name, model: derivation.model });
    return name;
  }

  #declare({ file, node, items }: Entry, name: string): void {
    if (this.#declared.has(node) || !node.parent || bindingOf(items, name)) return;
    this.#declared.add(node);
    const signature = codecSignature(node, name, { decode: true, encode: true });
    this.#buffers.of(file).addAfter(node.parent, signature);
  }

  #groupOf({ file, node }: Site): CodecGroup {
    const key = node.parent ?? node;
    const found = this.#groups.get(key) ?? { file, group: new Group(sourceOf(file)), members: [] };
    this.#groups.set(key, found);
    return found;
  }
}

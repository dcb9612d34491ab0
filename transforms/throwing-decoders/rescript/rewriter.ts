import type { Doc } from "prettier";
import { call } from "../../../src/languages/rescript/compose.ts";
import type { Definition, Names } from "../../../src/languages/rescript/names.ts";
import { Emitter } from "../../../src/languages/rescript/emitter.ts";
import { runtimeName } from "../../../src/emit/rescript/model.ts";
import type { ReScriptSource } from "../../../src/languages/rescript/source.ts";
import type { Expression, Node, NodeOf } from "../../../src/languages/rescript/syntax.ts";
import { findAll } from "../../../src/languages/rescript/tree.ts";
import { contains, type Range } from "../../../src/layout/edit.ts";
import type { Substitution } from "../../../src/layout/verbatim.ts";
import { deferredTarget, type Model } from "../../../src/model/model.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import type { Decoder } from "./definitions.ts";
import { Vocabulary } from "../../../src/languages/rescript/vocabulary.ts";

export interface Successor {
  readonly decoder: Decoder;
  readonly name: string;
  /** It takes the key, because an error names it. */
  readonly takesKey: boolean;
  readonly model: Model;
  /** Whether it can be named where the old name is, which an interface may prevent. */
  isVisibleAt(node: Node): boolean;
}

/** Writes one file's code with the successors in place of the old decoders. */
export class Rewriter {
  readonly file: SourceFile;
  readonly emitter: Emitter;
  readonly source: ReScriptSource;
  readonly vocabulary: Vocabulary;
  /** The old names that new code no longer has. */
  readonly moved = new Set<Node>();
  readonly #successors: ReadonlyMap<Definition, Successor>;

  constructor(
    project: Project,
    names: Names,
    file: SourceFile,
    successors: ReadonlyMap<Definition, Successor>,
  ) {
    this.file = file;
    this.emitter = new Emitter(project, file);
    this.source = this.emitter.source;
    this.vocabulary = new Vocabulary(names, file);
    this.#successors = successors;
  }

  decoderAt(node: Node): Decoder | undefined {
    return this.#successorAt(node)?.decoder;
  }

  /** The successor of the decoder that an identifier names. */
  reference(node: Expression, key?: Expression): Model {
    const successor = this.#successorAt(node);
    const code = (): Doc => {
      const name = node.kind === "identifier" ? this.#renamed(node) : "";
      return key && successor?.takesKey ? call(name, [this.copy(key)]) : name;
    };
    return { kind: "reference", code, target: deferredTarget(() => successor?.model) };
  }

  /** A decoder of one value. Where an interface hides its successor, the old name serves. */
  plainDecoder(node: Expression): Model | undefined {
    const meaning = this.vocabulary.names.resolve(this.file, node);
    const successor = meaning.kind === "definition" ? this.#successors.get(meaning) : undefined;
    if (!successor || successor.decoder.key) return undefined;
    if (this.decoderAt(node)) return this.reference(node);
    return { kind: "fromGuard", code: () => this.copy(node) };
  }

  copy(node: Node): Doc {
    return this.source.copy(node, this.callsIn(node));
  }

  /** Each call of a decoder, as one of `decodeOrThrow`. It raises what the decoder did. */
  callsIn(root: Node, skipped: readonly Range[] = []): Substitution[] {
    return findAll(root, "identifier").flatMap((node): Substitution[] => {
      const { parent, start, end } = node;
      const decoder = skipped.some((it) => contains(it, node)) ? undefined : this.decoderAt(node);
      if (!decoder || decoder.key) return [];
      const opening = (): Doc => [
        runtimeName(this.emitter, "decodeOrThrow"),
        "(",
        this.#renamed(node),
        ", ",
      ];
      if (parent?.kind === "pipe" && parent.right === node)
        return [{ start, end, doc: [opening(), "_)"] }];
      const [only, other] =
        parent?.kind === "call" && parent.callee === node && !parent.dotted ? parent.args : [];
      const isTight = only && /^\(\s*$/.test(this.source.text.slice(end, only.start));
      return isTight && !other && !only.label ? [{ start, end: only.start, doc: opening() }] : [];
    });
  }

  #successorAt(node: Node): Successor | undefined {
    const meaning =
      node.kind === "identifier" ? this.vocabulary.names.resolve(this.file, node) : undefined;
    const successor = meaning?.kind === "definition" ? this.#successors.get(meaning) : undefined;
    return successor?.isVisibleAt(node) ? successor : undefined;
  }

  #renamed(node: NodeOf<"identifier">): string {
    this.moved.add(node);
    return (
      this.source.text.slice(node.path.start, node.path.name.start) + this.#successorAt(node)?.name
    );
  }
}

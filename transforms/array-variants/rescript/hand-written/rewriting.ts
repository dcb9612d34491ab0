import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Observation } from "../../../../src/findings/finding.ts";
import { inheritedAttributes } from "../../../../src/languages/rescript/attributes.ts";
import { Exposure } from "../../../../src/languages/rescript/exposure.ts";
import type { Names, Use } from "../../../../src/languages/rescript/names.ts";
import { NameSupply } from "../../../../src/languages/rescript/naming.ts";
import { Emitter } from "../../../../src/languages/rescript/emitter.ts";
import { deletions, rescueComments } from "../../../../src/languages/rescript/rearrange.ts";
import type { Node } from "../../../../src/languages/rescript/syntax.ts";
import { ancestorsOf, is } from "../../../../src/languages/rescript/tree.ts";
import { commentDoc } from "../../../../src/layout/brackets.ts";
import { contains, type Edit } from "../../../../src/layout/edit.ts";
import { subjectOf } from "../../../../src/model/naming.ts";
import type { Project, SourceFile } from "../../../../src/project/project.ts";
import type { Migration, PassContext, Plan } from "../../../../src/transform/transform.ts";
import { keptWrapper, type Named } from "../../findings.ts";
import { canFollow, moveUse } from "./callers.ts";
import type { Candidate, Declared } from "./definitions.ts";
import type { Group } from "./groups.ts";
import { printCodec, wrapperOf } from "./statements.ts";

const { hardline } = builders;

export function named({ definition, statement }: Declared): Named {
  return { file: definition.file.path, offset: statement.start, name: definition.name.text };
}

function membersOf({ home, writer }: Group): Candidate[] {
  return [...new Set([home, writer?.candidate ?? home])];
}

function pathOf({ statement }: Declared, name: string): string {
  const modules = ancestorsOf(statement).flatMap((it) =>
    it.kind === "moduleBinding" ? it.name.text : [],
  );
  return [...modules.reverse(), name].join(".");
}

/** Writes the codecs of all groups, and moves what uses the old definitions. */
export class Rewriting {
  readonly #project: Project;
  readonly #context: PassContext;
  readonly #names: Names;
  readonly #exposure: Exposure;
  readonly #groups: readonly Group[];
  readonly #files = new Map<SourceFile, { emitter: Emitter; edits: Edit[]; removed: Set<Node> }>();
  readonly #supply: NameSupply;
  readonly #observations: Observation[] = [];
  readonly #migrations: Migration[] = [];
  /** The pieces that go, because only alternatives that are now cases named them. */
  readonly #absorbed = new Map<Declared, Group>();

  constructor(project: Project, context: PassContext, names: Names, groups: readonly Group[]) {
    this.#project = project;
    this.#context = context;
    this.#names = names;
    this.#exposure = new Exposure(project, names);
    this.#supply = new NameSupply(project, names);
    this.#groups = groups;
  }

  plan(): Plan {
    // A piece is named only further down, so its users are settled before it is.
    for (const group of this.#groups.toSorted(
      (a, b) => b.home.statement.start - a.home.statement.start,
    )) {
      if (this.#isAbsorbed(group.home)) continue;
      for (const piece of group.home.pieces.toSorted(
        (a, b) => b.statement.start - a.statement.start,
      )) {
        const isWritten = this.#groups.some(
          (it) => it.home.statement === piece.statement && it.writer,
        );
        const isSpare = this.#usesOf(piece).length === 0 && piece.statement.bindings.length === 1;
        if (isSpare && !isWritten && !this.#isAbsorbed(piece) && !this.#isPinned(piece))
          this.#absorbed.set(piece, group);
      }
    }
    for (const group of this.#groups) if (!this.#isAbsorbed(group.home)) this.#write(group);
    const changes = [...this.#files].map(([file, { emitter, edits, removed }]) => {
      const lists = new Set([...removed].map((it) => it.parent));
      const gone = [...lists]
        .flatMap((it) =>
          is(it, "file", "structure")
            ? deletions(emitter.source, it.items, (item) => removed.has(item))
            : [],
        )
        .map((range) => ({ ...range, text: "" }));
      return { file: file.path, edits: emitter.finish([...edits, ...gone]) };
    });
    return {
      changes,
      observations: this.#observations,
      migrations: this.#migrations,
      libraries: [],
    };
  }

  #write(group: Group): void {
    const { home, reading } = group;
    const { source } = home.setting;
    const { emitter, edits, removed } = this.#fileOf(source.file);
    const name = this.#nameOf(group);
    const { model, doc } = printCodec(emitter, group, name);
    const pieces = [...this.#absorbed].flatMap(([piece, user]) => (user === group ? piece : []));
    const form =
      group.writer || !reading?.cases.some((it) => it.parts.some((part) => part.isLoud))
        ? "codec"
        : "decoder";
    const note = (it: Declared, text: string): void => {
      const { file, offset } = named(it);
      this.#observations.push({
        file,
        offset,
        rule: "definition",
        form,
        message: `${text} the variant \`${name}\`.`,
      });
    };
    const replace = ({ statement }: Declared, text: Doc, moved = ""): void => {
      const edit = source.replace(statement, text);
      edits.push(...rescueComments(source, edit, moved), edit);
    };
    const retired: Declared[] = [...pieces];
    const attributes = membersOf(group).map((it) => inheritedAttributes(source, it.binding, true));
    let codec: Doc = [attributes, "let ", name, " = ", doc];
    for (const it of membersOf(group)) {
      const before = it.definition.name.text;
      const subject = it.fn ? `\`${before}\`` : "This decoder";
      note(it, `${subject} ${it === home ? "becomes" : "merges into"}`);
      const style = it.role === "reader" ? reading?.style : undefined;
      this.#migrations.push({
        file: source.file.path,
        offset: it.statement.start,
        direction: it.role === "reader" ? "decode" : "encode",
        before: pathOf(it, before),
        after: pathOf(it, name),
        failure: style === "option" || style === "result" ? style : "throws",
        // The wrapper builds the user's own Error, and only if some caller reads it.
        keepsMessagesIn: style === "result" ? "wrapper" : undefined,
        parameters: 0,
        model,
        absorbs: pieces.map((piece) => pathOf(piece, piece.definition.name.text)),
      });
      if (!it.fn) {
        for (const { file, node } of name === before ? [] : this.#usesOf(it))
          if (node.kind === "identifier")
            this.#fileOf(file).edits.push({ ...node.path.name, text: name });
        const { start, end } = it.binding.value ?? it.binding;
        codec = source.copy(it.statement, [
          { ...it.definition.name, doc: name },
          { start, end, doc },
        ]);
      } else if (this.#moveCallers(group, it, name)) {
        const wrapper = wrapperOf(emitter, group, it, name);
        this.#observations.push(keptWrapper(named(it), name));
        if (it === home) codec = [codec, hardline, hardline, wrapper];
        else replace(it, wrapper);
      } else if (it !== home) retired.push(it);
    }
    for (const it of pieces) note(it, "This decoder merges into");
    // The comments of what goes now tell of the codec.
    const comments = retired.flatMap(({ statement }) => {
      removed.add(statement);
      return source.commentsIn(source.withDocComments(statement));
    });
    replace(home, [
      comments.map((it) => [commentDoc(it.text.replace(/^\/\*\*+(?!\/)/, "/*")), hardline]),
      codec,
    ]);
  }

  /** Whether the old name is still needed. */
  #moveCallers({ reading }: Group, candidate: Candidate, codec: string): boolean {
    const style = candidate.role === "reader" ? reading?.style : undefined;
    const remaining = this.#usesOf(candidate).filter((use) => {
      const { file, node } = use;
      if (!canFollow(use) || this.#isRewritten(use)) return true;
      if (this.#context.ignored(file, node.start)) return true;
      const { emitter, edits } = this.#fileOf(file);
      const move = moveUse(candidate, style, use, codec, () => emitter.runtime());
      edits.push(...(move?.edits ?? []));
      this.#observations.push(...(move?.observations ?? []));
      return !move;
    });
    return remaining.length > 0 || this.#isPinned(candidate);
  }

  #nameOf({ home, reading, writer }: Group): string {
    const own = home.definition.name.text;
    const canRename = () =>
      this.#usesOf(home).every(
        (it) => canFollow(it) && !this.#isRewritten(it) && !isPunned(it.node),
      ) && !this.#isPinned(home);
    if (!home.fn && !(writer && /[dD]ecoder$/.test(own) && canRename())) return own;
    const isLoud = reading?.cases.some((it) => it.parts.some((part) => part.isLoud));
    const role = reading ? (isLoud && !writer ? "Decoder" : "Codec") : "Encoder";
    const subject = subjectOf(own);
    const base = subject === "" ? role.toLowerCase() : subject + role;
    return this.#supply.claim(home.definition, [base], writer?.candidate.definition);
  }

  /** The uses that will still be there: outside what is rewritten, or in code that a codec copies. */
  #usesOf({ definition }: Declared): Use[] {
    const copied = this.#groups.flatMap(membersOf).map((it) => it.setting);
    const isCopied = ({ file, node }: Use): boolean =>
      copied.some(
        (it) => it.source.file === file && it.copied.some((code) => contains(code, node)),
      );
    return this.#names.usesOf(definition).filter((it) => !this.#isRewritten(it) || isCopied(it));
  }

  #isRewritten({ file, node }: Use): boolean {
    return [...this.#groups.flatMap(membersOf), ...this.#absorbed.keys()].some(
      (it) => it.definition.file === file && contains(it.statement, node),
    );
  }

  #isAbsorbed({ statement }: Declared): boolean {
    return [...this.#absorbed.keys()].some((it) => it.statement === statement);
  }

  #isPinned({ definition, statement }: Declared): boolean {
    const isIgnored = this.#context.ignored(definition.file, statement.start);
    return isIgnored || this.#exposure.reasonToKeep(definition) !== undefined;
  }

  #fileOf(file: SourceFile) {
    const known = this.#files.get(file) ?? {
      emitter: new Emitter(this.#project, file),
      edits: [],
      removed: new Set<Node>(),
    };
    this.#files.set(file, known);
    return known;
  }
}

function isPunned({ parent }: Node): boolean {
  return !!parent && "punned" in parent && parent.punned;
}

import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Attribute, Node } from "../../languages/rescript/syntax.ts";
import { is } from "../../languages/rescript/tree.ts";
import { contains, outermost, type Edit, type Range } from "../../layout/edit.ts";
import { endsLine, lineStart, newlineAt, nextLineStart } from "../../layout/lines.ts";
import type { Substitution } from "../../layout/verbatim.ts";
import { Code, type Hole } from "../../model/code.ts";
import { comment } from "../../model/rescript-code.ts";
import type { FileChange } from "../../project/change.ts";
import type { Project, SourceFile } from "../../project/project.ts";
import { emit } from "./code.ts";
import { Emitter } from "./emitter.ts";
import { deletions } from "./rearrange.ts";

const { hardline } = builders;

/** The changes to one file. They may nest: text that is copied elsewhere takes its changes along. */
export class EditBuffer extends Emitter {
  /** Statements that must run before any other code of the file. */
  readonly prelude: Code[] = [];
  readonly #replacements: Hole[] = [];
  readonly #removals: Range[] = [];
  readonly #rewrites: (Range & { readonly keeps: readonly Range[] })[] = [];
  /** A replacement may copy all of its own text. */
  readonly #printing = new Set<Hole>();
  readonly #additions: { readonly after: Node; readonly code: Code }[] = [];

  replace({ start, end }: Range, code: Code): void {
    this.#replacements.push({ start, end, code });
  }

  /** Takes out a declaration, with its line if nothing else is on it. */
  remove(item: Node): void {
    this.#removals.push(this.source.withDocComments(item));
  }

  removeAttribute(attribute: Attribute): void {
    this.#removals.push(attribute);
    // The compiler lets a comma be missing between two fields only while they have attributes.
    const field = attribute.parent;
    if (!is(field, "fieldDeclaration") || !is(field.parent, "recordType")) return;
    const { source } = this;
    const { fields } = field.parent;
    for (const [index, { end }] of fields.slice(0, -1).entries()) {
      const gap = { start: end, end: fields[index + 1]?.start ?? end };
      const isMissing = !source
        .slice(gap)
        .replace(/\/\/.*|\/\*[^]*?\*\//g, "")
        .includes(",");
      if (isMissing && !this.#replacements.some((it) => it.start === end && it.end === end)) {
        this.replace({ start: end, end }, ",");
      }
    }
  }

  /** Replaces a whole definition, of which the new code takes only the parts that it copies. */
  rewrite(range: Range, code: Code): void {
    this.#rewrites.push({ start: range.start, end: range.end, keeps: [] });
    this.replace(range, code);
  }

  /** Replaces an expression by code that copies `keeps`. A comment elsewhere in it goes in front. */
  rewriteAround(range: Range, keeps: readonly Range[], code: Code): void {
    const lost = this.source
      .commentsIn(range)
      .filter((it) => !keeps.some((kept) => contains(kept, it)));
    const comments = lost.map(({ text }) => [
      comment(text),
      /^\/\/|\n/.test(text) ? Code.newline : " ",
    ]);
    this.#rewrites.push({ start: range.start, end: range.end, keeps });
    this.replace(range, [comments, code]);
  }

  /** Whether this text is inside something that is removed or rewritten. */
  isSuperseded(range: Range): boolean {
    return (
      this.#removals.some((it) => contains(it, range)) ||
      this.#rewrites.some(
        (it) => contains(it, range) && !it.keeps.some((kept) => contains(kept, range)),
      )
    );
  }

  /** Puts declarations on the lines below one. */
  addAfter(after: Node, code: Code): void {
    this.#additions.push({ after, code });
  }

  override copy(range: Range, holes: readonly Substitution[] = []): Doc {
    return this.source.copy(range, [...holes, ...this.replacementsIn(range, holes)]);
  }

  /** The file's edits, with some that were made in another way. */
  edits(others: readonly Edit[] = []): Edit[] {
    const { source } = this;
    const replaced = outermost(
      this.#replacements.filter((it) => !this.#removals.some((removal) => contains(removal, it))),
    );
    const edits = [
      ...others,
      ...replaced.map((it) => source.replace(it, this.#print(it))),
      ...this.#additions.map(({ after, code }) => this.#addition(after, emit(code, this))),
      ...deletions(source, this.#removals).map((range) => ({ ...range, text: "" })),
    ];
    const prelude = this.prelude.map((it) => source.replace({ start: 0, end: 0 }, emit(it, this)));
    if (edits.length + prelude.length === 0) return [];
    return this.finish(
      edits,
      prelude.map((it) => it.text),
    );
  }

  protected get changedRanges(): Range[] {
    return [...this.#replacements, ...this.#removals];
  }

  /** The replacements that a copy of a range takes along, apart from those in its holes. */
  protected replacementsIn(range: Range, holes: readonly Range[]): Substitution[] {
    const inside = this.#replacements.filter(
      (it) =>
        contains(range, it) && !this.#printing.has(it) && !holes.some((hole) => contains(hole, it)),
    );
    return outermost(inside).map((it) => ({ ...it, doc: this.#print(it) }));
  }

  #print(replacement: Hole): Doc {
    this.#printing.add(replacement);
    const doc = emit(replacement.code, this);
    this.#printing.delete(replacement);
    return doc;
  }

  #addition(after: Node, doc: Doc): Edit {
    const { source } = this;
    const { text } = source;
    const next = nextLineStart(text, after.end);
    const rest = text.slice(after.end, next).trimEnd();
    const at = /^[\s;]*(\/\/.*|\/\*((?!\*\/).)*\*\/)?$/.test(rest)
      ? after.end + rest.length
      : after.end;
    // Laid out from the declaration's first line, as its last may be indented further.
    const margin = lineStart(text, after.start);
    const lines = source.replace({ start: margin, end: margin }, [hardline, doc]).text;
    const isTall =
      /\n\s*[^@\s].*\r?\n/.test(`\n${source.slice(after)}`) || lines.trim().includes("\n");
    const following = text.slice(next, nextLineStart(text, next)).trim();
    const blank = newlineAt(text, at);
    const above = isTall || (following === "" && next < text.length) ? blank : "";
    const below = isTall && /^[^}]/.test(following) && endsLine(text, at) ? blank : "";
    return { start: at, end: at, text: above + lines + below };
  }
}

/** The buffers of one pass, made as files are first touched. */
export class EditBuffers {
  readonly #project: Project;
  readonly #buffers = new Map<SourceFile, EditBuffer>();

  constructor(project: Project) {
    this.#project = project;
  }

  of(file: SourceFile): EditBuffer {
    const buffer = this.#buffers.get(file) ?? new EditBuffer(this.#project, file);
    this.#buffers.set(file, buffer);
    return buffer;
  }

  changes(): FileChange[] {
    return [...this.#buffers]
      .map(([file, buffer]) => ({ file: file.path, edits: buffer.edits() }))
      .filter(({ edits }) => edits.length > 0);
  }
}

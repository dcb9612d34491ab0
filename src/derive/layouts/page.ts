import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { commentDoc } from "../../layout/brackets.ts";
import { contains, type Edit, type Range } from "../../layout/edit.ts";
import {
  indentationAt,
  lineStart,
  newlineAt,
  nextLineStart,
  tidyDeletions,
  withItsLines,
} from "../../layout/lines.ts";
import { Pen } from "../../languages/rescript/pen.ts";
import type { Node } from "../../languages/rescript/syntax.ts";
import type { Code } from "../../model/model.ts";
import type { Project, SourceFile } from "../../project/project.ts";

const { hardline } = builders;

interface Replacement extends Range {
  readonly code: Code;
  /** The parts of the old text that `code` copies. */
  readonly keeps: readonly Range[];
}

/** The changes to one ReScript file. A replacement may lie inside what another keeps. */
export class Page {
  readonly pen: Pen;
  readonly #replacements: Replacement[] = [];
  readonly #additions: { readonly after: Node; readonly code: Code }[] = [];
  readonly #deletions: Range[] = [];
  /** A replacement may keep all of its own text. */
  readonly #printing = new Set<Replacement>();

  constructor(project: Project, file: SourceFile) {
    this.pen = new Pen(project, file);
  }

  replace({ start, end }: Range, keeps: readonly Range[], code: Code): void {
    this.#replacements.push({ start, end, keeps, code });
  }

  /** A new item below another, with blank lines around it. */
  add(after: Node, code: Code): void {
    this.#additions.push({ after, code });
  }

  remove(item: Node): void {
    const { source } = this.pen;
    this.#deletions.push(withItsLines(source.text, source.withDocComments(item)));
  }

  /** Whether a piece of the old text is gone. */
  drops(node: Range): boolean {
    const replaced = this.#replacements.some(
      (it) => contains(it, node) && !it.keeps.some((kept) => contains(kept, node)),
    );
    return replaced || this.#deletions.some((it) => contains(it, node));
  }

  /** The old text, with the replacements inside it. Call it only to print. */
  copy(range: Range): Doc {
    const inside = outermost(
      this.#replacements.filter((it) => contains(range, it) && !this.#printing.has(it)),
    );
    return this.pen.source.copy(
      range,
      inside.map((it) => ({ ...it, doc: this.#print(it) })),
    );
  }

  edits(): Edit[] {
    const { source } = this.pen;
    const live = outermost(this.#replacements).filter(
      (it) => !this.#deletions.some((gone) => contains(gone, it)),
    );
    const edits = [
      ...this.#additions.map(({ after, code }) => this.#addition(after, code())),
      ...live.map((it) => source.replace(it, this.#print(it))),
      ...tidyDeletions(source.text, this.#deletions).map((it) => ({ ...it, text: "" })),
    ];
    return edits.length > 0 ? this.pen.finish(edits) : [];
  }

  #addition(after: Node, doc: Doc): Edit {
    const { source } = this.pen;
    const { text } = source;
    // Past a comment at the end of the item's line, which stays with the item.
    const rest = text.slice(after.end, nextLineStart(text, after.end));
    const trails = /^[ \t]*;?[ \t]*(\/\/.*|\/\*.*\*\/)?\s*$/.test(rest);
    const at = after.end + (trails ? rest.trimEnd().length : 0);
    const margin = indentationAt(text, after.start);
    const start = lineStart(text, after.start) + margin.length;
    const newline = newlineAt(text, after.start);
    const placed = source.replace({ start, end: start }, doc).text;
    const isCrowded = /^[ \t]*\r?\n[ \t]*[^\s}]/.test(text.slice(at, at + 200));
    return {
      start: at,
      end: at,
      text: newline + newline + margin + placed + (isCrowded ? newline : ""),
    };
  }

  /** A comment in text that goes is put in front of the new code. */
  #print(replacement: Replacement): Doc {
    const lost = this.pen.source
      .commentsIn(replacement)
      .filter((it) => !replacement.keeps.some((kept) => contains(kept, it)));
    this.#printing.add(replacement);
    const code = replacement.code();
    this.#printing.delete(replacement);
    return [
      lost.map(({ text }) => [commentDoc(text), /^\/\/|\n/.test(text) ? hardline : " "]),
      code,
    ];
  }
}

function outermost(replacements: readonly Replacement[]): Replacement[] {
  return replacements.filter(
    (it) => !replacements.some((other) => other !== it && contains(other, it)),
  );
}

/** The pages of one pass, made as files are first touched. */
export class Pages {
  readonly #project: Project;
  readonly #pages = new Map<SourceFile, Page>();

  constructor(project: Project) {
    this.#project = project;
  }

  of(file: SourceFile): Page {
    const page = this.#pages.get(file) ?? new Page(this.#project, file);
    this.#pages.set(file, page);
    return page;
  }

  changes(): { file: string; edits: Edit[] }[] {
    return [...this.#pages]
      .map(([file, page]) => ({ file: file.path, edits: page.edits() }))
      .filter(({ edits }) => edits.length > 0);
  }
}

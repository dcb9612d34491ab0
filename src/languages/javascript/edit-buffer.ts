import type * as t from "@babel/types";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { commentDoc } from "../../layout/brackets.ts";
import { contains, type Edit, type Range } from "../../layout/edit.ts";
import { lineStart, startsLine, tidyDeletions, withItsLines } from "../../layout/lines.ts";
import { render } from "../../layout/render.ts";
import { verbatim, type Substitution } from "../../layout/verbatim.ts";
import { numbered } from "../../model/naming.ts";
import type { Project } from "../../project/project.ts";
import { startWithComments } from "./comments.ts";
import { isGenerated } from "./compiled.ts";
import type { Emitter } from "./compose.ts";
import { isDirective } from "./directives.ts";
import { editList, siblingsOf } from "./lists.ts";
import { isExportsObject } from "./modules/exports.ts";
import { loadFor } from "./modules/load-effects.ts";
import { RuntimeImport } from "./runtime-import.ts";
import type { Binding, Script } from "./script.ts";
import type { Style } from "./style.ts";
import { rangeOf } from "./syntax.ts";

/** What the compiler puts in front of a layout, or of a constructor's number. It goes with that code. */
function isLabel({ text }: Script, comment: t.Comment): boolean {
  if (comment.type !== "CommentBlock") return false;
  if (/^ ?(record|tuple|array|::|\[\]|@__PURE__) ?$/.test(comment.value)) return true;
  const { end } = rangeOf(comment);
  return (
    isGenerated(text) && /^ \S+ $/.test(comment.value) && /^ ?[\d{]/.test(text.slice(end, end + 2))
  );
}

/**
 * The changes to one file. It tracks which of the old text is carried over, so that no comment is
 * lost, and so that an import or an export goes exactly when its last use does.
 */
export class EditBuffer implements Emitter {
  readonly script: Script;
  readonly style: Style;
  readonly imports: RuntimeImport;
  readonly #project: Project;
  readonly #names = new Set<string>();
  readonly #printed: (Range & { doc: Doc })[] = [];
  readonly #copied: Range[] = [];
  readonly #placedComments = new Set<t.Comment>();
  readonly #removed = new Set<t.Node>();
  readonly #starts = new Map<t.Node, number>();
  readonly #following = new Map<t.Node, Doc[]>();
  readonly #added = new Map<t.Node, string[]>();

  constructor(project: Project, script: Script) {
    this.#project = project;
    this.script = script;
    this.style = script.style;
    this.imports = new RuntimeImport(project, script, (base) => this.freeName(base));
  }

  runtime(): string {
    return this.imports.name();
  }

  isFree(name: string): boolean {
    return !this.script.names.has(name) && !this.#names.has(name);
  }

  /** A name for a parameter of new code that can hide nothing of the file's. */
  unusedName(base: string): string {
    return numbered(base, (it) => this.isFree(it));
  }

  /** Reserves a name that no scope of the file uses. */
  freeName(base: string): string {
    const name = this.unusedName(base);
    this.#names.add(name);
    return name;
  }

  /** Old text for use in new code, with replacements inside it. Call it only to print. */
  copy(range: Range, substitutions: readonly Substitution[] = []): Doc {
    let start = range.start;
    for (const hole of substitutions.toSorted((a, b) => a.start - b.start)) {
      this.#copied.push({ start, end: hole.start });
      start = hole.end;
    }
    this.#copied.push({ start, end: range.end });
    // The compiler hangs a bracket far under its line. The closing one shows where the margin is.
    const { text } = this.script;
    const lastLine = text.slice(lineStart(text, range.end), range.end);
    const hangs = !startsLine(text, range.start) && /^\s*[})\]]+$/.test(lastLine);
    return verbatim(this.script, range, substitutions, hangs ? range.end : range.start);
  }

  /** The text of a comment that new code will hold. */
  takeComment(comment: t.Comment): string {
    this.#placedComments.add(comment);
    return this.script.slice(comment);
  }

  placeComments(offsets: readonly number[]): void {
    for (const it of this.script.comments)
      if (offsets.includes(rangeOf(it).start)) this.#placedComments.add(it);
  }

  replace({ start, end }: Range, doc: Doc): void {
    this.#printed.push({ start, end, doc });
  }

  /** Takes back the replacement of a statement and removes it. Gives its comments that have no place. */
  dissolve(statement: t.Node): Doc[] {
    const { script } = this;
    const { start, end } = rangeOf(statement);
    const range = { start: startWithComments(script, statement), end };
    const loose = script.comments.filter(
      (it) => contains(range, rangeOf(it)) && (rangeOf(it).start < start || this.#isLost(it)),
    );
    const index = this.#printed.findIndex((it) => it.start === start && it.end === end);
    if (index !== -1) this.#printed.splice(index, 1);
    this.removeWithComments(statement);
    return loose.filter((it) => !isDirective(it)).map((it) => commentDoc(script.slice(it)));
  }

  /** Adds a statement below another, or in its place if that one is removed. */
  insertAfter(statement: t.Node, doc: Doc): void {
    this.#following.set(statement, [...(this.#following.get(statement) ?? []), doc]);
  }

  /** Puts an element in front of another in a list of specifiers, properties or declarators. */
  addBefore(element: t.Node, text: string): void {
    this.#added.set(element, [...(this.#added.get(element) ?? []), text]);
  }

  /** Whether new code was put beside an element, or below its statement. */
  hasTwin(element: t.Node): boolean {
    return this.#added.has(element) || this.#following.has(this.script.topStatement(element));
  }

  /** Removes a statement, or an element of a list. A list that is left empty goes too. */
  remove(node: t.Node): void {
    this.#removed.add(node);
    const siblings = siblingsOf(this.script, node);
    const owner = this.script.parent(node);
    if (!owner || !siblings.includes(node)) return;
    if (!siblings.every((it) => this.#removed.has(it) && !this.#added.has(it))) return;
    const holder = this.script.parent(owner) ?? owner;
    if (owner.type !== "ObjectExpression")
      this.remove(owner.type === "ObjectPattern" ? holder : owner);
    // `module.exports` starts as an empty object.
    else if (holder.type === "AssignmentExpression" && isExportsObject(this.script, holder.left))
      this.remove(this.script.enclosingStatement(holder));
  }

  /** Removes a statement together with its comments, which tell of nothing else. */
  removeWithComments(statement: t.Node): void {
    const range = { ...rangeOf(statement), start: startWithComments(this.script, statement) };
    this.#starts.set(statement, range.start);
    for (const it of this.script.comments) if (contains(range, rangeOf(it))) this.takeComment(it);
    this.remove(statement);
  }

  /** Whether a piece of the old text is still there, in place or copied. */
  survives(node: t.Node | t.Comment): boolean {
    const range = rangeOf(node);
    if (this.#copied.some((it) => contains(it, range))) return true;
    if (this.#printed.some((it) => contains(it, range))) return false;
    return ![...this.#removed].some((it) => contains(rangeOf(it), range));
  }

  /** Whether the old code referred to a binding, and the new does not. */
  lostItsUses(binding: Binding): boolean {
    if (this.imports.reuses(binding.identifier.name)) return false;
    const references = this.script.references(binding);
    return references.length > 0 && !references.some((it) => this.survives(it));
  }

  /** Whether a node is neither removed nor part of replaced text, so that it can be edited. */
  isInPlace(node: t.Node): boolean {
    return this.survives(node) && !this.#printed.some((it) => contains(it, rangeOf(node)));
  }

  /** The old text that new code carries over, and the statements and elements that go. */
  get ranges(): Record<"copied" | "removed", readonly Range[]> {
    return { copied: this.#copied, removed: [...this.#removed].map(rangeOf) };
  }

  edits(): Edit[] {
    const { script } = this;
    for (const statement of this.#removed) {
      const bare = this.#following.has(statement)
        ? undefined
        : loadFor(this.#project, this, statement);
      if (bare !== undefined) this.insertAfter(statement, bare);
    }
    const outermost = (node: t.Node): boolean =>
      !script.ancestors(node).some((it) => this.#removed.has(it));
    const touched = [...this.#removed, ...this.#added.keys()].filter(outermost);
    const inList = (node: t.Node): boolean => siblingsOf(script, node).includes(node);
    const lists = new Set(touched.filter(inList).map((it) => siblingsOf(script, it)));
    const statements = touched.filter((it) => !inList(it) && !this.#following.has(it));
    const following = [...this.#following].map(([statement, docs]) => {
      const { start, end } = rangeOf(statement);
      const doc = builders.join(builders.hardline, docs);
      if (this.#removed.has(statement)) return { start, end, doc };
      return { start: end, end, doc: [builders.hardline, doc] };
    });
    const removed = [...this.#removed].map(rangeOf);
    const standing = this.#printed.filter(
      (it) => it.start === it.end || !removed.some((range) => contains(range, it)),
    );
    const printed = [...this.#rescuedComments(), ...standing, ...following].map((it) =>
      render(script.text, it, it.doc, this.style),
    );
    this.imports.narrowTo(printed.map(({ text }) => text).join());
    const header = this.imports.edits(statements);
    const deleted = statements
      .filter((it) => it !== header.replaces)
      .map((it) => ({ ...rangeOf(it), start: this.#starts.get(it) ?? rangeOf(it).start }))
      .map((it) => withItsLines(script.text, it));
    const deletions = tidyDeletions(script.text, deleted);
    // An insertion cannot stand inside a deletion, so it moves to where that starts.
    const clear = (edit: Edit): Edit => {
      const around = deletions.find((it) => it.start < edit.start && edit.end < it.end);
      return around ? { ...edit, start: around.start, end: around.start } : edit;
    };
    return [
      ...[...header.edits, ...printed].map(clear),
      ...[...lists].flatMap((it) => editList(script, it, this.#removed, this.#added)),
      ...deletions.map((range) => ({ ...range, text: "" })),
    ];
  }

  #isLost(comment: t.Comment): boolean {
    if (this.#placedComments.has(comment) || this.survives(comment)) return false;
    return !isDirective(comment) && !isLabel(this.script, comment);
  }

  /** A comment that new code found no place for goes above the statement that held it. */
  #rescuedComments(): (Range & { doc: Doc })[] {
    const { script } = this;
    return script.comments.flatMap((comment) => {
      const removed = [...this.#removed].map(rangeOf);
      const owner = [...this.#printed, ...removed].find((it) => contains(it, rangeOf(comment)));
      if (!owner || !this.#isLost(comment)) return [];
      const holder = script.nodes.findLast((it) => contains(rangeOf(it), owner));
      const atTop = holder === undefined || holder === script.program;
      const { start, end } = atTop ? owner : rangeOf(script.enclosingStatement(holder));
      const doc = commentDoc(script.slice(comment));
      // What ends a linter's exemption goes below, so that the code which was exempt still is.
      return /^\s*\w+lint[-:]enable/.test(comment.value) && !removed.includes(owner)
        ? [{ start: end, end, doc: [builders.hardline, doc] }]
        : [{ start, end: start, doc: [doc, builders.hardline] }];
    });
  }
}

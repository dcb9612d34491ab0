import type * as t from "@babel/types";
import { scriptOf, type Script } from "../../languages/javascript/script.ts";
import { rangeOf } from "../../languages/javascript/syntax.ts";
import { append } from "../../languages/keyed-lists.ts";
import { offsetBefore, type Edit } from "../../layout/edit.ts";
import type { BrokenLink, Revision } from "../link.ts";

/** One file before and after its edits, with the way from a node of the one to the other. */
export class EditedScript {
  readonly before: Script;
  readonly after: Script;
  readonly #edits: readonly Edit[];
  #byStart: Map<number | null | undefined, t.Node[]> | undefined;

  /** Throws a `SyntaxFault` if one does not parse. */
  static allIn({ before, after, edits }: Revision, paths: readonly string[]): EditedScript[] {
    return paths.flatMap((path) => {
      const [old, edited] = [before.file(path), after.file(path)];
      return old?.language === "javascript" && edited
        ? [new EditedScript(scriptOf(old), scriptOf(edited), edits.get(path) ?? [])]
        : [];
    });
  }

  constructor(before: Script, after: Script, edits: readonly Edit[]) {
    this.before = before;
    this.after = after;
    this.#edits = edits;
  }

  isUntouched(old: t.Node): boolean {
    const { start, end } = rangeOf(old);
    return !this.#edits.some((it) => it.start < end && start < it.end);
  }

  /** The node of the same kind that starts where an untouched one has moved to. */
  counterpart(old: t.Node): t.Node | undefined {
    if (this.#byStart === undefined) {
      this.#byStart = new Map();
      for (const node of this.after.nodes) append(this.#byStart, node.start, node);
    }
    const { start } = rangeOf(old);
    let moved = start;
    for (const edit of this.#edits) {
      if (edit.end > start) break;
      moved += edit.text.length - (edit.end - edit.start);
    }
    return this.#byStart.get(moved)?.findLast((it) => it.type === old.type);
  }

  /** Blames the edit that wrote or comes before a node of the new text. */
  brokenAt(node: t.Node, message: string): BrokenLink {
    return this.brokenNear(offsetBefore(rangeOf(node).start, this.#edits), message);
  }

  /** Blames the edit at or before an offset of the old text, or else the first. */
  brokenNear(offset: number, message: string): BrokenLink {
    const edit = this.#edits.findLast((it) => it.start <= offset) ?? this.#edits[0];
    const isInside = edit !== undefined && edit.start <= offset && offset < edit.end;
    return { file: this.before.file.path, offset: isInside ? offset : (edit?.start ?? 0), message };
  }
}

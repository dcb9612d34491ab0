import type { Doc } from "prettier";
import { contains, type Edit, type Range } from "../../layout/edit.ts";
import { endsLine, startsLine } from "../../layout/lines.ts";
import { detectIndent, render } from "../../layout/render.ts";
import { verbatim, type Source, type Substitution } from "../../layout/verbatim.ts";
import type { Comments } from "../../model/model.ts";
import type { SourceFile } from "../../project/project.ts";
import { memoize } from "../memoize.ts";
import { escaped } from "../patterns.ts";
import { parseReScript } from "./parse.ts";
import type { Name, Node, SyntaxTree } from "./syntax.ts";
import { findAll, walk } from "./tree.ts";

export const sourceOf = memoize((file: SourceFile) => new ReScriptSource(file));

/** A parsed file, with what it takes to copy its text and to write new text into it. */
export class ReScriptSource implements Source {
  readonly file: SourceFile;
  readonly text: string;
  readonly tree: SyntaxTree;
  readonly literals: readonly Range[];
  /** Every value name that is declared, or used without a module, in any scope. */
  readonly values: ReadonlySet<string>;
  readonly #indent: string;
  readonly #headerEnd: number;

  constructor(file: SourceFile) {
    this.file = file;
    this.text = file.text;
    this.tree = parseReScript(file);
    this.#indent = detectIndent(file.text);
    this.#headerEnd = headerEnd(this.text, this.tree);
    const literals: Range[] = [];
    const values = new Set<string>();
    walk(this.tree, (node) => {
      if (node.kind === "string") literals.push(node);
      else if (node.kind === "template") {
        literals.push(...node.chunks);
        // In j`$name`, a name is used with no node to show it.
        for (const [name] of node.tag ? this.slice(node).matchAll(/(?<=\$\(?)\w+/g) : [])
          values.add(name);
      } else if (node.kind === "identifier" && node.path.modules.length === 0) {
        values.add(node.path.name.text);
      } else if (
        node.kind === "variablePattern" ||
        node.kind === "aliasPattern" ||
        node.kind === "external"
      ) {
        values.add(node.name.text);
      }
    });
    this.literals = literals.filter((literal) => this.slice(literal).includes("\n"));
    this.values = values;
  }

  slice(range: Range): string {
    return this.text.slice(range.start, range.end);
  }

  /** The user's text as a document, with some ranges inside it replaced. */
  copy(range: Range, substitutions: readonly Substitution[] = []): Doc {
    return verbatim(this, range, substitutions);
  }

  /** The edit that puts a document in place of a range, at the width of `rescript format`. */
  replace(range: Range, doc: Doc): Edit {
    return render(this.text, range, doc, { indent: this.#indent, width: 100 });
  }

  /** The first of these names that the file has no value of; or else the first with a number. */
  freeName(first: string, ...others: string[]): string {
    let name = [first, ...others].find((candidate) => !this.values.has(candidate));
    for (let n = 2; name === undefined; n++) if (!this.values.has(first + n)) name = first + n;
    return name;
  }

  /** Whether a template at or below a node uses a name as `$name`, which has no node of its own. */
  interpolates(root: Node, name: string): boolean {
    const use = new RegExp(`\\$\\(?${escaped(name)}(?!\\w)`);
    return findAll(root, "template").some((it) => it.tag && use.test(this.slice(it)));
  }

  commentsIn(range: Range): Name[] {
    return this.tree.comments.filter((comment) => contains(range, comment));
  }

  /**
   * Where the comments that stand directly above some code start; or else where the code does. The
   * file's header is not among them.
   */
  startWithComments(range: Range): number {
    let { start } = range;
    for (const comment of this.tree.comments.filter((it) => it.end <= start).reverse()) {
      const touches = /^[ \t]*(\r?\n)?[ \t]*$/.test(this.text.slice(comment.end, start));
      if (!touches || !startsLine(this.text, comment.start) || comment.end <= this.#headerEnd)
        break;
      start = comment.start;
    }
    return start;
  }

  /** An item with its doc comments, which the compiler refuses or gives to the next item if it goes. */
  withDocComments(item: Range): Range {
    let { start } = item;
    let next = start;
    for (const comment of this.tree.comments.filter((it) => it.end <= item.start).reverse()) {
      if (this.text.slice(comment.end, next).trim() !== "" || comment.end <= this.#headerEnd) break;
      if (/^\/\*\*(?![*/])/.test(comment.text)) start = comment.start;
      next = comment.start;
    }
    return { start, end: item.end };
  }

  /** Shares out the comments between the items of a list, such as the fields of a record. */
  commentsAround(list: Range, items: readonly Range[]): Comments[] {
    const shares = items.map(() => {
      const share: Record<"above" | "before" | "after", string[]> = {
        above: [],
        before: [],
        after: [],
      };
      return share;
    });
    for (const comment of this.commentsIn(list)) {
      if (items.some((item) => contains(item, comment))) continue;
      const next = items.findIndex((item) => item.start >= comment.end);
      const trails = !startsLine(this.text, comment.start) && endsLine(this.text, comment.end);
      if (next === -1) shares.at(-1)?.after.push(comment.text);
      else if (trails && next > 0) shares[next - 1]?.after.push(comment.text);
      else shares[next]?.[endsLine(this.text, comment.end) ? "above" : "before"].push(comment.text);
    }
    return shares;
  }
}

/** What marks a comment as being about its whole file. */
const aboutFile =
  /^#!|^\/\*(\*\*|!)|copyright|\(c\)|\u00a9|licen[cs]e|all rights|@(generated|file\w*|author|format|preserve)\b|do not edit|-file\b/i;

/** Where the licence and the pragmas above a file's first item end. */
function headerEnd(text: string, { items, comments }: SyntaxTree): number {
  const [first] = items;
  const leading = comments.filter((it) => it.end <= (first?.start ?? Infinity));
  let end = 0;
  for (const [index, comment] of leading.entries()) {
    const isApart = /^[ \t]*\r?\n[ \t]*\r?\n/.test(text.slice(comment.end, comment.end + 200));
    // A licence goes on over several `//` lines, but a directive below it is the next item's.
    const goesOn =
      leading[index - 1]?.end === end &&
      [leading[index - 1], comment].every((it) => it?.text.startsWith("//")) &&
      /^\r?\n$/.test(text.slice(end, comment.start)) &&
      !/^\/\/\s*(@|[\w-]+-(ignore|disable))/.test(comment.text);
    if (isApart || goesOn || aboutFile.test(comment.text)) end = comment.end;
  }
  return end;
}

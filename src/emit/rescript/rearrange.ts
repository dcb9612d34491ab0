import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { ReScriptSource } from "../../languages/rescript/source.ts";
import type { Conditional, Node } from "../../languages/rescript/syntax.ts";
import { childrenOf, is } from "../../languages/rescript/tree.ts";
import { bracketed } from "../../layout/brackets.ts";
import { contains, outermost, type Edit, type Range } from "../../layout/edit.ts";
import { indentationAt, newlineAt, startsLine } from "../../layout/lines.ts";
import type { Substitution } from "../../layout/verbatim.ts";
import { opensWithBracket } from "./layout.ts";

const { group, indent, line } = builders;

/** What to delete so that some items or attributes go, with their blank lines. */
export function deletions(source: ReScriptSource, gone: readonly Range[]): Range[] {
  const { text } = source;
  const runs: Range[] = [];
  for (const item of outermost(gone)) {
    const last = runs.at(-1);
    const { start } = item;
    const joins = last && /^[\s;]*$/.test(text.slice(last.end, start));
    const end = item.end + (text[item.end] === ";" ? 1 : 0);
    runs.splice(joins ? -1 : runs.length, 1, { start: joins ? last.start : start, end });
  }
  return runs.map((run) => {
    let { start, end } = run;
    while (start > 0 && /\s/.test(text.charAt(start - 1))) start--;
    while (end < text.length && /\s/.test(text.charAt(end))) end++;
    const lines = (from: number, to: number): number => text.slice(from, to).split("\n").length;
    const isFirst = start === 0 || /(\{|=>)$/.test(text.slice(Math.max(0, start - 2), start));
    const isLast = end === text.length || text[end] === "}";
    // Of the white space on its two sides, the wider stays.
    const keepsFollowing = isLast || (!isFirst && lines(run.end, end) > lines(start, run.start));
    return keepsFollowing ? { start, end: run.end } : { start: run.start, end };
  });
}

/** Lays a node out anew around its new parts, as the formatter would. Undefined if it is as well as it is. */
export function reflow(
  source: ReScriptSource,
  node: Node,
  inner: readonly Substitution[],
): Substitution | undefined {
  if (node.kind === "if") return reflowTernary(source, node, inner);
  const [only, ...others] = inner;
  const value =
    node.kind === "letBinding" ? node.value : node.kind === "function" ? node.body : undefined;
  if (!value) return reflowList(source, node, inner);
  if (!only || others.length > 0 || !contains(only, value)) return undefined;
  const gap = /(?<==>?)\s+$/.exec(source.text.slice(node.start, value.start))?.[0];
  if (gap === undefined || opensWithBracket(only.doc)) return undefined;
  // A call opens on the line of its `let`, but not on that of an arrow.
  const doc = node.kind === "letBinding" ? [" ", only.doc] : group(indent([line, only.doc]));
  return gap.includes("\n") ? { start: value.start - gap.length, end: value.end, doc } : undefined;
}

function reflowTernary(
  source: ReScriptSource,
  node: Conditional,
  inner: readonly Substitution[],
): Substitution | undefined {
  const { test, consequent, alternate, start, end } = node;
  const [a, b, c] = [test, consequent, alternate ?? test].map((it) => source.slice(it));
  if (
    !alternate ||
    source.slice(node) !== `${a} ? ${b} : ${c}` ||
    source.slice(node).includes("\n")
  )
    return undefined;
  const copy = (part: Node): Doc => copyOf(source, part, inner);
  return {
    start,
    end,
    doc: group([copy(test), indent([line, "? ", copy(consequent), line, ": ", copy(alternate)])]),
  };
}

/** A list that was on one line breaks as a whole. */
function reflowList(
  source: ReScriptSource,
  node: Node,
  inner: readonly Substitution[],
): Substitution | undefined {
  const parts = partsOf(node);
  const [first, last] = [parts[0], parts.at(-1)];
  if (!first || !last || source.slice(node).includes("\n")) return undefined;
  const list = { start: first.start - 1, end: last.end + 1 };
  const [open = "", close = ""] = [source.text[list.start], source.text[last.end]];
  const isTidy =
    source.slice(list) === open + parts.map((it) => source.slice(it)).join(", ") + close;
  const grows = inner.some(({ end }) => parts.some((part) => part.end === end));
  const inside = inner.every((it) => contains(list, it));
  if (!isTidy || !grows || !inside || !["()", "{}", "[]"].includes(open + close)) return undefined;
  const items = parts.map((part) => ({ doc: copyOf(source, part, inner) }));
  return { ...list, doc: bracketed(open, items, close, { trailingComma: true }) };
}

function copyOf(source: ReScriptSource, part: Node, all: readonly Substitution[]): Doc {
  const own = all.filter((it) => contains(part, it));
  return source.copy(part, own);
}

function partsOf(node: Node): readonly Node[] {
  if (is(node, "tuple", "array", "list")) return node.items;
  if (is(node, "record", "object")) return childrenOf(node);
  if (is(node, "construct", "polyVariant")) return node.args.length > 1 ? node.args : [];
  if (node.kind !== "call") return [];
  const hugs = is(node.args.at(-1)?.value, "function", "record", "object", "array", "list");
  return hugs ? [] : node.args;
}

/** A doc comment as a plain one, since the compiler refuses a doc comment that has no item. */
export function plainComment(text: string): string {
  return text.replace(/^\/\*\*+(?!\/)/, "/*");
}

/** Puts the comments that an edit would lose on lines above the statement that it is in. `moved` is the text that went elsewhere. */
export function rescueComments(source: ReScriptSource, edit: Edit, moved = ""): Edit[] {
  const squeeze = (text: string): string => text.replace(/\s+|(?<=\/\*)\*+/g, "");
  let kept = squeeze(edit.text + moved);
  const lost = source.commentsIn(edit).filter(({ text }) => {
    const before = kept;
    kept = kept.replace(squeeze(text), "");
    return kept === before;
  });
  if (lost.length === 0) return [];
  let statement: Node = source.tree;
  for (let node: Node | undefined = statement; node;) {
    if (is(node.parent, "file", "structure", "block") && startsLine(source.text, node.start))
      statement = node;
    node = childrenOf(node).find((child) => contains(child, edit));
  }
  const { start } = statement === source.tree ? edit : statement;
  const ending = newlineAt(source.text, start) + indentationAt(source.text, start);
  const comments = lost.map(({ text }) => plainComment(text));
  // A deletion may start at the end of the line above what it deletes.
  const isBehind = edit.text === "" && !startsLine(source.text, start);
  const text = comments.map((it) => (isBehind ? ending + it : it + ending)).join("");
  return [{ start, end: start, text }];
}

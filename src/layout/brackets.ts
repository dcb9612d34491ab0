import type { Doc } from "prettier";
import { builders, printer, utils } from "prettier/doc";
import type { Comments } from "../model/model.ts";

const { breakParent, conditionalGroup, group, hardline, ifBreak, indent, join, line, softline } =
  builders;

export interface Item {
  readonly doc: Doc;
  readonly comments?: Comments | undefined;
}

export interface ListStyle {
  readonly trailingComma: boolean;
  /** A space inside the brackets when on one line. */
  readonly padded?: boolean;
  /** One item a line, even if all would fit on one. */
  readonly expanded?: boolean;
}

/** Comma-separated items on one line if they fit, and otherwise one to a line. */
export function bracketed(
  open: string,
  items: readonly Item[],
  close: string,
  style: ListStyle,
): Doc {
  if (items.length === 0) return [open, close];
  const edge = style.padded ? line : softline;
  const lines = items.map(({ doc, comments }, index): Doc => {
    const comma = index < items.length - 1 ? "," : style.trailingComma ? ifBreak(",") : "";
    return [
      (comments?.above ?? []).map((comment) => [commentDoc(comment), hardline]),
      (comments?.before ?? []).map((comment) => [commentDoc(comment), " "]),
      doc,
      comma,
      (comments?.after ?? []).map((comment) =>
        builders.lineSuffix([" ", commentDoc(comment), breakParent]),
      ),
      comments?.after.length ? breakParent : "",
    ];
  });
  return group([open, indent([edge, join(line, lines)]), edge, close], {
    shouldBreak: style.expanded === true,
  });
}

export function onOneLine(doc: Doc): string {
  return printer.printDocToString(group(doc), { printWidth: Infinity, tabWidth: 2 }).formatted;
}

export function commentDoc(comment: string): Doc {
  const [first = "", ...rest] = comment.split(/\r?\n/);
  return [first, rest.map((it) => [hardline, /^\s*\*/.test(it) ? " " : "", it.trimStart()])];
}

/** A call. With `hug`, the last argument opens on the line of the call, as a callback does. */
export function callDoc(
  callee: Doc,
  args: readonly Doc[],
  style: ListStyle & { readonly hug: boolean },
): Doc {
  const items = args.map((doc) => ({ doc }));
  const spread = (expanded: boolean): Doc =>
    bracketed("(", items, ")", { trailingComma: style.trailingComma, expanded });
  const last = args.at(-1);
  const leading = args.slice(0, -1);
  if (!style.hug || last === undefined || leading.some(utils.willBreak)) {
    return [callee, spread(false)];
  }
  const hugged = (tail: Doc): Doc => ["(", leading.map((it) => [it, ", "]), tail, ")"];
  return [
    callee,
    // A conditional group does not pass its children's forced breaks on.
    utils.willBreak(last) ? breakParent : "",
    conditionalGroup([hugged(last), hugged(group(last, { shouldBreak: true })), spread(true)]),
  ];
}

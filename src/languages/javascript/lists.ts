import type * as t from "@babel/types";
import type { Edit } from "../../layout/edit.ts";
import { indentationAt, newlineAt, startsLine, withItsLines } from "../../layout/lines.ts";
import type { Script } from "./script.ts";
import { rangeOf } from "./syntax.ts";

/** The comma-separated list that a node stands in, itself included. */
export function siblingsOf(script: Script, element: t.Node): readonly t.Node[] {
  const parent = script.parent(element);
  if (parent?.type === "VariableDeclaration") return parent.declarations;
  if (parent?.type === "ObjectPattern" || parent?.type === "ObjectExpression") {
    return parent.properties;
  }
  return parent && "specifiers" in parent ? (parent.specifiers ?? []) : [];
}

/** Takes elements out of a list and puts others in front of some, in the list's own spacing. */
export function editList(
  script: Script,
  elements: readonly t.Node[],
  removed: ReadonlySet<t.Node>,
  added: ReadonlyMap<t.Node, readonly string[]>,
): Edit[] {
  const { text } = script;
  const goes = (element: t.Node): boolean => removed.has(element) && !added.has(element);
  const edits: Edit[] = [];
  let tail = elements.length;
  for (const element of elements.toReversed()) {
    const { start, end } = rangeOf(element);
    const comma = /^\s*,/.exec(text.slice(end, end + 200))?.[0];
    const twins = added.get(element) ?? [];
    const gap = startsLine(text, start) ? newlineAt(text, start) + indentationAt(text, start) : " ";
    const separator = (comma?.includes("\n") ? "," : (comma ?? ",")) + gap;
    if (!removed.has(element)) {
      edits.push({ start, end: start, text: twins.map((it) => it + separator).join("") });
    } else if (twins.length > 0) {
      edits.push({ start, end, text: twins.join(separator) });
    } else if (element === elements[tail - 1] && (comma === undefined || tail < elements.length)) {
      // With no comma of its own to take along, the last element takes the one in front of it.
      tail--;
    } else {
      edits.push({ ...withItsLines(text, { start, end: end + (comma?.length ?? 0) }), text: "" });
    }
  }
  const lastKept = elements.findLast((it) => !goes(it));
  const last = elements.at(-1);
  if (tail < elements.length && lastKept && last) {
    edits.push({ start: rangeOf(lastKept).end, end: rangeOf(last).end, text: "" });
  }
  return edits.filter((edit) => edit.start < edit.end || edit.text !== "");
}

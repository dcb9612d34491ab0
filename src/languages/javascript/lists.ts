import type * as t from "@babel/types";
import { contains, type Edit } from "../../layout/edit.ts";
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
  const sorted = keptInOrder(script, elements, removed, added);
  if (sorted) return [sorted];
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
  if (tail < elements.length && last) {
    const start = lastKept ? rangeOf(lastKept).end : rangeOf(elements[0] ?? last).start;
    edits.push({ start, end: rangeOf(last).end, text: "" });
  }
  return edits.filter((edit) => edit.start < edit.end || edit.text !== "");
}

let collator: Intl.Collator | undefined;

const orders: readonly ((a: string, b: string) => number)[] = [
  (a, b) =>
    (collator ??= new Intl.Collator("en", { sensitivity: "base", numeric: true })).compare(a, b),
  (a, b) => Number(a > b) - Number(a < b),
];

/** The order that some names are in, if they are in one that a linter may ask for. */
export function orderOf(names: readonly string[]): ((a: string, b: string) => number) | undefined {
  return orders.find((compare) =>
    names.every((it, index) => compare(names[index - 1] ?? it, it) <= 0),
  );
}

/** Writes a sorted list of specifiers anew, where twins in front of their elements would unsort it. */
function keptInOrder(
  script: Script,
  elements: readonly t.Node[],
  removed: ReadonlySet<t.Node>,
  added: ReadonlyMap<t.Node, readonly string[]>,
): Edit | undefined {
  const named = elements.filter((it) => /^(Import|Export)Specifier$/.test(it.type));
  const [first, second] = named;
  const keyOf = (specifier: string): string => specifier.replace(/^type\s+/, "");
  const compare = orderOf(named.map((it) => keyOf(script.slice(it))));
  if (!first || !compare || elements.some((it) => added.has(it) && !named.includes(it)))
    return undefined;
  const range = { start: rangeOf(first).start, end: rangeOf(named.at(-1) ?? first).end };
  const planned = named.flatMap((it) => [
    ...(added.get(it) ?? []),
    ...(removed.has(it) ? [] : [script.slice(it)]),
  ]);
  const sorted = planned.toSorted((a, b) => compare(keyOf(a), keyOf(b)));
  const isPlain =
    named.length === elements.length && !script.comments.some((it) => contains(range, rangeOf(it)));
  const { start } = rangeOf(first);
  const { text } = script;
  const gap = startsLine(text, start) ? newlineAt(text, start) + indentationAt(text, start) : " ";
  const separator = second ? text.slice(rangeOf(first).end, rangeOf(second).start) : `,${gap}`;
  return isPlain && sorted.join() !== planned.join()
    ? { ...range, text: sorted.join(separator) }
    : undefined;
}

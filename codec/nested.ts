// A `build`'s function runs for every value, and with it the objects and variants that are written
// inside it. To define those each time would cost far more than to read with them.
import type { Node } from "./node.ts";

/** Gives a codec, for the function that it was defined with or for another closure of it. */
type Definition = (layOut?: Function) => Node;

/** The definitions that one function has made, for each of its builder's calls. */
export type Made = { readonly fingerprint: string; readonly definition: Definition }[][];

/** Where a run of that function is: before which call, and after how many definitions. */
export interface Cursor {
  readonly made: Made;
  step: number;
  count: number;
}

let cursor: Cursor | undefined;

/** Makes `next` the running function, and gives the one that was. */
export function moveTo(next: Cursor | undefined): Cursor | undefined {
  const before = cursor;
  cursor = next;
  return before;
}

/** What the running function defined at this place before, if its fingerprint was the same. */
export function definedOnce(fingerprintOf: () => string, define: () => Definition): Definition {
  if (!cursor) return define();
  const made = (cursor.made[cursor.step] ??= []);
  const index = cursor.count++;
  const fingerprint = fingerprintOf();
  const known = made[index];
  if (known?.fingerprint === fingerprint) return known.definition;
  const own = moveTo(undefined);
  try {
    const definition = define();
    made[index] ??= { fingerprint, definition };
    return definition;
  } finally {
    moveTo(own);
  }
}

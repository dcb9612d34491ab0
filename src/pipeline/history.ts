import { type Edit, inTextOrder } from "../layout/edit.ts";

/** The edits of each pass so far, so that a place in the latest text leads back to the first. */
export class History {
  readonly #newestFirst = new Map<string, (readonly Edit[])[]>();

  record(file: string, edits: readonly Edit[]): void {
    this.#newestFirst.set(file, [inTextOrder(edits), ...(this.#newestFirst.get(file) ?? [])]);
  }

  originalOffset(file: string, offset: number): number {
    return (this.#newestFirst.get(file) ?? []).reduce(offsetBefore, offset);
  }
}

/** A place inside new text leads to the start of what that text replaced. */
export function offsetBefore(offset: number, editsInOrder: readonly Edit[]): number {
  let growth = 0;
  for (const { start, end, text } of editsInOrder) {
    if (offset < start + growth) break;
    if (offset < start + growth + text.length) return start;
    growth += text.length - (end - start);
  }
  return offset - growth;
}

import { type Edit, inTextOrder, offsetBefore } from "../layout/edit.ts";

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

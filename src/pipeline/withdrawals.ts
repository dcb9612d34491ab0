import type { Observation } from "../findings/finding.ts";
import type { BrokenLink } from "../links/link.ts";
import type { SourceFile } from "../project/project.ts";

/**
 * The changes that one pass may not make, because they broke a link. The pass plans again without
 * them, and so leaves out by itself whatever depended on them.
 *
 * A pass asks of each piece of legacy code whether a comment protects it. The piece that a broken
 * link points to is protected in the same way. If the link breaks again, its file becomes read-only.
 */
export class Withdrawals {
  /** Read-only copies of the files that may not change at all. */
  readonly frozen = new Map<string, SourceFile>();
  readonly #pieces = new Map<string, Set<number>>();
  readonly #withdrawn = new Map<string, Map<number, BrokenLink>>();

  /** Notes that a piece of legacy code starts here, and returns true if it has to stay. */
  covers(path: string, offset: number): boolean {
    this.#pieces.set(path, (this.#pieces.get(path) ?? new Set<number>()).add(offset));
    return this.#withdrawn.get(path)?.has(offset) === true;
  }

  /** Takes all the broken links that one plan had in one file. */
  withdraw(file: SourceFile, links: readonly BrokenLink[]): void {
    const withdrawn = this.#withdrawn.get(file.path) ?? new Map<number, BrokenLink>();
    const tried = new Set(withdrawn.keys());
    for (const link of links) {
      const piece = this.#pieceAt(file, link.offset);
      if (piece === undefined || tried.has(piece))
        this.frozen.set(file.path, { ...file, editable: false });
      if (!withdrawn.has(piece ?? link.offset)) withdrawn.set(piece ?? link.offset, link);
    }
    this.#withdrawn.set(file.path, withdrawn);
  }

  observations(): Observation[] {
    return [...this.#withdrawn].flatMap(([file, links]) =>
      Array.from(links, ([offset, link]): Observation => {
        const subject = this.frozen.has(file) ? "This file" : "This code";
        const message = `${subject} stays, because after the rewrite ${link.message}.`;
        return { file, offset, rule: "broken-link", message };
      }),
    );
  }

  #pieceAt({ path }: SourceFile, offset: number): number | undefined {
    const starts = [...(this.#pieces.get(path) ?? [])].sort((a, b) => a - b);
    return starts.findLast((start) => start <= offset);
  }
}

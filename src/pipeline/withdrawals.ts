import type { Observation } from "../findings/finding.ts";
import type { Obstacle } from "../project/change.ts";
import type { SourceFile } from "../project/project.ts";

/**
 * The changes that one pass may not make. The pass plans again without them, and so leaves out by
 * itself whatever depended on them.
 *
 * A pass asks of each piece of legacy code whether a comment protects it. The piece that holds an
 * obstacle is protected in the same way. If that does not help, its file becomes read-only.
 */
export class Withdrawals {
  /** Read-only copies of the files that may not change at all. */
  readonly frozen = new Map<string, SourceFile>();
  readonly #pieces = new Map<string, Set<number>>();
  readonly #withdrawn = new Map<string, Map<number, Obstacle>>();

  /** Notes that a piece of legacy code starts here, and returns true if it has to stay. */
  covers(path: string, offset: number): boolean {
    this.#pieces.set(path, (this.#pieces.get(path) ?? new Set<number>()).add(offset));
    return this.#withdrawn.get(path)?.has(offset) === true;
  }

  /** Takes all the obstacles that one plan met in one file. */
  withdraw(file: SourceFile, obstacles: readonly Obstacle[]): void {
    const pieces = [...(this.#pieces.get(file.path) ?? [])].sort((a, b) => a - b);
    const withdrawn = this.#withdrawn.get(file.path) ?? new Map<number, Obstacle>();
    const tried = new Set(withdrawn.keys());
    this.#withdrawn.set(file.path, withdrawn);
    for (const obstacle of obstacles) {
      const { offset } = obstacle;
      const piece = offset === undefined ? undefined : pieces.findLast((it) => it <= offset);
      if (piece === undefined || tried.has(piece)) {
        this.frozen.set(file.path, { ...file, editable: false });
        this.#withdrawn.set(file.path, new Map([[piece ?? offset ?? pieces[0] ?? 0, obstacle]]));
        return;
      }
      withdrawn.set(piece, withdrawn.get(piece) ?? obstacle);
    }
  }

  observations(): Observation[] {
    return [...this.#withdrawn].flatMap(([file, obstacles]) =>
      Array.from(obstacles, ([offset, { rule, reason }]): Observation => {
        const subject = this.frozen.has(file) ? "This file" : "This code";
        return { file, offset, rule, message: `${subject} stays, because ${reason}.` };
      }),
    );
  }
}

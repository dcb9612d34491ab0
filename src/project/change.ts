import type { RuleName } from "../findings/rules.ts";
import type { Edit } from "../layout/edit.ts";

export interface FileChange {
  readonly file: string;
  /** In any order, and never overlapping. Insertions at one offset keep their order. */
  readonly edits: readonly Edit[];
  /** What showed only once the edits were written. The pass is then run again, without that code. */
  readonly obstacles?: readonly Obstacle[];
}

export interface Obstacle {
  /** In the piece of legacy code that has to stay. Undefined if the whole file has to. */
  readonly offset: number | undefined;
  readonly rule: RuleName;
  /** A clause that follows "stays, because". */
  readonly reason: string;
}

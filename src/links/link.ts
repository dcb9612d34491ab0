import type { Edit } from "../layout/edit.ts";
import type { Project } from "../project/project.ts";

/** A project before and after one pass's edits. It tells nothing of why they were made. */
export interface Revision {
  readonly before: Project;
  readonly after: Project;
  /** By file, in text order. */
  readonly edits: ReadonlyMap<string, readonly Edit[]>;
  /** How many characters of new text are checked at a time. */
  readonly batchSize?: number;
}

/** Something that worked before the edits and would not after them. */
export interface BrokenLink {
  /** The edited file whose change is the cause. What breaks may be in another. */
  readonly file: string;
  /** Where that change is, in the text before the edits. */
  readonly offset: number;
  /** A clause that names what would break, and where. */
  readonly message: string;
}

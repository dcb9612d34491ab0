import type { Finding } from "../findings/finding.ts";
import type { Migration } from "../transform/transform.ts";

/** A file that the run changes. `before` is undefined for a new file. */
export interface Rewrite {
  readonly file: string;
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array;
}

/** All that a run found and would write. `migrate`, a dry run and `check` differ only after this. */
export interface Outcome {
  readonly root: string;
  /** The source files under the paths that the user named. */
  readonly files: number;
  /** Sorted by file, line and column. */
  readonly findings: readonly Finding[];
  /** Sorted by file; manifests and the vendored runtime included. */
  readonly rewrites: readonly Rewrite[];
  readonly migrations: readonly Migration[];
  /** The decoded text of a file before the run, for code frames. */
  textBefore(file: string): string | undefined;
}

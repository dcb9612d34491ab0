import type { Finding } from "../findings/finding.ts";
import type { Migration } from "../transform/transform.ts";

/** A file that the run changes. `before` is undefined for a new file. */
export interface Rewrite {
  readonly file: string;
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array;
}

/** A place that keeps a legacy library in the project. */
export interface Hold {
  readonly file: string;
  /** From 1, in the file before the run. Absent where only the file is known. */
  readonly line?: number;
  readonly cause: "manual" | "ignored" | "unparsed" | "left-out" | "mention" | "manifest";
  readonly message: string;
}

/** A legacy npm package, as it stands once the rewrites are written. */
export interface LibraryStatus {
  readonly name: string;
  readonly status: "gone" | "held";
  /** Empty only if it is gone. */
  readonly heldBy: readonly Hold[];
}

export interface RecordedMigration extends Migration {
  /** It was made under `--plain`, so the codec's own errors may have replaced the user's. */
  readonly isPlain?: boolean;
  /** The transform that rewrote the original definition. A later one may have rewritten the result. */
  readonly transform: string;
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
  readonly migrations: readonly RecordedMigration[];
  /** Sorted by name. */
  readonly libraries: readonly LibraryStatus[];
  /** What `migrate --verify` ran, in sentences. */
  readonly verification?: readonly string[];
  /** The decoded text of a file before the run, for code frames. */
  textBefore(file: string): string | undefined;
}

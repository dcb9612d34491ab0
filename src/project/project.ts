/** `reason` is `.re`, `.rei`, `.ml` and `.mli`: recognised and reported, never rewritten. */
export type Language = "javascript" | "rescript" | "reason";

/**
 * One version of one file. An edit makes a new `SourceFile`, so anything derived from a file (its
 * tree, its scopes) can be cached in a `WeakMap` under it.
 */
export interface SourceFile {
  /** Relative to the project root, with forward slashes. */
  readonly path: string;
  /** `javascript` covers TypeScript, JSX and Flow. */
  readonly language: Language;
  /** Decoded, without a byte-order mark, with its line endings as they are on disk. */
  readonly text: string;
  /** False outside the paths that the user named: such a file is read, but gets no edit or finding. */
  readonly editable: boolean;
}

/**
 * A file that may use the project's code, but that no pass can parse: it has a syntax error, is past
 * a limit, or holds its code inside other markup, as `.vue` and `.svelte` files do. An executable
 * with no ending counts too.
 */
export interface UnparsedFile {
  readonly path: string;
  /** Undefined when the file could not be read, or is not checked out: it may then mention anything. */
  readonly text: string | undefined;
}

export const variantForms = ["array", "tagged", "adjacent", "string"] as const;

export type VariantForm = (typeof variantForms)[number];

export const targetNames = ["zod", "sury"] as const;

export type TargetName = (typeof targetNames)[number];

/** What a transform may know. It is a snapshot: it holds the edits of the transforms before. */
export interface Project {
  /** Absolute. */
  readonly root: string;
  /**
   * False when other files may exist that this project does not show, as under `jscodeshift -t`.
   * Every export must then keep working as it did.
   */
  readonly complete: boolean;
  /** The value of `--from`. */
  readonly from?: readonly string[] | undefined;
  /** Whether `--plain` was given. */
  readonly plain?: boolean | undefined;
  /** The value of `--variants`. */
  readonly variants: VariantForm | undefined;
  /** The value of `--read-variants`. */
  readonly readVariants?: VariantForm | undefined;
  /** Every path that git would list, source or not, sorted. */
  readonly paths: readonly string[];
  /** Through a symbolic link this gives the target, so take a file's identity from its `path`. */
  file(path: string): SourceFile | undefined;
  /**
   * The source files whose text matches. This is how a transform avoids parsing the rest. A search that
   * is made for each of many names gives that `name`, which every match holds as a whole word.
   */
  search(language: Language, pattern: RegExp, name?: string): readonly SourceFile[];
  /** What `file` and `search` leave out. Assume that each still uses every name that it mentions. */
  unparsed(language: Language): readonly UnparsedFile[];
  /** The text of any file, ignored ones and `node_modules` included, by its path from the root. */
  read(path: string): string | undefined;
  /** What a JavaScript file at `path` imports to get the runtime, or its Result toolkit. */
  runtimeSpecifier(path: string, entry: "codec" | "result", system: "esm" | "commonjs"): string;
}

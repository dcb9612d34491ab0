import { lstatSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { type DecodedText, decodeText, isBinary } from "./encoding.ts";
import { MAX_READ_BYTES } from "./limits.ts";
import { causeOf, errorCode } from "./refusal.ts";
import { isInside, pathFrom } from "./root.ts";

export type Content =
  | ({ readonly kind: "text"; readonly size: number } & DecodedText)
  | { readonly kind: "unreadable"; readonly cause: string }
  /** A folder, a device or a binary file. */
  | { readonly kind: "other" }
  | { readonly kind: "link" }
  | { readonly kind: "absent" };

/** The project as it was before the run. Nothing is listed or read until it is asked for, or twice. */
export class Disk {
  readonly root: string;
  readonly #list: () => readonly string[];
  readonly #contents: Map<string, Content>;
  readonly #files = new Map<string, boolean>();
  readonly #realPaths = new Map<string, string>();
  #paths: readonly string[] | undefined;
  #listed: ReadonlySet<string> | undefined;

  constructor(root: string, list: () => readonly string[], contents = new Map<string, Content>()) {
    this.#contents = contents;
    this.root = root;
    this.#list = list;
  }

  get paths(): readonly string[] {
    return (this.#paths ??= this.#list());
  }

  /** The same disk, as if it listed only these paths. */
  listing(paths: readonly string[]): Disk {
    return new Disk(this.root, () => paths, this.#contents);
  }

  /** Whether there is a file, listed or not. */
  has(path: string): boolean {
    return remembered(this.#files, path, () => isFile(join(this.root, path)));
  }

  lists(path: string): boolean {
    return (this.#listed ??= new Set(this.paths)).has(path);
  }

  content(path: string): Content {
    return remembered(this.#contents, path, () => readContent(join(this.root, path)));
  }

  /** Takes these bytes for the file's, as when another tool has read it already. */
  assume(path: string, bytes: Buffer): void {
    this.#contents.set(path, textContent(bytes));
  }

  /** Like `content`, through symbolic links. */
  text(path: string): DecodedText | undefined {
    let content = this.content(path);
    if (content.kind === "link") {
      const target = this.#realPath(path);
      if (target !== undefined) content = this.content(pathFrom(this.root, target));
    }
    return content.kind === "text" ? content : undefined;
  }

  /** The path with its symbolic links resolved, if that is a file inside the root. */
  target(path: string): string | undefined {
    const target = this.#realPath(path);
    return target !== undefined && isInside(this.root, target)
      ? pathFrom(this.root, target)
      : undefined;
  }

  #realPath(path: string): string | undefined {
    if (!this.has(path)) return undefined;
    return remembered(this.#realPaths, path, () => realpathSync(join(this.root, path)));
  }
}

function remembered<T>(known: Map<string, T>, path: string, find: () => T): T {
  const value = known.get(path) ?? find();
  known.set(path, value);
  return value;
}

function isFile(absolute: string): boolean {
  try {
    return statSync(absolute, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    // A loop of links leads nowhere.
    return false;
  }
}

function textContent(bytes: Buffer): Content {
  return { kind: "text", size: bytes.length, ...decodeText(bytes) };
}

function readContent(absolute: string): Content {
  try {
    const stats = lstatSync(absolute, { throwIfNoEntry: false });
    if (stats === undefined) return { kind: "absent" };
    if (stats.isSymbolicLink()) return { kind: "link" };
    if (!stats.isFile()) return { kind: "other" };
    if (stats.size > MAX_READ_BYTES) {
      return { kind: "unreadable", cause: `it is larger than ${MAX_READ_BYTES / 2 ** 20} MB` };
    }
    const bytes = readFileSync(absolute);
    return isBinary(bytes) ? { kind: "other" } : textContent(bytes);
  } catch (error) {
    const code = errorCode(error);
    if (code === "ENOTDIR" || code === "ELOOP") return { kind: "absent" };
    return { kind: "unreadable", cause: causeOf(error) };
  }
}

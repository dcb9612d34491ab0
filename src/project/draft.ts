import type { Content, Disk } from "./disk.ts";
import { activeText, holdsJavaScript, isForeign, kindOf } from "./file-kinds.ts";
import { MAX_PARSED_BYTES } from "./limits.ts";
import type { Language, Project, SourceFile, UnparsedFile, VariantForm } from "./project.ts";
import { isVendored } from "./vendor/banner.ts";
import { WordIndex } from "./word-index.ts";

export interface DraftSettings {
  readonly complete: boolean;
  readonly variants: VariantForm | undefined;
  readonly from?: readonly string[] | undefined;
  readonly plain?: boolean | undefined;
  readonly readVariants?: VariantForm | undefined;
  isEditable(path: string): boolean;
  /** Narrows `file`, `search` and `unparsed` to these paths. */
  readonly visible?: readonly string[];
  readonly runtimeSpecifier: Project["runtimeSpecifier"];
}

interface Shelf {
  readonly sources: readonly string[];
  readonly embedded: readonly string[];
  readonly foreign: readonly string[];
  /** The foreign files that hold code of the language, once they have been read. */
  disguised?: readonly string[];
}

/** Drafts of one disk share their files, and so their syntax trees. */
const originals = new WeakMap<Content, SourceFile>();

/** The project on disk, under the edits that the run has made so far. */
export class Draft implements Project {
  readonly root: string;
  readonly complete: boolean;
  readonly variants: VariantForm | undefined;
  readonly runtimeSpecifier: Project["runtimeSpecifier"];
  /** The files that a pass would have been given, were they readable and within the limit. */
  readonly withheld = new Set<string>();

  readonly #disk: Disk;
  readonly #settings: DraftSettings;
  readonly #edited = new Map<string, SourceFile>();
  readonly #faulty = new Set<string>();
  readonly #shelves = new Map<Language, Shelf>();

  constructor(disk: Disk, settings: DraftSettings) {
    this.root = disk.root;
    this.complete = settings.complete;
    this.variants = settings.variants;
    this.runtimeSpecifier = settings.runtimeSpecifier;
    this.#disk = disk;
    this.#settings = settings;
  }

  get paths(): readonly string[] {
    return this.#disk.paths;
  }

  get edited(): readonly SourceFile[] {
    return [...this.#edited.values()];
  }

  file(path: string): SourceFile | undefined {
    const direct = this.#disk.lists(path) && this.#disk.content(path).kind !== "link";
    const target = direct ? path : this.#disk.target(path);
    if (target === undefined) return undefined;
    const visible = this.#settings.visible?.includes(target) ?? this.#disk.lists(target);
    return visible ? this.offer(target) : undefined;
  }

  search(language: Language, pattern: RegExp): readonly SourceFile[] {
    return this.#matching(this.#shelf(language).sources, pattern);
  }

  #matching(
    paths: readonly string[],
    pattern: RegExp,
    overlay?: ReadonlyMap<string, SourceFile>,
  ): SourceFile[] {
    const found: SourceFile[] = [];
    for (const path of paths) {
      const replacement = overlay?.get(path);
      const text = (replacement ?? this.#current(path))?.text;
      // Unlike `test`, `search` does not depend on where a global pattern last stopped.
      const file = text?.search(pattern) === -1 ? undefined : (replacement ?? this.offer(path));
      if (file) found.push(file);
    }
    return found;
  }

  unparsed(language: Language): readonly UnparsedFile[] {
    const shelf = this.#shelf(language);
    shelf.disguised ??= shelf.foreign.filter((path) =>
      holdsJavaScript(path, this.read(path) ?? ""),
    );
    const { sources } = shelf;
    const embedded = [...shelf.embedded, ...shelf.disguised];
    const kindAt = (path: string): Content["kind"] => this.#disk.content(path).kind;
    // A file that is listed but absent lies outside a sparse checkout. It may use anything.
    const hidden = sources.filter((path) => this.#isUnparsed(path) || kindAt(path) === "absent");
    return [...hidden, ...embedded.filter((path) => !["link", "other"].includes(kindAt(path)))].map(
      (path) => {
        const text = this.read(path);
        return { path, text: text && activeText(path, text) };
      },
    );
  }

  read(path: string): string | undefined {
    return (this.#edited.get(path) ?? this.#disk.text(path))?.text;
  }

  /** Like `file`, for a path that is known to be real. This does not list the project. */
  offer(path: string): SourceFile | undefined {
    if (this.#faulty.has(path)) return undefined;
    if (!this.#isUnparsed(path)) return this.#current(path);
    this.withheld.add(path);
    return undefined;
  }

  original(path: string): SourceFile | undefined {
    const content = this.#disk.content(path);
    let file = originals.get(content);
    if (file !== undefined) return file;
    const kind = kindOf(path);
    if (kind === undefined || kind.embedded) return undefined;
    if (content.kind !== "text" || isVendored(content.text)) return undefined;
    const editable = this.#settings.isEditable(path);
    file = { path, language: kind.language, text: content.text, editable };
    originals.set(content, file);
    return file;
  }

  /** The text of a file before the run. */
  textBefore(path: string): string | undefined {
    return this.#disk.text(path)?.text;
  }

  /**
   * The project with these files in place of their namesakes. It is a new object each time, so that
   * what a pass caches under it does not outlive the next edit.
   */
  snapshot(replacements: Iterable<SourceFile> = []): Project {
    const disk = this.#disk;
    const overlay = new Map(Array.from(replacements, (file) => [file.path, file]));
    const { root, complete, variants, runtimeSpecifier } = this;
    const textOf = (path: string) => (overlay.get(path) ?? this.#current(path))?.text;
    const words: Partial<Record<Language, WordIndex>> = {};
    const unparsed: Partial<Record<Language, readonly UnparsedFile[]>> = {};
    return {
      root,
      complete,
      variants,
      from: this.#settings.from,
      plain: this.#settings.plain,
      readVariants: this.#settings.readVariants,
      runtimeSpecifier,
      get paths() {
        return disk.paths;
      },
      file: (path) => {
        const file = this.file(path);
        return (file && overlay.get(file.path)) ?? file;
      },
      search: (language, pattern, name) => {
        const { sources } = this.#shelf(language);
        words[language] ??= new WordIndex(sources, textOf);
        return this.#matching(name ? words[language].candidates(name) : sources, pattern, overlay);
      },
      unparsed: (language) => (unparsed[language] ??= this.unparsed(language)),
      read: (path) => overlay.get(path)?.text ?? this.read(path),
    };
  }

  isEditable(path: string): boolean {
    return this.#settings.isEditable(path);
  }

  replace(file: SourceFile): void {
    this.#edited.set(file.path, file);
    // This lets go of the old version's syntax tree.
    originals.delete(this.#disk.content(file.path));
  }

  /** Moves a file to `unparsed`. False if it was there already. */
  setAside(path: string): boolean {
    if (this.#faulty.has(path)) return false;
    this.#faulty.add(path);
    return true;
  }

  #current(path: string): SourceFile | undefined {
    return this.#edited.get(path) ?? this.original(path);
  }

  #isUnparsed(path: string): boolean {
    if (this.#faulty.has(path)) return true;
    const content = this.#disk.content(path);
    return content.kind === "text"
      ? content.size > MAX_PARSED_BYTES
      : content.kind === "unreadable";
  }

  #shelf(language: Language): Shelf {
    let shelf = this.#shelves.get(language);
    if (shelf === undefined) {
      const all = this.#settings.visible ?? this.paths;
      const paths = all.filter((path) => kindOf(path)?.language === language);
      shelf = {
        sources: paths.filter((path) => !kindOf(path)?.embedded),
        embedded: paths.filter((path) => kindOf(path)?.embedded),
        foreign: language === "javascript" ? all.filter(isForeign) : [],
      };
      this.#shelves.set(language, shelf);
    }
    return shelf;
  }
}

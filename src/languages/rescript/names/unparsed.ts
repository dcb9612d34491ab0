import type { Project, UnparsedFile } from "../../../project/project.ts";
import { escaped } from "../../patterns.ts";
import { configOf } from "../config.ts";
import { moduleNameOf, presumed, type Definition } from "../names.ts";
import type { Contents, Resolver } from "./resolver.ts";

const PATH = String.raw`(?<![\w.'])[A-Z][\w']*(?:\s*\.\s*[A-Z][\w']*)*(?![\w'])(?!\s*\.\s*[A-Z])`;
const modulePaths = new RegExp(PATH, "g");
/** `open M`, and the local opens `M.(x)`, `M.[x]` and `M.{x}`. */
const opens = new RegExp(String.raw`(?<=\bopen!?\s+)${PATH}|${PATH}(?=\s*\.\s*[^\s\w\\])`, "g");
const aliases = new RegExp(String.raw`\bmodule\s+(\w+)\s*=\s*(${PATH})(?!\s*\()`, "g");
/** `include M`, `(module M)`, `module type of M` and `module N: S = M`. */
const wholeUses = new RegExp(
  String.raw`(?<=\binclude\s+|\(\s*module\s+|\bmodule\s*\(\s*|\bmodule\s+type\s+of\s+|\bmodule\s+(?:rec\s+)?\w+\s*:[^=]*=\s*|(?:\}|\bend)\s*=\s*)${PATH}(?!\s*\.)`,
  "g",
);
/** The start of a functor's arguments, or of a module in parentheses. */
const applications =
  /(?:\bmodule\s+(?:rec\s+)?\w+\s*(?::[^=]*)?=|\binclude|\bopen!?)\s*[\w.]*\s*(?=\()/g;

/**
 * What the names of a file may mean, from its text alone. Scopes are not known, so every `open` and
 * every alias counts for the whole file.
 */
export class UnparsedNames {
  readonly #resolver: Resolver;
  readonly path: string;
  readonly text: string;
  /** Such a file may mention anything. */
  readonly isUnread: boolean;
  readonly #opened = new Set<Contents>();
  readonly #aliases = new Map<string, Set<Contents>>();
  readonly #usedWhole: readonly Contents[];

  constructor(project: Project, resolver: Resolver, file: UnparsedFile) {
    const { path, text = "" } = file;
    this.isUnread = file.text === undefined;
    this.#resolver = resolver;
    this.path = path;
    this.text = text;
    const wholes = [...(text.match(wholeUses) ?? []), ...functorArguments(text)];
    const bindings = [
      ...configOf(project, path).opens.map((module) => ({ at: -1, module, alias: undefined })),
      ...[...text.matchAll(opens), ...text.matchAll(wholeUses)].map((it) => ({
        at: it.index,
        module: it[0],
        alias: undefined,
      })),
      ...[...text.matchAll(aliases)].map((it) => ({ at: it.index, module: it[2], alias: it[1] })),
    ];
    // Each can rely only on those before it.
    for (const { module = "", alias } of bindings.sort((a, b) => a.at - b.at)) {
      const known = alias === undefined ? this.#opened : (this.#aliases.get(alias) ?? new Set());
      for (const contents of this.#modules(module)) known.add(contents);
      if (alias !== undefined) this.#aliases.set(alias, known);
    }
    this.#usedWhole = wholes.flatMap((it) => this.#modules(it));
  }

  /** Whether a word, where the file has it, may stand for the definition or for its neighbour. */
  mayName(definition: Definition, word: string): boolean {
    const mentions = new RegExp(
      String.raw`(?:(${PATH})\s*\.\s*|(?<![\w']))${escaped(word)}(?![\w'])`,
      "g",
    );
    const qualifiers = new Set(Array.from(this.text.matchAll(mentions), (it) => it[1]));
    const isOwnInterface = this.path === `${definition.file.path}i`;
    return [...qualifiers].some(
      (qualifier) =>
        isOwnInterface ||
        (qualifier === undefined ? [...this.#opened] : this.#modules(qualifier)).some((module) => {
          const member = this.#resolver.member(module, definition.space, definition.name.text);
          return member && presumed(member.meaning) === definition;
        }),
    );
  }

  /** Whether the file includes, packs or gives to a functor a module that holds the definition. */
  handsOn(definition: Definition): boolean {
    return this.#holds(this.#usedWhole, definition);
  }

  /** The aliases through which other files can reach the definition. */
  aliasesOf(definition: Definition): string[] {
    return [...this.#aliases].flatMap(([name, it]) =>
      this.#holds([...it], definition) ? name : [],
    );
  }

  #holds(modules: readonly Contents[], definition: Definition): boolean {
    return modules.some((it) => this.#resolver.pathsTo(it, definition).length > 0);
  }

  /** Every module that a path may mean. An alias in a submodule of the file may stand anywhere in it. */
  #modules(path: string): Contents[] {
    let modules: Contents[] | undefined;
    for (const name of path.split(/\s*\.\s*/)) {
      const isHead = modules === undefined && name !== moduleNameOf(this.path);
      modules = [
        ...(modules ?? [...this.#opened]).flatMap(
          (it) => this.#resolver.member(it, "module", name)?.contents() ?? [],
        ),
        ...(this.#aliases.get(name) ?? []),
        ...(isHead ? [this.#resolver.global(this.path, "module", name).contents()] : []),
      ].filter(({ kind }) => kind !== "foreign" && kind !== "opaque");
    }
    return [...new Set(modules)];
  }
}

/** The modules that are named whole between the parentheses of `module M = F(A)(B)`. */
function functorArguments(text: string): string[] {
  return [...text.matchAll(applications)].flatMap((match) => {
    const start = match.index + match[0].length;
    let end = start;
    for (let depth = 0; end < text.length && (depth > 0 || /[\s(]/.test(text.charAt(end))); end++)
      depth += Number(text[end] === "(") - Number(text[end] === ")");
    const list = text.slice(start, end);
    const isWhole = (it: RegExpExecArray): boolean => list[it.index + it[0].length] !== ".";
    return [...list.matchAll(modulePaths)].filter(isWhole).map((it) => it[0]);
  });
}

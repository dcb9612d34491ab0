import type { Doc } from "prettier";
import { memoize } from "../../languages/memoize.ts";
import { configOf } from "../../languages/rescript/config.ts";
import { moduleNameOf } from "../../languages/rescript/names.ts";
import { packagesOf } from "../../languages/rescript/names/packages.ts";
import { sourceOf, type ReScriptSource } from "../../languages/rescript/source.ts";
import type { Item } from "../../languages/rescript/syntax.ts";
import { isPreamble, pathText } from "../../languages/rescript/tree.ts";
import { contains, type Edit, type Range } from "../../layout/edit.ts";
import { lineStart, newlineAt, startsLine } from "../../layout/lines.ts";
import type { Substitution } from "../../layout/verbatim.ts";
import type { Project, SourceFile } from "../../project/project.ts";

const runtimeModule = "Recodec";
const alias = "C";
const sinceTwelve = new Map([
  ["Js.Json.t", "JSON.t"],
  ["Js.Json.object_", "JSON.Encode.object"],
]);

/** Writes new code into one file, and remembers whether the file now needs `module C = Recodec`. */
export class Emitter {
  readonly source: ReScriptSource;
  readonly #project: Project;
  #name: string | undefined;
  #needsAlias = false;

  constructor(project: Project, file: SourceFile) {
    this.#project = project;
    this.source = sourceOf(file);
  }

  /** The user's text, for use in new code. */
  copy(range: Range, substitutions: readonly Substitution[]): Doc {
    return this.source.copy(range, substitutions);
  }

  /** The runtime's name in this file: an alias that it has or can be given, or else `Recodec`. */
  runtime(): string {
    if (this.#name !== undefined) return this.#name;
    const { tree, file } = this.source;
    const bodyStart = tree.items.find((item) => !isPreamble(item))?.start ?? Infinity;
    const existing = tree.items
      .flatMap((item) => (item.kind === "modules" && item.start < bodyStart ? item.bindings : []))
      .find(({ value }) => value?.kind === "modulePath" && pathText(value.path) === runtimeModule);
    this.#needsAlias = !existing && canTakeAlias(this.#project, file);
    this.#name = existing?.name.text ?? (this.#needsAlias ? alias : runtimeModule);
    return this.#name;
  }

  /**
   * A name of the standard library's, such as `Js.Json.t`. Where the project has a `Js` of its own,
   * it is `Js_json.t`, which every compiler has too. ReScript 12 warns of some, and gets its own.
   */
  standard(path: string): string {
    const [major = 0] = configOf(this.#project, this.source.file.path).version ?? [];
    const newer = major >= 12 ? sinceTwelve.get(path) : undefined;
    if (newer) return newer;
    if (!moduleNamesOf(this.#project).hidesJs) return path;
    return path.replace(/^Js\.(\w+)(?=\.)/, (_, module: string) => `Js_${module.toLowerCase()}`);
  }

  /**
   * The file's edits, with the alias in front of them if new code uses it, and then some lines that
   * must run first. Call it last.
   */
  finish(edits: readonly Edit[], prelude: readonly string[] = []): Edit[] {
    const paragraphs = [this.#needsAlias ? [`module ${alias} = ${runtimeModule}`] : [], prelude];
    if (paragraphs.flat().length === 0) return [...edits];
    const { tree, text } = this.source;
    const goes = (item: Item): boolean => edits.some((it) => !it.text && contains(it, item));
    const first = tree.items.find((item) => !isPreamble(item) && !goes(item));
    const start = first
      ? this.source.startWithComments(this.source.withDocComments(first))
      : text.length;
    const wanted = startsLine(text, start) ? lineStart(text, start) : start;
    const at = edits.find((edit) => edit.start < wanted && wanted < edit.end)?.start ?? wanted;
    const newline = newlineAt(text, at);
    const declaration = paragraphs
      .flatMap((lines) => (lines.length === 0 ? [] : [...lines, ""]))
      .map((line) => line + newline)
      .join("");
    const above = tree.items.findLast((item) => item.end <= at);
    const touchesImport = above?.kind === "extension" && /^\r?\n$/.test(text.slice(above.end, at));
    const lead = startsLine(text, at) && !touchesImport ? "" : newline;
    return [{ start: at, end: at, text: lead + declaration }, ...edits];
  }
}

/**
 * A file with no interface exports its aliases. So one that is opened elsewhere would raise a warning
 * about shadowing there, one that is included could define the name twice, and
 * `module type of` would ask other modules for it.
 */
function canTakeAlias(project: Project, file: SourceFile): boolean {
  if (file.path.endsWith(".resi") || new RegExp(`\\b${alias}\\s*\\.\\s*\\w`).test(file.text))
    return false;
  const { taken, opened } = moduleNamesOf(project);
  const declares = new RegExp(`\\bmodule\\s+(rec\\s+)?${alias}\\b|[(,]\\s*${alias}\\s*:`);
  const exportsIt = opened.has(moduleNameOf(file.path)) && !project.file(`${file.path}i`);
  return !taken && !exportsIt && !declares.test(file.text);
}

/** What the names of a project's modules leave free for new code. */
interface ModuleNames {
  /** Whether a file, or a module that some `open` can reach, has the alias's name. */
  readonly taken: boolean;
  /** Whether a file or a module is named `Js`. */
  readonly hidesJs: boolean;
  /** The last name of every module that is opened, included or under `module type of`, through aliases. */
  readonly opened: ReadonlySet<string>;
}

const moduleNamesOf = memoize((project: Project): ModuleNames => {
  const paths: string[][] = [];
  const aliases: [string, string[]][] = [];
  const search = (pattern: RegExp): SourceFile[] =>
    (["rescript", "reason"] as const).flatMap((language) => project.search(language, pattern));
  for (const { text } of search(/\b(open|include|module)\b/)) {
    for (const [, path = ""] of text.matchAll(/\b(?:open!?|include|type of)\s+([A-Z][\w.]*)/g))
      paths.push(path.split("."));
    for (const [, name = "", target = ""] of text.matchAll(/\bmodule\s+(\w+)\s*=\s*([\w.]+)/g)) {
      aliases.push([name, target.split(".")]);
    }
  }
  // `open Library.Decode` does not open the project's own `Decode`.
  const own = new Set([
    ...packagesOf(project).flatMap(({ config, units }) => [config.namespace, ...units.keys()]),
    ...aliases.map(([name]) => name),
  ]);
  const ownModule = (path: readonly string[]): string[] =>
    path.length === 1 || own.has(path[0]) ? path.slice(-1) : [];
  const opened = new Set(paths.flatMap(ownModule));
  for (const name of opened) {
    for (const [from, to] of aliases)
      if (from === name) ownModule(to).forEach((it) => opened.add(it));
  }
  const declarers = search(new RegExp(`\\bmodule\\s+(rec\\s+)?${alias}\\b`));
  const hasFile = (name: string): boolean =>
    project.paths.some((path) => /\.(res|re|ml)$/.test(path) && moduleNameOf(path) === name);
  const hidesJs = hasFile("Js") || search(/\bmodule\s+(rec\s+)?Js\b/).length > 0;
  const taken = hasFile(alias) || declarers.some((file) => opened.has(moduleNameOf(file.path)));
  return { taken, hidesJs, opened };
});

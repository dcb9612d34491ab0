import type { Project, SourceFile } from "../../project/project.ts";
import { append } from "../keyed-lists.ts";
import { memoize } from "../memoize.ts";
import { configOf } from "./config.ts";
import { isRaw } from "./exposure/extensions.ts";
import { presumed, wordPattern, referenceIn, type Definition, type Names } from "./names.ts";
import { sourceOf } from "./source.ts";
import type { ModulePath } from "./syntax.ts";
import { ancestorsOf, findAll } from "./tree.ts";

interface Import {
  readonly file: SourceFile;
  readonly module: ModulePath;
}

/** Chooses names for new values that hide nothing and are hidden by nothing, in any file. */
export class NameSupply {
  readonly #project: Project;
  readonly #names: Names;
  /**
   * The old name behind each new one that a file can see. Two successors may share a name if the old
   * values did: they then hide each other exactly as those did.
   */
  readonly #claims = new Map<SourceFile, Map<string, string>>();
  /** The imports of the project's own modules, by module. */
  #byModule: Map<object, Import[]> | undefined;

  constructor(project: Project, names: Names) {
    this.#project = project;
    this.#names = names;
  }

  /**
   * A name for a value beside `old`: the first wish that is free, or else the last with a number.
   * It also takes the place of `merged`.
   */
  claim(old: Definition, wishes: readonly string[], merged?: Definition): string {
    const files = [...this.#seeing(old), ...(merged ? this.#seeing(merged) : [])];
    const javascript = embeddedJavaScript(old.file);
    const isFree = (name: string): boolean =>
      !wordPattern(name).test(javascript) &&
      files.every(
        (file) =>
          !sourceOf(file).values.has(name) &&
          (this.#claims.get(file)?.get(name) ?? old.name.text) === old.name.text,
      ) &&
      !this.#isImported(files, name) &&
      !this.#names.unparsed.some((it) => it.mayName(old, name));
    let name = wishes.find(isFree);
    for (let n = 2; name === undefined; n++)
      if (isFree(`${wishes.at(-1)}${n}`)) name = `${wishes.at(-1)}${n}`;
    for (const file of files) {
      const claims = this.#claims.get(file) ?? new Map<string, string>();
      this.#claims.set(file, claims.set(name, old.name.text));
    }
    return name;
  }

  /** The files in which the definition is in scope without a qualifier, somewhere. */
  #seeing(old: Definition): SourceFile[] {
    const names = this.#names;
    if (ancestorsOf(old.node).some((it) => it.kind === "block")) return [old.file];
    const users = names
      .usesOf(old)
      .filter(({ node }) => referenceIn(node)?.path.modules.length === 0);
    const importers = this.#importersOf(old);
    return [...new Set([old.file, ...[...users, ...importers].map((it) => it.file)])];
  }

  /** The `open` and `include` items that give a definition. */
  #importersOf(old: Definition): Import[] {
    const names = this.#names;
    if (this.#byModule === undefined) {
      this.#byModule = new Map();
      for (const it of [...importsOf(this.#project).values()].flat()) {
        const identity = names.identityOf(it.file, it.module);
        if (identity) append(this.#byModule, identity, it);
      }
    }
    return [...this.#byModule.values()]
      .filter(([first]) => {
        const member = first && names.memberOf(first.file, first.module, "value", old.name.text);
        return member && presumed(member) === old;
      })
      .flat();
  }

  /** Whether an `open`, an `include` or an `-open` flag gives one of the files a value of this name. */
  #isImported(files: readonly SourceFile[], name: string): boolean {
    const names = this.#names;
    const meanings = [
      ...files
        .flatMap((file) => importsOf(this.#project).get(file) ?? [])
        .flatMap(({ file, module }) => names.memberOf(file, module, "value", name) ?? []),
      ...files
        .filter((file) => configOf(this.#project, file.path).opens.length > 0)
        .map((file) => names.lookup(file, sourceOf(file).tree, "value", name)),
    ];
    return meanings.some((it) => presumed(it)?.kind === "definition");
  }
}

/** An `open` matters only in a file that has, or may get, a name like the new ones. */
const importsOf = memoize((project: Project): ReadonlyMap<SourceFile, readonly Import[]> => {
  const files = project
    .search("rescript", /\b(open|include)\b/)
    .filter(({ text }) => /\binclude\b|code|json/i.test(text));
  const importsIn = (file: SourceFile): Import[] =>
    findAll(sourceOf(file).tree, "open", "include").flatMap(({ module }) =>
      module.kind === "modulePath" ? [{ file, module }] : [],
    );
  return new Map(files.map((file) => [file, importsIn(file)]));
});

/** Raw code and the names that externals bind share the compiled file's scope with every new value. */
function embeddedJavaScript(file: SourceFile): string {
  if (!/%(bs\.)?raw|\bexternal\b/.test(file.text)) return "";
  return findAll(sourceOf(file).tree, "extension", "external")
    .map((node) => {
      const text = file.text.slice(node.start, node.end);
      return isRaw(node)
        ? text
        : node.kind === "external"
          ? (text.match(/"[^"]*"/g)?.join() ?? "")
          : "";
    })
    .join("\n");
}

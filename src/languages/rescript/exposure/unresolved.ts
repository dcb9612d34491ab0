import type { Project } from "../../../project/project.ts";
import { append } from "../../keyed-lists.ts";
import { configOf } from "../config.ts";
import { moduleNameOf, presumed, wordPattern, type Definition, type Names } from "../names.ts";
import { packagesOf } from "../names/packages.ts";
import { parseReScript } from "../parse.ts";
import { ancestorsOf, findAll } from "../tree.ts";

/** A word that stands for a value in the files that match, as a type does for what a PPX makes of it. */
export interface Synonym {
  readonly word: string;
  readonly where: RegExp;
}

/** A file with a dotted name that leads out of the project, and the first module of that name. */
interface Stray {
  readonly path: string;
  readonly head: string | undefined;
}

/** The mentions in ReScript, Reason and OCaml that the resolver cannot follow to a definition. */
export class UnresolvedMentions {
  readonly #project: Project;
  readonly #names: Names;
  readonly #strays = new Map<string, ReadonlyMap<string | undefined, readonly Stray[]>>();

  constructor(project: Project, names: Names) {
    this.#project = project;
    this.#names = names;
  }

  /** A file that may mean the definition. */
  userOf(definition: Definition, synonym?: Synonym): string | undefined {
    const user = this.#names.unparsed.find(
      (file) =>
        file.isUnread ||
        file.mayName(definition, definition.name.text) ||
        (synonym?.where.test(file.text) && file.mayName(definition, synonym.word)) ||
        file.handsOn(definition) ||
        file.aliasesOf(definition).some((alias) => this.#isReached(file.path, alias)),
    );
    return user?.path ?? this.#strayUser(definition);
  }

  /** A file that is not parsed and names a module. */
  userOfModule(module: string): string | undefined {
    const word = wordPattern(module);
    return this.#names.unparsed.find(({ isUnread, text }) => isUnread || word.test(text))?.path;
  }

  /** Whether another file may use a submodule of this one. */
  #isReached(path: string, submodule: string): boolean {
    const module = moduleNameOf(path);
    const use = new RegExp(`(?<![\\w<]|</)${module}\\b(?!\\s*\\.\\s*(?!${submodule}\\b)\\w)`);
    const users = [...this.#project.search("rescript", use, module), ...this.#names.unparsed];
    return (
      users.some((it) => moduleNameOf(it.path) !== module && use.test(it.text)) ||
      packagesOf(this.#project).some(({ config }) => config.opens.some((it) => use.test(it)))
    );
  }

  /**
   * A file with a path like the definition's, where the configs do not show what that path means.
   * The packages may be linked in a way that is not known here.
   */
  #strayUser({ file, name, node }: Definition): string | undefined {
    const { namespace, entry } = configOf(this.#project, file.path);
    const heads = [moduleNameOf(file.path), namespace, entry];
    const own = ancestorsOf(node).find((it) => it.kind === "moduleBinding")?.name.text;
    return this.#straysOf(name.text)
      .get(own ?? moduleNameOf(file.path))
      ?.find(({ path, head }) => path !== file.path && heads.includes(head))?.path;
  }

  /** By the last module of the path. */
  #straysOf(name: string): ReadonlyMap<string | undefined, readonly Stray[]> {
    const known = this.#strays.get(name);
    if (known) return known;
    const strays = new Map<string | undefined, Stray[]>();
    for (const file of this.#project.search("rescript", wordPattern(name), name)) {
      for (const node of findAll(parseReScript(file), "identifier")) {
        const meaning = node.path.name.text === name && presumed(this.#names.resolve(file, node));
        if (!meaning || meaning.kind !== "foreign") continue;
        const modules = meaning.path.split(".").slice(0, -1);
        append(strays, modules.at(-1), { path: file.path, head: modules[0] });
      }
    }
    this.#strays.set(name, strays);
    return strays;
  }
}

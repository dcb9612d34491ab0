import type { Project, SourceFile } from "../../project/project.ts";
import { hasGenType, isAboutRaising } from "./attributes.ts";
import { Extensions } from "./exposure/extensions.ts";
import { isLibrary } from "./exposure/library.ts";
import { Scripts } from "./exposure/scripts.ts";
import { UnresolvedMentions, type Synonym } from "./exposure/unresolved.ts";
import { moduleNameOf, type Definition, type Names } from "./names.ts";
import { parseReScript } from "./parse.ts";
import type { Attribute, Node } from "./syntax.ts";
import { ancestorsOf, enclosing, is, isExpression } from "./tree.ts";

/** Why nothing can be defined beside a definition that `Names.isInFixedModule` holds for, as a clause. */
export const FIXED_MODULE =
  "`module type of` would ask other modules for any new member of its module";

export interface ExposureOptions {
  /** The functor calls, bindings and so on whose demands the caller has worked out itself. */
  readonly isAccountedFor?: (user: Node) => boolean;
  readonly synonym?: Synonym;
}

/** Who may use a project's definitions without that showing in `Names.usesOf`. */
export class Exposure {
  readonly #project: Project;
  readonly #names: Names;
  #knownScripts: Scripts | undefined;
  #knownMentions: UnresolvedMentions | undefined;
  #extensions: Extensions | undefined;
  #includers: readonly SourceFile[] | undefined;
  #mentioned: ReadonlySet<string> | undefined;

  constructor(project: Project, names: Names) {
    this.#project = project;
    this.#names = names;
  }

  get scripts(): Scripts {
    return (this.#knownScripts ??= new Scripts(this.#project));
  }

  get #unresolved(): UnresolvedMentions {
    return (this.#knownMentions ??= new UnresolvedMentions(this.#project, this.#names));
  }

  /**
   * Why a value must keep its name even when every use that can be seen has moved. An attribute is
   * a reason, here or in a signature, unless the caller `moves` it to the value's successor.
   */
  reasonToKeep(
    definition: Definition,
    moves: (attribute: Attribute) => boolean = () => false,
  ): string | undefined {
    const { file, node } = definition;
    const uses = this.#names.usesOf(definition);
    const attribute = [enclosing(node, "letBinding"), ...uses.map((use) => use.node)]
      .flatMap((it) => (it?.kind === "letBinding" ? it.attributes : []))
      .find((it) => !isAboutRaising(it) && !moves(it));
    if (attribute) return `it has the attribute \`@${attribute.name.text}\``;
    const unseen = this.unseenUse(definition);
    if (unseen !== undefined || !this.#names.isShownBy(file, definition)) return unseen;

    const callers = uses.filter((use) => use.node.kind !== "letBinding");
    if (callers.some((use) => use.file !== file)) return undefined;
    // Without an interface file everything is exported, so local use alone says little.
    const isDeclared = callers.length < uses.length;
    const isLocal = callers.length > 0 && !isDeclared && this.#hasKnownPurpose(file);
    return isLocal ? undefined : "it is exported, and no importer can be seen";
  }

  /** Why a value may have a use that cannot be rewritten, as a clause. */
  unseenUse(definition: Definition, options: ExposureOptions = {}): string | undefined {
    const names = this.#names;
    const { file, name, node } = definition;
    this.#extensions ??= new Extensions(this.#project, names);
    const extension = this.#extensions.useOf(definition);
    if (extension !== undefined) return extension;
    if (ancestorsOf(node).some((it) => it.kind === "block")) return undefined;
    if (names.escapes(definition, options.isAccountedFor)) return "its module is handed on whole";
    if (!names.isShownBy(file, definition)) return undefined;

    this.#includers ??= this.#project.search("rescript", /\binclude\s/);
    const includers = this.#includers.filter(
      (it) => !it.path.endsWith("i") && names.isShownBy(it, definition),
    );
    const exporters = [file, ...includers];
    const signatures = exporters.flatMap((it) => this.#project.file(`${it.path}i`) ?? []);
    const roots = [...includers, ...signatures].map(parseReScript);
    const entries = names
      .usesOf(definition)
      .flatMap((it) => (is(it.node, "letBinding") ? it.node : []));
    if ([...[node, ...entries].flatMap(ancestorsOf), ...roots].some(hasGenType))
      return "genType exports it";
    const outside = exporters.map((it) => this.#outsiders(it)).find(Boolean);
    if (outside !== undefined) return outside;
    const modules = exporters.map((it) => moduleNameOf(it.path));
    const user =
      this.#unresolved.userOf(definition, options.synonym) ??
      this.scripts.userOf(modules, name.text);
    return user && `\`${user}\` may use it`;
  }

  /** Who may use any part of a file's module, besides the ReScript that is parsed. */
  outsideUser(file: SourceFile): string | undefined {
    const module = moduleNameOf(file.path);
    const user = this.#unresolved.userOfModule(module) ?? this.scripts.userOf([module]);
    return this.#outsiders(file) ?? (user && `\`${user}\` may use it`);
  }

  #outsiders({ path }: SourceFile): string | undefined {
    if (!this.#project.complete) return "other files may use it";
    return isLibrary(this.#project, path) ? "its package can be published" : undefined;
  }

  /** Whether a file runs as a script or is used by another, and so is not there for unseen users. */
  #hasKnownPurpose(file: SourceFile): boolean {
    const runs = parseReScript(file).items.some((item) =>
      item.kind === "let"
        ? item.bindings.some(({ pattern }) => is(pattern, "anyPattern", "literalPattern"))
        : isExpression(item) && item.kind !== "extension",
    );
    this.#mentioned ??= new Set(
      this.#project
        .search("rescript", /[A-Z]/)
        .flatMap(({ path, text }) =>
          [...new Set(text.match(/\b[A-Z]\w*/g))].filter((it) => it !== moduleNameOf(path)),
        ),
    );
    return (
      runs || this.#mentioned.has(moduleNameOf(file.path)) || this.outsideUser(file) !== undefined
    );
  }
}

/** Whether only a signature, if anything, lets a declaration's names out of its file. */
export function isBehindSignature(project: Project, file: SourceFile, node: Node): boolean {
  const hides = (above: Node): boolean =>
    is(above, "block", "extension", "moduleConstraint") ||
    (above.kind === "moduleBinding" && above.type !== undefined) ||
    (above.kind === "functor" && above.resultType !== undefined);
  return project.paths.includes(`${file.path}i`) || ancestorsOf(node).some(hides);
}

import { posix } from "node:path";
import type * as t from "@babel/types";
import type { Project, SourceFile } from "../../../project/project.ts";
import type { Script } from "../script.ts";
import { comparedIn } from "../syntax.ts";
import { LibraryUsers } from "./library-users.ts";
import type { Origin } from "./origins.ts";
import { Resolver } from "./resolver.ts";

/** How to know the modules of a compiled library, which may be installed or copied into the project. */
export interface ModuleTable<Module> {
  /** What every specifier of one of them has in it. */
  readonly specifier: RegExp;
  /** What a file that needs the library but imports nothing of it has in its text. */
  readonly trace?: RegExp;
  /** The module that a specifier names in the installed package. */
  installed(specifier: string): Module | undefined;
  /** The module that a file is a copy of. `read` gives undefined for a copy that is not built yet. */
  copied(path: string, read: () => string | undefined): Module | undefined;
  /** Where a module is also a member of another: the one spelling of a path that the tables use. */
  canonical(module: Module, path: readonly string[]): [Module, readonly string[]];
}

export interface ModuleMember<Module> {
  readonly module: Module;
  /** Undefined for the module itself. It is as in the source, so `$$int` is `int`. */
  readonly name: string | undefined;
}

/** The files that use such a library, and which part of it each of their names is. */
export class LegacyUsers<Module> extends LibraryUsers {
  readonly #modules: Modules<Module>;
  readonly #members = new Map<t.Node, ModuleMember<Module> | undefined>();

  #compared: readonly ModuleMember<Module>[] | undefined;

  /** Undefined for a project that has no use of the library. */
  static find<Module>(
    project: Project,
    table: ModuleTable<Module>,
  ): LegacyUsers<Module> | undefined {
    const quoted = `(?:${table.specifier.source})[^"'\`\\s]*["'\`]`;
    const pattern = new RegExp([quoted, table.trace?.source ?? []].flat().join("|"));
    const modules = new Modules(project, table);
    const users = project
      .search("javascript", pattern)
      .filter((it) => !modules.copiedAt(it.path) && modules.isNeededBy(it));
    return users.length === 0 ? undefined : new LegacyUsers(project, modules, users);
  }

  private constructor(project: Project, modules: Modules<Module>, users: readonly SourceFile[]) {
    super(project, users, (path) => modules.copiedAt(path) !== undefined);
    this.#modules = modules;
  }

  /** The part of the library that an expression names. */
  member(script: Script, node: t.Node): ModuleMember<Module> | undefined {
    if (!this.#members.has(node))
      this.#members.set(node, this.memberAt(script, this.origins.of(script, node)));
    return this.#members.get(node);
  }

  memberAt(script: Script, origin: Origin | undefined): ModuleMember<Module> | undefined {
    if (origin?.kind !== "external") return undefined;
    const from = origin.route.at(-1)?.export.script ?? script;
    const module =
      (origin.file ? this.#modules.copiedAt(origin.file) : undefined) ??
      this.imported(from, origin.specifier);
    if (module === undefined) return undefined;
    const written = origin.members.filter((it, index) => index > 0 || it !== "default");
    const [owner, path] = this.#modules.table.canonical(module, written);
    const name = path.map((it) => it.replace(/^\$\$/, "")).join(".");
    return { module: owner, name: name === "" ? undefined : name };
  }

  /** The members that some code tells from other values by identity. */
  compared(): readonly ModuleMember<Module>[] {
    return (this.#compared ??= this.scripts.flatMap((script) =>
      script.nodes.flatMap(comparedIn).flatMap((it) => this.member(script, it) ?? []),
    ));
  }

  imported({ file }: Script, specifier: string): Module | undefined {
    return this.#modules.imported(file.path, specifier);
  }

  /** The modules that the text of a file imports. */
  modulesIn(file: Text): Module[] {
    return this.#modules.in(file);
  }

  /** The files that need the library, or may, and cannot be parsed. */
  unparsed(): { path: string; text: string | undefined }[] {
    return this.project
      .unparsed("javascript")
      .filter(({ path, text }) => text === undefined || this.#modules.isNeededBy({ path, text }));
  }
}

interface Text {
  readonly path: string;
  readonly text: string;
}

class Modules<Module> {
  readonly #project: Project;
  readonly table: ModuleTable<Module>;

  constructor(project: Project, table: ModuleTable<Module>) {
    this.#project = project;
    this.table = table;
  }

  copiedAt(path: string): Module | undefined {
    return this.table.copied(path, () => this.#project.read(path) ?? "");
  }

  imported(from: string, specifier: string): Module | undefined {
    if (!this.table.specifier.test(specifier)) return undefined;
    const installed = this.table.installed(specifier);
    if (installed !== undefined) return installed;
    const path =
      Resolver.of(this.#project).resolve(from, specifier) ??
      (specifier.startsWith(".") ? posix.join(posix.dirname(from), specifier) : specifier);
    return this.table.copied(path, () => this.#project.read(path));
  }

  in({ path, text }: Text): Module[] {
    const strings = [...text.matchAll(/["'`]([^"'`\s]+)(?=["'`])/g)];
    return strings.flatMap(([, specifier = ""]) => this.imported(path, specifier) ?? []);
  }

  isNeededBy(file: Text): boolean {
    return this.in(file).length > 0 || !!this.table.trace?.test(file.text);
  }
}

import type * as t from "@babel/types";
import { sourceOf } from "../../../src/languages/javascript/compiled.ts";
import { ImportGraph } from "../../../src/languages/javascript/modules/graph.ts";
import {
  Origins,
  type Origin,
  type SourceContext,
} from "../../../src/languages/javascript/modules/origins.ts";
import { ReferenceIndex } from "../../../src/languages/javascript/modules/reference-index.ts";
import { packageNameOf } from "../../../src/languages/javascript/modules/resolver.ts";
import { scriptOf, type Script } from "../../../src/languages/javascript/script.ts";
import { memoize } from "../../../src/languages/memoize.ts";
import { escaped } from "../../../src/languages/patterns.ts";
import type { Users } from "../../../src/plan/javascript/definition.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { isWithin, versionsOf } from "../../../src/project/versions.ts";
import type { Library, LibraryMember } from "./libraries/library.ts";
import { importPattern } from "./traces.ts";

/** The files that this transform looks at, and what their names stand for. */
export class Symbols implements Users {
  readonly project: Project;
  readonly scripts = new Set<Script>();
  /** The files that are built from a source in the project, and so are left out. */
  readonly compiled: SourceFile[] = [];
  /** Follows names through the surveyed files only, so that nothing else is parsed. */
  readonly origins: Origins;
  /** Follows names into any file, which may parse more. */
  readonly everywhere: Origins;
  readonly libraries: readonly Library[];
  readonly #paths = new Set<string>();
  readonly #users = new Map<Library, readonly Script[]>();
  readonly #quotesLibrary: (script: Script) => boolean;
  #namesLibrary = false;
  #index: ReferenceIndex | undefined;

  constructor(project: Project, libraries: readonly Library[]) {
    this.libraries = libraries;
    this.project = project;
    const quoted = new RegExp(
      `["'\x60](${libraries.map((it) => escaped(it.name)).join("|")})["'\x60/]`,
    );
    this.#quotesLibrary = memoize(({ text }) => quoted.test(text));
    this.origins = new Origins(project, (path) => this.#paths.has(path));
    this.everywhere = new Origins(project, () => true);
  }

  get graph(): ImportGraph {
    return ImportGraph.of(this.project);
  }

  /** Ask for it only once every file has been added. */
  get index(): ReferenceIndex {
    return (this.#index ??= new ReferenceIndex(this.project, [...this.scripts], this.origins));
  }

  isEditable({ file }: Script): boolean {
    return file.editable;
  }

  seesImportersOf({ file }: Script): boolean {
    return this.graph.importersOf(file.path).every(({ path }) => this.#paths.has(path));
  }

  add(file: SourceFile): void {
    if (sourceOf(this.project, file.path) !== undefined) {
      if (!this.compiled.includes(file)) this.compiled.push(file);
      return;
    }
    if (!this.#paths.has(file.path)) this.#users.clear();
    this.#paths.add(file.path);
    this.scripts.add(scriptOf(file));
    this.#namesLibrary ||= this.#quotesLibrary(scriptOf(file));
  }

  at(script: Script): SourceContext {
    return { script, origins: this.everywhere };
  }

  member(script: Script, node: t.Node): LibraryMember | undefined {
    if (!this.mayReachLibrary(script)) return undefined;
    if (node.type === "TSQualifiedName") {
      const owner = this.member(script, node.left);
      const name = owner?.name ? `${owner.name}.${node.right.name}` : node.right.name;
      return owner && { ...owner, name };
    }
    return this.memberAt(script, this.origins.of(script, node));
  }

  /** The name of the library that a specifier leads to, in any version. */
  imported(script: Script, specifier: string): string | undefined {
    const name = this.libraries.find((it) => it.name === packageNameOf(specifier))?.name;
    return name && this.graph.resolver.resolveAll(script.file.path, specifier).length === 0
      ? name
      : undefined;
  }

  memberAt(script: Script, origin: Origin | undefined): LibraryMember | undefined {
    if (origin?.kind !== "external" || origin.file !== undefined) return undefined;
    const library = this.libraryFor(origin.route.at(-1)?.export.script ?? script, origin.specifier);
    const members = origin.members[0] === "default" ? origin.members.slice(1) : origin.members;
    return library && { library, name: members.join(".") };
  }

  /** The surveyed files that import a library in a version that has a table. */
  usersOf(library: Library): readonly Script[] {
    const known = this.#users.get(library);
    if (known) return known;
    const pattern = importPattern([library]);
    const users = [...this.scripts].filter(
      (it) => pattern.test(it.text) && this.libraryFor(it, library.name) === library,
    );
    this.#users.set(library, users);
    return users;
  }

  /** False if no name in a file can lead to a library, as neither it nor a surveyed file names one. */
  mayReachLibrary(script: Script): boolean {
    return this.#namesLibrary || this.#quotesLibrary(script);
  }

  get hasLibraryUser(): boolean {
    return this.libraries.some((it) => this.usersOf(it).length > 0);
  }

  /** The table for a package, if the version that a file gets is one whose behaviour is known. */
  libraryFor(script: Script, specifier: string): Library | undefined {
    const candidates = this.libraries.filter((it) => it.name === specifier);
    const versions = candidates.length > 0 && versionsOf(this.project, script.file.path, specifier);
    return versions ? candidates.find((it) => isWithin(versions, it.versions)) : undefined;
  }
}

import type * as t from "@babel/types";
import { sourceOf, splitCompiled } from "../../../src/languages/javascript/compiled.ts";
import { ImportGraph } from "../../../src/languages/javascript/modules/graph.ts";
import { withImporters } from "../../../src/languages/javascript/modules/importers.ts";
import { Origins } from "../../../src/languages/javascript/modules/origins.ts";
import { ReferenceIndex } from "../../../src/languages/javascript/modules/reference-index.ts";
import { Resolver } from "../../../src/languages/javascript/modules/resolver.ts";
import { scriptOf, type Script } from "../../../src/languages/javascript/script.ts";
import { standardMember } from "../../../src/languages/javascript/standard-library.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { Library } from "./library.ts";

/** The files that use decco or spice and their importers, and the means to follow names among them. */
export class Survey {
  readonly project: Project;
  readonly library: Library;
  readonly graph: ImportGraph;
  /** Looks only into `scripts`. */
  readonly origins: Origins;
  /** Parses whatever it has to. */
  readonly anywhere: Origins;
  /** The files that import a library, and have no source in the project. */
  readonly users: readonly Script[];
  readonly scripts: readonly Script[];
  readonly index: ReferenceIndex;
  /** Compiler output that imports a library, and whose source is in the project. */
  readonly compiled: readonly SourceFile[];
  readonly #paths: ReadonlySet<string>;

  /** Undefined for a project that imports neither library. */
  static of(project: Project): Survey | undefined {
    const candidates = project.search("javascript", /(?:[Dd]ecco|[Ss]pice)[^"'`\s]*["'`]/);
    if (candidates.length === 0) return undefined;
    const resolver = Resolver.of(project);
    const library = new Library(project, resolver);
    const users = candidates.filter(
      (file) => !library.vendored(file.path) && library.familiesIn(file).length > 0,
    );
    return users.length === 0 ? undefined : new Survey(project, library, users);
  }

  private constructor(project: Project, library: Library, users: readonly SourceFile[]) {
    const isVendored = (path: string): boolean => library.vendored(path) !== undefined;
    this.project = project;
    this.library = library;
    this.graph = ImportGraph.of(project);
    const { compiled, sourceless } = splitCompiled(project, users);
    this.compiled = compiled;
    this.users = sourceless.map(scriptOf);
    this.scripts = withImporters(project, this.graph, sourceless, isVendored).map(scriptOf);
    this.#paths = new Set(this.scripts.map(({ file }) => file.path));
    this.origins = new Origins(project, (path) => this.#paths.has(path));
    this.index = new ReferenceIndex(project, this.scripts, this.origins);
    this.anywhere = new Origins(project, (path) => !isVendored(path));
  }

  /** The part of a library that an expression names. */
  member(script: Script, node: t.Node): string | undefined {
    return this.library.memberAt(script, this.origins.of(script, node));
  }

  /** The part of the compiler's library that an expression names, as in `curry._1`. */
  standard(script: Script, node: t.Node): string | undefined {
    return standardMember(this.origins, script, node);
  }

  /** Compiler output is never edited, even where it only calls what is being migrated. */
  isEditable({ file }: Script): boolean {
    return file.editable && sourceOf(this.project, file.path) === undefined;
  }

  seesImportersOf({ file }: Script): boolean {
    return this.graph.importersOf(file.path).every(({ path }) => this.#paths.has(path));
  }
}

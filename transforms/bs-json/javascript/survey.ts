import type * as t from "@babel/types";
import { sourceOf, splitCompiled } from "../../../src/languages/javascript/compiled.ts";
import { ImportGraph } from "../../../src/languages/javascript/modules/graph.ts";
import { withImporters } from "../../../src/languages/javascript/modules/importers.ts";
import { Origins } from "../../../src/languages/javascript/modules/origins.ts";
import { ReferenceIndex } from "../../../src/languages/javascript/modules/reference-index.ts";
import { Resolver } from "../../../src/languages/javascript/modules/resolver.ts";
import { scriptOf, type Script } from "../../../src/languages/javascript/script.ts";
import { standardMember } from "../../../src/languages/javascript/standard-library.ts";
import { comparedIn } from "../../../src/languages/javascript/syntax.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { Library, type LibraryMember } from "./library.ts";

const importOfLibrary = /["'`]([^"'`\s]*(?:bs-json|\/[Jj]son)[^"'`\s]*)["'`]/g;
/** A handler that knows the exception by its name, and so imports nothing. */
export const exceptionByName = /RE_EXN_ID[^\n]*["'`/][\w.\\-]*(Decode|Parse)Error/;
export const mayUseLibrary = new RegExp(
  `bs-json|/[Jj]son(_decode|_encode|-\\w+\\.bs|(\\.bs|\\.res)?(\\.[cm]?js)?["'\`])|${exceptionByName.source}`,
);

/** The files that use bs-json or what was built with it, and the means to follow names among them. */
export class Survey {
  readonly project: Project;
  readonly library: Library;
  readonly graph: ImportGraph;
  /** Looks only into `scripts`. */
  readonly origins: Origins;
  /** Parses whatever it has to. */
  readonly anywhere: Origins;
  readonly scripts: readonly Script[];
  readonly index: ReferenceIndex;
  /** Compiler output that uses the library, and whose source is in the project. */
  readonly compiled: readonly SourceFile[];
  readonly #members = new Map<t.Node, LibraryMember | undefined>();
  #compared: ReadonlySet<string> | undefined;

  /** Undefined for a project that has no use of the library. */
  static of(project: Project): Survey | undefined {
    const candidates = project.search("javascript", mayUseLibrary);
    if (candidates.length === 0) return undefined;
    const resolver = Resolver.of(project);
    const library = new Library(project, resolver);
    const users = candidates.filter(
      ({ path, text }) => !library.vendored(path) && usesLibrary(library, path, text),
    );
    return users.length === 0 ? undefined : new Survey(project, library, users);
  }

  private constructor(project: Project, library: Library, users: readonly SourceFile[]) {
    this.project = project;
    this.library = library;
    this.graph = ImportGraph.of(project);
    this.anywhere = new Origins(project, (path) => !library.vendored(path));
    const { compiled, sourceless } = splitCompiled(project, users);
    this.compiled = compiled;
    const files = withImporters(project, this.graph, sourceless, (it) => !!library.vendored(it));
    const paths = new Set(files.map((file) => file.path));
    this.origins = new Origins(project, (path) => paths.has(path));
    this.scripts = files.map(scriptOf);
    this.index = new ReferenceIndex(project, this.scripts, this.origins);
  }

  /** The part of bs-json that an expression names. */
  member(script: Script, node: t.Node): LibraryMember | undefined {
    if (!this.#members.has(node)) {
      this.#members.set(node, this.library.memberAt(script, this.origins.of(script, node)));
    }
    return this.#members.get(node);
  }

  /** Whether an expression names a function of bs-json that some code tells from others by identity. */
  isCompared(script: Script, node: t.Node): boolean {
    const idOf = (owner: Script, it: t.Node): string[] => {
      const member = this.member(owner, it);
      return member?.name === undefined ? [] : [`${member.module}.${member.name}`];
    };
    return idOf(script, node).some((id) => {
      this.#compared ??= new Set(
        this.scripts.flatMap((owner) =>
          owner.nodes.flatMap(comparedIn).flatMap((it) => idOf(owner, it)),
        ),
      );
      return this.#compared.has(id);
    });
  }

  /** The part of the compiler's library that an expression names, as in `curry._1`. */
  standard(script: Script, node: t.Node): string | undefined {
    return standardMember(this.origins, script, node);
  }

  /** Compiler output is never edited, even where it only calls what is being migrated. */
  isEditable(script: Script): boolean {
    return script.file.editable && sourceOf(this.project, script.file.path) === undefined;
  }
}

export function usesLibrary(library: Library, path: string, text: string): boolean {
  const specifiers = [...text.matchAll(importOfLibrary)].map((match) => match[1] ?? "");
  return specifiers.some((it) => library.imported(path, it)) || exceptionByName.test(text);
}

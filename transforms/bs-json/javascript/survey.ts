import type * as t from "@babel/types";
import { LibraryUsers } from "../../../src/languages/javascript/modules/library-users.ts";
import { Resolver } from "../../../src/languages/javascript/modules/resolver.ts";
import { type Script } from "../../../src/languages/javascript/script.ts";
import { comparedIn } from "../../../src/languages/javascript/syntax.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { Library, type LibraryMember } from "./library.ts";

const importOfLibrary = /["'`]([^"'`\s]*(?:bs-json|\/[Jj]son)[^"'`\s]*)["'`]/g;
/** A handler that knows the exception by its name, and so imports nothing. */
export const exceptionByName = /RE_EXN_ID[^\n]*["'`/][\w.\\-]*(Decode|Parse)Error/;
export const mayUseLibrary = new RegExp(
  `bs-json|/[Jj]son(_decode|_encode|-\\w+\\.bs|(\\.bs|\\.res)?(\\.[cm]?js)?["'\`])|${exceptionByName.source}`,
);

/** The files that use bs-json, and which part of it each of their names is. */
export class BsJsonUsers extends LibraryUsers {
  readonly library: Library;
  readonly #members = new Map<t.Node, LibraryMember | undefined>();
  #compared: ReadonlySet<string> | undefined;

  /** Undefined for a project that has no use of the library. */
  static of(project: Project): BsJsonUsers | undefined {
    const candidates = project.search("javascript", mayUseLibrary);
    if (candidates.length === 0) return undefined;
    const resolver = Resolver.of(project);
    const library = new Library(project, resolver);
    const users = candidates.filter(
      ({ path, text }) => !library.vendored(path) && usesLibrary(library, path, text),
    );
    return users.length === 0 ? undefined : new BsJsonUsers(project, library, users);
  }

  private constructor(project: Project, library: Library, users: readonly SourceFile[]) {
    super(project, users, (path) => library.vendored(path) !== undefined);
    this.library = library;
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
}

export function usesLibrary(library: Library, path: string, text: string): boolean {
  const specifiers = [...text.matchAll(importOfLibrary)].map((match) => match[1] ?? "");
  return specifiers.some((it) => library.imported(path, it)) || exceptionByName.test(text);
}

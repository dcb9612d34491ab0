import type * as t from "@babel/types";
import { LibraryUsers } from "../../../src/languages/javascript/modules/library-users.ts";
import { Resolver } from "../../../src/languages/javascript/modules/resolver.ts";
import { type Script } from "../../../src/languages/javascript/script.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import { Library } from "./library.ts";

/** The files that use decco or spice, and which part of either each of their names is. */
export class PpxUsers extends LibraryUsers {
  readonly library: Library;

  /** Undefined for a project that imports neither library. */
  static of(project: Project): PpxUsers | undefined {
    const candidates = project.search("javascript", /(?:[Dd]ecco|[Ss]pice)[^"'`\s]*["'`]/);
    if (candidates.length === 0) return undefined;
    const resolver = Resolver.of(project);
    const library = new Library(project, resolver);
    const users = candidates.filter(
      (file) => !library.vendored(file.path) && library.familiesIn(file).length > 0,
    );
    return users.length === 0 ? undefined : new PpxUsers(project, library, users);
  }

  private constructor(project: Project, library: Library, users: readonly SourceFile[]) {
    super(project, users, (path) => library.vendored(path) !== undefined);
    this.library = library;
  }

  /** The part of a library that an expression names. */
  member(script: Script, node: t.Node): string | undefined {
    return this.library.memberAt(script, this.origins.of(script, node));
  }
}

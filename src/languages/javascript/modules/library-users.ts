import type * as t from "@babel/types";
import type { Project, SourceFile } from "../../../project/project.ts";
import { sourceOf, splitCompiled } from "../compiled.ts";
import { scriptOf, type Script } from "../script.ts";
import { standardMember } from "../standard-library.ts";
import { exportsOf } from "./exports.ts";
import { ImportGraph } from "./graph.ts";
import { Origins } from "./origins.ts";
import { ReferenceIndex } from "./reference-index.ts";

/** The files that use a library or what was built with it, and the means to follow names among them. */
export class LibraryUsers {
  readonly project: Project;
  readonly graph: ImportGraph;
  /** The files that import the library, and have no source in the project. */
  readonly users: readonly Script[];
  /** Those with their importers. */
  readonly scripts: readonly Script[];
  /** Compiler output that imports the library, and whose source is in the project. */
  readonly compiled: readonly SourceFile[];
  /** Looks only into `scripts`. */
  readonly origins: Origins;
  /** Parses whatever it has to, apart from a copy of the library. */
  readonly anywhere: Origins;
  readonly index: ReferenceIndex;

  constructor(project: Project, users: readonly SourceFile[], isCopy: (path: string) => boolean) {
    const { compiled, sourceless } = splitCompiled(project, users);
    const files = withImporters(project, sourceless, isCopy);
    const paths = new Set(files.map(({ path }) => path));
    this.project = project;
    this.graph = ImportGraph.of(project);
    this.users = sourceless.map(scriptOf);
    this.scripts = files.map(scriptOf);
    this.compiled = compiled;
    this.origins = new Origins(project, (path) => paths.has(path));
    this.anywhere = new Origins(project, (path) => !isCopy(path));
    this.index = new ReferenceIndex(project, this.scripts, this.origins);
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
    return this.graph.importersOf(file.path).every(({ path }) => this.origins.enters(path));
  }
}

/** The files with their importers, and theirs in turn where they pass something of them on. */
function withImporters(
  project: Project,
  files: readonly SourceFile[],
  skips: (path: string) => boolean,
): SourceFile[] {
  const found = new Set(files);
  const providers = new Set(files.map((file) => file.path));
  const origins = new Origins(project, (it) => providers.has(it));
  const passesOn = (script: Script): boolean => {
    const { named, stars } = exportsOf(script);
    return [
      ...stars.map((specifier) => origins.module(script, specifier)),
      ...[...named.values()].map((it) => origins.of(script, it.value)),
    ].some((it) => it !== undefined && (it.kind === "module" || it.route.length > 0));
  };
  for (const path of providers) {
    for (const importer of ImportGraph.of(project).importersOf(path)) {
      if (skips(importer.path)) continue;
      found.add(importer);
      if (passesOn(scriptOf(importer))) providers.add(importer.path);
    }
  }
  return [...found].sort((a, b) => (a.path < b.path ? -1 : 1));
}

import type { SourceFile } from "../../project/project.ts";
import type { Definition, Names } from "./names.ts";
import { parseReScript } from "./parse.ts";
import type { Let, LetBinding, Node } from "./syntax.ts";
import { findAll, is } from "./tree.ts";

/** A node, and the file in which its names are to be looked up. */
export interface Site<T extends Node = Node> {
  readonly file: SourceFile;
  readonly node: T;
}

/** A `let` at which a value is defined. */
export interface LetSite {
  readonly file: SourceFile;
  readonly old: Definition;
  readonly group: Let;
  readonly binding: LetBinding;
}

export function letSiteOf(
  names: Names,
  file: SourceFile,
  binding: LetBinding,
): LetSite | undefined {
  const old = names.definitionAt(file, binding, "value");
  const group = binding.parent;
  return old && group?.kind === "let" ? { file, old, group, binding } : undefined;
}

/** The values that a file and its modules define. */
export function topLevelLets(names: Names, file: SourceFile): LetSite[] {
  return findAll(parseReScript(file), "letBinding")
    .filter((it) => is(it.parent?.parent, "file", "structure"))
    .flatMap((it) => letSiteOf(names, file, it) ?? []);
}

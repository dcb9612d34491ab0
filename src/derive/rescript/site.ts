import type { Node } from "../../languages/rescript/syntax.ts";
import type { SourceFile } from "../../project/project.ts";

/** A node, and the file in which its names are to be looked up. */
export interface Site<T extends Node = Node> {
  readonly file: SourceFile;
  readonly node: T;
}

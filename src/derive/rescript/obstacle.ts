import type { Node } from "../../languages/rescript/syntax.ts";
import type { SourceFile } from "../../project/project.ts";

/** A node, and the file in which its names are to be looked up. */
export interface Site<T extends Node = Node> {
  readonly file: SourceFile;
  readonly node: T;
}

/** Why a type gets no codec. Its message is a clause, such as "a function has no JSON form". */
export class Obstacle extends Error {
  readonly site: Site;

  constructor(site: Site, reason: string) {
    super(reason);
    this.site = site;
  }
}

/** Runs a derivation, and gives the obstacle that it throws as a value. */
export function attempt<T>(derive: () => T): T | Obstacle {
  try {
    return derive();
  } catch (thrown) {
    if (thrown instanceof Obstacle) return thrown;
    throw thrown;
  }
}

import { wordPattern } from "../../languages/javascript/mentions.ts";
import { ImportGraph } from "../../languages/javascript/modules/graph.ts";
import type { Project } from "../../project/project.ts";

/** Finds the files that may use an export, from their text before the edits. */
export class Users {
  readonly #project: Project;
  readonly #holders = new Map<string, ReadonlySet<string>>();

  constructor(project: Project) {
    this.#project = project;
  }

  /** Of a file and all that load it however indirectly, nearest first, those that hold one of these names. */
  mentioning(path: string, names: readonly string[]): string[] {
    const graph = ImportGraph.of(this.#project);
    const holders = names.map((it) => this.#holdersOf(it));
    let unmet = holders.reduce((sum, it) => sum + it.size, 0);
    const found: string[] = [];
    const reached = new Set([path]);
    for (const module of reached) {
      const held = holders.filter((it) => it.has(module)).length;
      if (held > 0) found.push(module);
      unmet -= held;
      if (unmet === 0) break;
      for (const user of [...graph.importersOf(module), ...graph.loadersOf(module)])
        reached.add(user.path);
    }
    return found;
  }

  #holdersOf(name: string): ReadonlySet<string> {
    const holders =
      this.#holders.get(name) ??
      new Set(this.#project.search("javascript", wordPattern(name), name).map((it) => it.path));
    this.#holders.set(name, holders);
    return holders;
  }
}

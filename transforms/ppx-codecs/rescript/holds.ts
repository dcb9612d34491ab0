import { configOf, type Config } from "../../../src/languages/rescript/config.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import type { Family } from "../releases.ts";

/**
 * What keeps a library in a package. Its error is a record type of its own, which flows freely
 * between functions. So while any code gives that type, all code in reach has to go on using it.
 */
export class Holds {
  readonly #project: Project;
  readonly #holds: { readonly config: Config; readonly family: Family; readonly cause: string }[] =
    [];
  readonly #seen = new Set<Config>();

  constructor(project: Project, files: readonly SourceFile[]) {
    this.#project = project;
    for (const { path } of files) this.#seen.add(configOf(project, path));
  }

  /** `cause` is a clause, such as "src/User.res still needs it". */
  add(path: string, family: Family, cause: string): void {
    const reached = new Set([configOf(this.#project, path)]);
    for (const config of reached) {
      if (this.#find(config, family) !== undefined) continue;
      this.#holds.push({ config, family, cause });
      for (const other of this.#seen) {
        if (dependsOn(config, other) || dependsOn(other, config)) reached.add(other);
      }
    }
  }

  causeOf(file: SourceFile, family: Family): string | undefined {
    return this.#find(configOf(this.#project, file.path), family);
  }

  isHeld(file: SourceFile, family: Family): boolean {
    return this.causeOf(file, family) !== undefined;
  }

  #find(config: Config, family: Family): string | undefined {
    return this.#holds.find((it) => it.config === config && it.family === family)?.cause;
  }
}

function dependsOn(config: Config, other: Config): boolean {
  return other.name !== undefined && config.dependencies.includes(other.name);
}

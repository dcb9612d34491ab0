import { configOf, type Config } from "../../../src/languages/rescript/config.ts";
import type { Project, SourceFile } from "../../../src/project/project.ts";
import type { Family } from "../releases.ts";

export interface Pin {
  /** A clause, such as "src/User.res still needs it". */
  readonly cause: string;
  /** Whether the cause has a manual finding of its own. */
  readonly isReported?: boolean;
}

/**
 * What keeps a library in a package. Its error is a record type of its own, which flows freely
 * between functions. So while any code gives that type, all code in reach has to go on using it.
 */
export class Pins {
  readonly #project: Project;
  readonly #pins: (Pin & { readonly config: Config; readonly family: Family })[] = [];
  readonly #seen = new Set<Config>();

  constructor(project: Project, files: readonly SourceFile[]) {
    this.#project = project;
    for (const { path } of files) this.#seen.add(configOf(project, path));
  }

  add(path: string, family: Family, pin: Pin): void {
    const reached = new Set([configOf(this.#project, path)]);
    for (const config of reached) {
      if (this.#find(config, family) !== undefined) continue;
      this.#pins.push({ config, family, ...pin });
      for (const other of this.#seen) {
        if (dependsOn(config, other) || dependsOn(other, config)) reached.add(other);
      }
    }
  }

  pinOf(file: SourceFile, family: Family): Pin | undefined {
    return this.#find(configOf(this.#project, file.path), family);
  }

  isPinned(file: SourceFile, family: Family): boolean {
    return this.pinOf(file, family) !== undefined;
  }

  #find(config: Config, family: Family): Pin | undefined {
    return this.#pins.find((it) => it.config === config && it.family === family);
  }
}

function dependsOn(config: Config, other: Config): boolean {
  return other.name !== undefined && config.dependencies.includes(other.name);
}

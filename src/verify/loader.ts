import type { Observation } from "../findings/finding.ts";
import { firstDifferingLine } from "./output.ts";
import type { Loaded, Side } from "./side.ts";
import { type Verdict, unverified } from "./verdict.ts";

const MAX_GLOBALS = 30;

/** The labels of the definitions that each side has exposed. */
export interface Labels {
  readonly kind: "loaded";
  readonly old: ReadonlySet<string>;
  readonly new: ReadonlySet<string>;
}

/** Runs the top level of a file on both sides, and compares that. */
export class Loader {
  /** The files that load in the old code and not in the new, with the cause. */
  readonly broken = new Map<string, string>();
  /** One for each line that files print differently as they load. */
  readonly notices = new Map<string, Observation>();
  readonly #old: Side;
  readonly #new: Side;
  readonly #globals: string[] = [];
  readonly #unloadable = new Map<string, Verdict>();

  constructor(old: Side, current: Side) {
    this.#old = old;
    this.#new = current;
  }

  async load(file: string): Promise<Verdict | Labels> {
    const loaded = this.#unloadable.get(file) ?? (await this.#load(file));
    if (loaded.kind !== "loaded") this.#unloadable.set(file, loaded);
    return loaded;
  }

  /** Forgets all that was loaded, on both sides. */
  restart(): void {
    this.#old.restart();
    this.#new.restart();
  }

  async #load(file: string): Promise<Verdict | Labels> {
    let [old, current] = await Promise.all([
      this.#old.load(file, this.#globals),
      this.#new.load(file, this.#globals),
    ]);
    if (old.kind !== current.kind || printedBy(old) !== printedBy(current)) {
      // The two may have raced for a folder or a port, or have been set apart by what they ran before.
      this.restart();
      old = await this.#old.load(file, this.#globals);
      if (old.kind === "loaded") current = await this.#new.load(file, this.#globals);
    }
    if (old.kind === "unloadable") {
      this.restart();
      // Only a global that the old code lacks gets a stand-in. In the new code alone, it is a fault.
      const { global } = old;
      const isNew = global !== undefined && !this.#globals.includes(global);
      if (!isNew || this.#globals.length >= MAX_GLOBALS) return notLoaded("old", old);
      this.#globals.push(global);
      return this.#load(file);
    }
    if (current.kind === "unloadable") {
      // The old process still holds what it took. If a second one cannot load either, that is the cause.
      const again = await this.#old.loadBeside(file, this.#globals);
      this.restart();
      if (again.kind === "unloadable")
        return unverified(`the file cannot be loaded twice: ${again.cause}`);
      if (current.missing === undefined && this.#new.stage.entries.has(file))
        this.broken.set(file, current.cause);
      return notLoaded("new", current);
    }
    if (
      printedBy(old) !== printedBy(current) &&
      printedBy(await this.#old.loadBeside(file, this.#globals)) === printedBy(old)
    ) {
      const how = firstDifferingLine(old.printed, current.printed);
      const message = `As this file loads, ${how}.`;
      if (how && !this.notices.has(how))
        this.notices.set(how, { file, offset: 0, rule: "other-output", message });
    }
    return { kind: "loaded", old: old.labels, new: current.labels };
  }
}

function printedBy(loaded: Loaded): string {
  return loaded.kind === "loaded" ? loaded.printed.join("\n") : "";
}

function notLoaded(side: "old" | "new", loaded: Extract<Loaded, { kind: "unloadable" }>): Verdict {
  return loaded.missing === undefined
    ? unverified(`the ${side} file cannot be loaded: ${loaded.cause}`)
    : { kind: "needs", side, module: loaded.missing };
}

import type { Behaviour, Call } from "./protocol.ts";
import { type Limits, Runner } from "./runner.ts";
import type { Scratch } from "./scratch.ts";
import type { Stage } from "./staging/stage.ts";

export type Loaded =
  | {
      readonly kind: "loaded";
      readonly labels: ReadonlySet<string>;
      readonly printed: readonly string[];
    }
  | {
      readonly kind: "unloadable";
      readonly cause: string;
      readonly global?: string | undefined;
      readonly missing?: string | undefined;
    };

/** The old code or the new, ready to run. */
export class Side {
  readonly stage: Stage;
  /** The branches that some call has taken. */
  readonly reached = new Set<number>();
  readonly reachedByLoading = new Set<number>();
  readonly #runner: Runner;
  readonly #twin: () => Side;
  #file = "";
  #globals: readonly string[] = [];
  #isLost = false;

  constructor(scratch: Scratch, stage: Stage, limits: Limits) {
    this.stage = stage;
    this.#runner = new Runner(scratch, stage.bundle.file, stage.copy, limits);
    this.#twin = () => new Side(scratch, stage, limits);
  }

  /** Loads a file in a second process, while the first still runs. */
  async loadBeside(file: string, globals: readonly string[]): Promise<Loaded> {
    const twin = this.#twin();
    try {
      return await twin.load(file, globals);
    } finally {
      twin.close();
    }
  }

  /** Runs the top level of a source file, with stand-ins for these globals. */
  async load(file: string, globals: readonly string[]): Promise<Loaded> {
    const entry = this.stage.entries.get(file);
    if (entry?.kind !== "program") {
      return {
        kind: "unloadable",
        cause: entry?.cause ?? "it is not there",
        missing: entry?.missing,
      };
    }
    [this.#file, this.#globals, this.#isLost] = [file, globals, false];
    const reply = await this.#runner.ask({ kind: "load", file: entry.path, globals });
    if (reply.kind === "loaded") {
      for (const id of reply.branches) this.reachedByLoading.add(id);
      const printed = reply.printed.map((it) => it.replaceAll(this.stage.copy, "."));
      return { kind: "loaded", labels: new Set(reply.labels), printed };
    }
    // The modules that it stopped in are half run.
    this.#runner.stop();
    if (reply.kind === "unloadable") return reply;
    return { kind: "unloadable", cause: `it ${reply.kind === "halt" ? reply.cause : "is silent"}` };
  }

  /** If the process is lost, only the input that did it has an answer. */
  async call(call: Call, inputs: readonly unknown[]): Promise<readonly (Behaviour | undefined)[]> {
    if (this.#isLost) await this.load(this.#file, this.#globals);
    const reply = await this.#runner.ask({ kind: "call", call, inputs });
    if (reply.kind === "behaviours") {
      for (const id of reply.behaviours.flatMap((it) => it.branches ?? [])) this.reached.add(id);
      return reply.behaviours.map((it) => withoutFolder(it, this.stage.copy));
    }
    if (reply.kind !== "halt") return [];
    this.#isLost = true;
    const halt: Behaviour = { kind: "halts", text: reply.cause, effects: [], reads: [] };
    return inputs.map((_, index) => (index === reply.index ? halt : undefined));
  }

  /** What a decoder makes of the inputs that it accepts. */
  async values(call: Call, inputs: readonly unknown[]): Promise<readonly unknown[]> {
    const reply = await this.#runner.ask({ kind: "values", call, inputs });
    this.#isLost ||= reply.kind === "halt";
    return reply.kind === "values" ? reply.values : [];
  }

  /** Forgets all that was loaded. */
  restart(): void {
    this.#runner.stop();
    this.#isLost = true;
  }

  close(): void {
    this.#runner.close();
  }
}

/** Each side runs in a folder of its own, which shows in what is made of `process.cwd()`. */
function withoutFolder(behaviour: Behaviour, copy: string): Behaviour {
  const { text, ownMessage, effects } = behaviour;
  const cut = (it: string): string => it.replaceAll(copy, ".");
  return {
    ...behaviour,
    text: cut(text),
    ownMessage: ownMessage && cut(ownMessage),
    effects: effects.map(cut),
  };
}

import type { ChildProcess } from "node:child_process";
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import type { Reply, Request } from "./protocol.ts";
import type { Scratch } from "./scratch.ts";

export interface Limits {
  /** For one input, in milliseconds. */
  readonly call: number;
  readonly load: number;
}

/** The process stopped, or was stopped. `index` is the input that it was working on. */
export interface Halt {
  readonly kind: "halt";
  readonly cause: string;
  readonly index: number;
}

const HEAP_MEGABYTES = 2048;

/** The index until the child has taken up a request. A slow start is not the fault of an input. */
const WAITING = -1;
const START_LIMIT = 60_000;

let runners = 0;

/** Runs one side's bundle in a child process, and starts another when that one is gone. */
export class Runner {
  readonly #scratch: Scratch;
  readonly #bundle: string;
  readonly #cwd: string;
  readonly #limits: Limits;
  readonly #progress: number;
  #child: ChildProcess | undefined;

  constructor(scratch: Scratch, bundle: string, cwd: string, limits: Limits) {
    this.#scratch = scratch;
    this.#bundle = bundle;
    this.#cwd = cwd;
    this.#limits = limits;
    this.#progress = openSync(`${bundle}.${++runners}.progress`, "w+");
  }

  ask(request: Request): Promise<Reply | Halt> {
    const child = (this.#child ??= this.#start());
    const limit = request.kind === "load" ? this.#limits.load : this.#limits.call;
    writeSync(this.#progress, Int32Array.of(WAITING), 0, 4, 0);
    return new Promise((resolve) => {
      const settle = (reply: Reply | Halt): void => {
        clearInterval(watchdog);
        child.off("message", settle).off("exit", onExit).off("error", onExit);
        resolve(reply);
      };
      const halt = (cause: string): void => {
        this.stop();
        settle({ kind: "halt", cause, index: Math.max(this.#index(), 0) });
      };
      const onExit = (): void => halt("ends the process");

      // Counted in ticks, so that a pause of the whole machine is not blamed on an input.
      let [last, ticks] = [0, 0];
      const watchdog = setInterval(() => {
        const index = this.#index();
        [last, ticks] = [index, index === last ? ticks + 1 : 0];
        const allowed = index === WAITING ? Math.max(limit, START_LIMIT) : limit;
        if (ticks >= (10 * allowed) / limit) halt(`does not finish in ${allowed / 1000} s`);
      }, limit / 10);
      child.on("message", settle).on("exit", onExit).on("error", onExit);
      if (child.connected) child.send(request);
      else onExit();
    });
  }

  /** The next request gets a new process, in which nothing is loaded. */
  stop(): void {
    if (this.#child) this.#scratch.stop(this.#child);
    this.#child = undefined;
  }

  close(): void {
    this.stop();
    closeSync(this.#progress);
  }

  #start(): ChildProcess {
    const args = [`--max-old-space-size=${HEAP_MEGABYTES}`, this.#bundle];
    return this.#scratch.spawn(this.#cwd, process.execPath, args, {
      stdio: ["ignore", "ignore", "ignore", "ipc", this.#progress],
      serialization: "advanced",
    });
  }

  #index(): number {
    const index = new Int32Array(1);
    readSync(this.#progress, index, 0, 4, 0);
    return index[0] ?? 0;
  }
}

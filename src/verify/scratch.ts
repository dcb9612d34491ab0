// The temporary folder of a run, and the processes that work in it. Neither outlives the run.
import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";

/**
 * A process that cleans up when its input closes, which it does even if this one is killed outright.
 * Each line of that input is the id of a process that has started, or its negative once it has ended.
 */
const REAPER = `
let lines = "";
process.stdin.on("data", (it) => (lines += it)).on("close", () => {
  const running = new Set();
  for (const id of lines.split("\\n").map(Number)) id > 0 ? running.add(id) : running.delete(-id);
  for (const id of running) for (const it of [-id, id]) try { process.kill(it, "SIGKILL"); } catch {}
  require("node:fs").rmSync(process.argv[1], { recursive: true, force: true, maxRetries: 5 });
});`;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface Finished {
  /** Undefined if it was stopped for taking too long. */
  readonly status: number | undefined;
  /** Standard output and standard error, without colours. */
  readonly output: string;
}

export class Scratch {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "recodec-verify-")));
  readonly #children = new Set<ChildProcess>();
  readonly #reaper = spawn(process.execPath, ["-e", REAPER, this.folder], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });

  static async around<T>(work: (scratch: Scratch) => Promise<T>): Promise<T> {
    const scratch = new Scratch();
    const close = (): void => {
      for (const name of SIGNALS) process.off(name, onSignal);
      scratch.#close();
    };
    const onSignal = (name: NodeJS.Signals): void => {
      close();
      process.kill(process.pid, name);
    };
    for (const name of SIGNALS) process.on(name, onSignal);
    try {
      return await work(scratch);
    } finally {
      close();
    }
  }

  /** Starts a process in `copy`'s name. It leads a group, so that what it starts ends with it. */
  spawn(
    copy: string,
    command: string,
    args: readonly string[],
    options: SpawnOptions,
  ): ChildProcess {
    // Two copies of one program must not meet in one temporary folder.
    const temporary = `${copy}.tmp`;
    mkdirSync(temporary, { recursive: true });
    const env = {
      ...process.env,
      TMPDIR: temporary,
      TMP: temporary,
      TEMP: temporary,
      ...options.env,
    };
    const child = spawn(command, args, { cwd: copy, ...options, env, detached: true });
    this.#children.add(child);
    this.#reaper.stdin.write(`${child.pid ?? 0}\n`);
    return child.on("error", () => {}).on("exit", () => this.stop(child));
  }

  stop(child: ChildProcess): void {
    if (!this.#children.delete(child) || child.pid === undefined) return;
    try {
      process.kill(-child.pid, "SIGKILL");
    } catch {
      // The group has ended, or the system has no groups.
      child.kill("SIGKILL");
    }
    this.#reaper.stdin.write(`${-child.pid}\n`);
  }

  run(
    copy: string,
    command: string,
    args: readonly string[],
    options: SpawnOptions & { readonly minutes: number },
  ): Promise<Finished> {
    const child = this.spawn(copy, command, args, {
      ...options,
      stdio: ["ignore", "pipe", "pipe"],
    });
    const texts = [child.stdout, child.stderr].map((stream) => {
      const chunks: string[] = [];
      stream?.setEncoding("utf8").on("data", (chunk: string) => chunks.push(chunk));
      return chunks;
    });
    return new Promise((resolve) => {
      let isLate = false;
      const timer = setTimeout(() => {
        isLate = true;
        this.stop(child);
      }, options.minutes * 60_000);
      child.on("close", (status) => {
        clearTimeout(timer);
        const text = texts.map((it) => it.join("")).join("\n");
        const output = stripVTControlCharacters(text)
          .replaceAll(`${copy}/`, "")
          .replaceAll(copy, ".");
        resolve({ status: isLate ? undefined : (status ?? 1), output });
      });
    });
  }

  #close(): void {
    for (const child of this.#children) this.stop(child);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
    this.#reaper.kill("SIGKILL");
    this.#reaper.stdin.on("error", () => {}).destroy();
  }
}

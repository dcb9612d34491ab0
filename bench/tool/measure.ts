import { spawnSync } from "node:child_process";

export interface Command {
  readonly file: string;
  readonly args: readonly string[];
  readonly cwd: string;
  /** The exit codes of a run that worked. */
  readonly exits?: readonly number[];
}

export interface Run {
  readonly seconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Node reads extra certificates at start-up. That would slow the yardstick, and flatter a ratio. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

export function run({ file, args, cwd, exits = [0] }: Command): Run {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(file, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== null && exits.includes(status)) return { seconds, stdout, stderr };
  throw new Error(
    `${file} ${args.join(" ")} failed: ${error?.message ?? stderr + stdout.slice(-2000)}`,
  );
}

/** The median time of each command. They take turns, so that a busy moment slows them all. */
export function medianSeconds(commands: readonly Command[], rounds: number): number[] {
  const times = Array.from({ length: rounds }, () =>
    commands.map((command) => run(command).seconds),
  );
  return commands.map((_, index) => {
    const sorted = times.map((round) => round[index] ?? NaN).sort((a, b) => a - b);
    return sorted[Math.floor(rounds / 2)] ?? NaN;
  });
}

const REPORT_MEMORY = 'process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

/** Runs a Node command, and gives its peak resident memory too. */
export function runWithMemory(command: Command): Run & { readonly megabytes: number } {
  const hook = `data:text/javascript,${encodeURIComponent(REPORT_MEMORY)}`;
  const result = run({ ...command, args: ["--import", hook, ...command.args] });
  return { ...result, megabytes: Number(result.stderr.trim().split("\n").at(-1)) / 1024 };
}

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
  readonly megabytes?: number;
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

/** The run of median time of each task. They take turns, so that a busy moment slows them all. */
export function medianRuns(tasks: readonly (() => Run)[], rounds: number): Run[] {
  const runs = tasks.map((): Run[] => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, task] of tasks.entries()) runs[index]?.push(task());
  return runs.flatMap((it) => it.sort((a, b) => a.seconds - b.seconds)[it.length >> 1] ?? []);
}

const REPORT_MEMORY = 'process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

/** Runs a Node command, and gives its peak resident memory too. */
export function runWithMemory(command: Command): Run {
  const hook = `data:text/javascript,${encodeURIComponent(REPORT_MEMORY)}`;
  const result = run({ ...command, args: ["--import", hook, ...command.args] });
  return { ...result, megabytes: Number(result.stderr.trim().split("\n").at(-1)) / 1024 };
}

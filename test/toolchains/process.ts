import { spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";

export interface Exit {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function spawn(cwd: string, command: string, args: readonly string[]): Exit {
  const result = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 590_000,
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: "1", NINJA_ANSI_FORCED: "0" },
  });
  if (result.error) throw result.error;
  return { status: result.status, stdout: result.stdout, stderr: result.stderr };
}

/** Both streams as plain text. A failure throws, with that text. */
export function succeed(cwd: string, command: string, args: readonly string[]): string {
  const { status, stdout, stderr } = spawn(cwd, command, args);
  const output = stripVTControlCharacters(stdout + stderr);
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} failed in ${cwd}:\n${output}`);
  return output;
}

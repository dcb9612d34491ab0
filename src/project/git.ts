import { spawnSync } from "node:child_process";
import { Refusal } from "./refusal.ts";

/** What git printed. A failure is a refusal in git's own words. */
export function git(cwd: string, args: readonly string[]): string {
  const { status, stdout, stderr, error } = spawnSync("git", ["--no-optional-locks", ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status === 0) return stdout;
  throw new Refusal(`git ${args[0]} failed in ${cwd}: ${error?.message ?? stderr.trim()}`);
}

/** The entries of a git command that was given `-z`. */
export function gitEntries(cwd: string, args: readonly string[]): string[] {
  return git(cwd, args).split("\0").slice(0, -1);
}

export function gitIgnores(cwd: string, path: string): boolean {
  return spawnSync("git", ["check-ignore", "-q", "--", path], { cwd }).status === 0;
}

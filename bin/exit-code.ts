/** Scripts depend on these. */
export const ExitCode = {
  done: 0,
  /** The command ran, and found what it exists to find. */
  found: 1,
  /** Bad usage, a refused tree, or a file that could not be read, parsed or written. */
  failed: 2,
} as const;

const CLEAR_LINE = "\r\x1b[K";

/** Shows the current step on one line of standard error, on a terminal only, and then clears it. */
export async function withProgress<T>(
  work: (show: (step: string) => void) => Promise<T>,
): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env["TERM"] === "dumb") return work(() => {});
  try {
    // A line that wraps could not be cleared.
    return await work((step) =>
      stderr.write(CLEAR_LINE + step.slice(0, (stderr.columns || 80) - 1)),
    );
  } finally {
    stderr.write(CLEAR_LINE);
  }
}

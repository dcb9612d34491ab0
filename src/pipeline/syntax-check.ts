import { availableParallelism } from "node:os";
import { SyntaxFault } from "../languages/syntax-fault.ts";
import type { Language, SourceFile } from "../project/project.ts";

type Parser = (file: SourceFile) => unknown;

export type Fault = Pick<SyntaxFault, "file" | "offset" | "message">;

/** A parser is loaded when its language is first met, which keeps start-up short. */
const parsers: Partial<Record<Language, () => Promise<Parser>>> = {
  javascript: async () => (await import("../languages/javascript/parse.ts")).parseJavaScript,
  rescript: async () => (await import("../languages/rescript/parse.ts")).parseReScript,
};

/** With less text than this, a thread spends more on starting and warming up than it saves. */
const CHARACTERS_PER_THREAD = 2_000_000;
const MOST_THREADS = 8;

/**
 * The faults of those files that do not parse, in the order of the files. A little text is parsed
 * here, where the next pass may want the trees. Much goes to worker threads, which keep no tree.
 */
export async function syntaxFaults(
  files: readonly SourceFile[],
  threads = threadsFor(files),
): Promise<Fault[]> {
  if (threads > 0) return (await import("./syntax-threads.ts")).faultsOnThreads(files, threads);
  const faults: Fault[] = [];
  for (const file of files) {
    const parse = await parsers[file.language]?.();
    try {
      parse?.(file);
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      faults.push({ file: error.file, offset: error.offset, message: error.message });
    }
  }
  return faults;
}

function threadsFor(files: readonly SourceFile[]): number {
  const characters = files.reduce((sum, { text }) => sum + text.length, 0);
  const wanted = Math.floor(characters / CHARACTERS_PER_THREAD);
  return wanted === 0 ? 0 : Math.min(wanted, availableParallelism(), MOST_THREADS);
}

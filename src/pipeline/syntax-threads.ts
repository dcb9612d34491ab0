import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { packageRoot } from "../project/installation.ts";
import type { SourceFile } from "../project/project.ts";
import { Refusal, causeOf } from "../project/refusal.ts";
import type { Fault } from "./syntax-check.ts";

const FILES_PER_BATCH = 16;
const FILES_LISTED = 50;

/** The main thread's, so that code nests too deeply on every thread or on none. */
const STACK_MB = 1.15;

/** Each thread takes the next batch when it is free. The result does not depend on which did what. */
export async function faultsOnThreads(
  files: readonly SourceFile[],
  threads: number,
): Promise<Fault[]> {
  const batches = Array.from({ length: Math.ceil(files.length / FILES_PER_BATCH) }, (_, index) =>
    files.slice(index * FILES_PER_BATCH, (index + 1) * FILES_PER_BATCH),
  );
  const done = new Map<readonly SourceFile[], Fault[]>();
  const queue = batches.values();
  const results = await Promise.allSettled(
    Array.from({ length: threads }, async () => {
      const thread = new SyntaxThread();
      try {
        for (const batch of queue) done.set(batch, await thread.faultsIn(batch));
      } finally {
        await thread.stop();
      }
    }),
  );
  const unfinished = batches.filter((batch) => !done.has(batch)).flat();
  if (unfinished.length === 0) return batches.flatMap((batch) => done.get(batch) ?? []);

  const death = results.find((result) => result.status === "rejected");
  const listed = unfinished.slice(0, FILES_LISTED).map(({ path }) => path);
  if (unfinished.length > listed.length)
    listed.push(`and ${unfinished.length - listed.length} more`);
  throw new Refusal(
    `A worker thread died (${causeOf(death?.reason)}), so no file was changed. ` +
      `These were not finished:\n  ${listed.join("\n  ")}`,
  );
}

class SyntaxThread {
  readonly #worker = new Worker(join(packageRoot, "dist/src/pipeline/syntax-worker.js"), {
    // The flags of a host program, such as --input-type, may not suit a worker.
    execArgv: [],
    resourceLimits: { stackSizeMb: STACK_MB },
  });
  readonly #death: Promise<never> = once(this.#worker, "exit").then(([code]) => {
    throw new Error(`it exited with code ${code}`);
  });

  async faultsIn(files: readonly SourceFile[]): Promise<Fault[]> {
    this.#worker.postMessage(files);
    const [faults] = await Promise.race([once(this.#worker, "message"), this.#death]);
    return faults;
  }

  async stop(): Promise<void> {
    await Promise.allSettled([this.#death, this.#worker.terminate()]);
  }
}

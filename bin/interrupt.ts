import { Script } from "node:vm";
import type { Interruption } from "../src/pipeline/run-pass.ts";
import { errorCode } from "../src/project/refusal.ts";

const WORK = "recodec.work";

/** Makes Ctrl-C say what state the tree is in. It never cuts a write short, so there are only two. */
export function onInterrupt(): Interruption {
  let state = "No file was changed.";
  const stop = (): never => {
    process.stderr.write(`\nInterrupted. ${state}\n`);
    process.removeAllListeners("SIGINT");
    process.kill(process.pid, "SIGINT");
    return process.exit(130);
  };
  process.on("SIGINT", stop);
  const script = new Script(`globalThis[Symbol.for("${WORK}")]()`);
  return {
    async poll(isWritten) {
      if (isWritten) state = "The migration was written in full.";
      // A signal is taken up between two turns of the event loop.
      await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
    },
    // A handler would have to wait until the work is done, so the engine breaks it off.
    during(work) {
      Reflect.set(globalThis, Symbol.for(WORK), work);
      try {
        return script.runInThisContext({ breakOnSigint: true, displayErrors: false });
      } catch (error) {
        if (errorCode(error) === "ERR_SCRIPT_EXECUTION_INTERRUPTED") stop();
        throw error;
      }
    },
  };
}

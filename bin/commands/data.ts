import type { Command } from "commander";
import type { Conversion } from "../../src/data/convert-file.ts";
import { Refusal } from "../../src/project/refusal.ts";
import { visible } from "../../src/report/visible.ts";
import { ExitCode } from "../exit-code.ts";
import { withProgress } from "../progress.ts";

interface Flags {
  readonly codec: string;
  readonly write?: boolean;
}

type Job = Pick<Conversion, "converter" | "write" | "signal">;

export function addData(program: Command): void {
  program
    .command("data")
    .description("check stored JSON or JSON Lines against a codec, and bring it up to date")
    .argument("<files...>", "the JSON and JSON Lines files")
    .requiredOption("--codec <module#export>", "the codec, as in src/codecs.ts#user")
    .option("--write", "store the records in the form that the codec writes")
    .action(data);
}

async function data(files: string[], { codec: name, write = false }: Flags): Promise<void> {
  const { loadCodec } = await import("../../src/data/load-codec.ts");
  const { Converter } = await import("../../src/data/converter.ts");
  const converter = new Converter(await loadCodec(process.cwd(), name), write);
  await untilInterrupted(async (signal) => {
    let code: number = ExitCode.done;
    for (const file of files)
      code = Math.max(code, await convert(file, { converter, write, signal }));
    process.exitCode = code;
  });
}

async function convert(file: string, job: Job): Promise<number> {
  const { convertFile } = await import("../../src/data/convert-file.ts");
  const { summaryOf } = await import("../../src/data/summary.ts");
  const label = visible(file);
  try {
    const tally = await withProgress((show) => {
      let shown = "";
      const update = (step: string): void => {
        if (step !== shown) show((shown = step));
      };
      return convertFile(file, {
        ...job,
        onProgress: (share) => update(`${Math.floor(share * 100)}% of ${label}`),
        async onProblems(problems) {
          if (problems.length === 0) return;
          update("");
          const lines = problems.map(
            ({ line, message }) =>
              `${label}:${line}: ${message
                .split(/\n(?= {2})/)
                .map(visible)
                .join("\n")}\n`,
          );
          await print(lines.join(""));
        },
      });
    });
    await print(`${label}: ${summaryOf(tally, job.write)}\n`);
    if (tally.unparsed) return ExitCode.failed;
    return tally.rejected > 0 || (job.write && !tally.passed) ? ExitCode.found : ExitCode.done;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    console.error(`error: ${visible(error.message)}`);
    return ExitCode.failed;
  }
}

/** It waits for a slow reader, so that a long report does not pile up in memory. */
function print(text: string): Promise<void> {
  return new Promise((done) => process.stdout.write(text, () => done()));
}

/** Lets the work remove its half-written file, and then dies of the signal as usual. */
async function untilInterrupted(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const controller = new AbortController();
  const abort = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of signals) process.once(name, abort);
  try {
    await work(controller.signal);
  } finally {
    for (const name of signals) process.off(name, abort);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
  }
}

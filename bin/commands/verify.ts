import { type Command, InvalidArgumentError } from "commander";
import { formatsOf } from "../../src/report/render.ts";
import { checkOutput, emitReport } from "../emit.ts";
import { ExitCode } from "../exit-code.ts";
import { type ReportFlags, withReportFlags } from "../options.ts";
import { withProgress } from "../progress.ts";

interface Flags extends ReportFlags {
  readonly against?: string;
  readonly samples?: string;
  readonly runs?: number;
  readonly seed?: number;
}

export function addVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("run your old and new code on the same inputs, and compare what they do")
    .argument("[paths...]", "the files and folders to verify (default: .)")
    .option("--against <git ref>", "the revision that holds the old code (default: HEAD)")
    .option("--samples <dir>", "also try the JSON and JSON Lines files in this folder")
    .option("--runs <n>", "the most inputs to generate for a definition (default: 2000)", from(1))
    .option("--seed <n>", "generate other inputs (default: 1)", from(0));
  withReportFlags(command, formatsOf("verify")).action(verify);
}

function from(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
  };
}

async function verify(paths: string[], flags: Flags): Promise<void> {
  checkOutput(flags);
  const { verifyProject } = await import("../../src/verify/verify.ts");
  const subject = await withProgress((onProgress) =>
    verifyProject({ ...flags, cwd: process.cwd(), paths, onProgress }),
  );
  const has = (status: string): boolean => subject.findings.some((it) => it.status === status);
  process.exitCode = has("error")
    ? ExitCode.failed
    : has("manual")
      ? ExitCode.found
      : ExitCode.done;
  await emitReport(subject, "verify", flags);
}

import type { Command } from "commander";
import type { TargetName } from "../../src/project/project.ts";
import { formatsOf } from "../../src/report/render.ts";
import { checkOutput, emitReport } from "../emit.ts";
import { ExitCode } from "../exit-code.ts";
import {
  type ReportFlags,
  type VerifyFlags,
  addNames,
  addTargets,
  withReportFlags,
  withVerifyFlags,
} from "../options.ts";
import { withProgress } from "../progress.ts";

interface Flags extends ReportFlags, VerifyFlags {
  readonly against?: string;
  readonly only?: string[];
  readonly to?: TargetName[];
  readonly plain?: boolean;
  readonly strict?: boolean;
}

export function addVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("run your old and new code on the same inputs, and compare what they do")
    .argument("[paths...]", "the files and folders to verify (default: .)")
    .option("--against <git ref>", "the revision that holds the old code (default: HEAD)")
    .option("--only <transforms>", "the transforms that ran, if you named them", addNames)
    .option(
      "--to <libraries>",
      "the migration ran with this --to (default: as the changes show)",
      addTargets,
    )
    .option("--plain", "the migration ran with --plain, so a codec's error may replace yours")
    .option("--strict", "fail unless everything is verified in full");
  withReportFlags(withVerifyFlags(command), formatsOf("verify")).action(verify);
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
    : has("manual") || (flags.strict && has("notice"))
      ? ExitCode.found
      : ExitCode.done;
  await emitReport(subject, "verify", flags);
}

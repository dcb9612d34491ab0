import type { Command } from "commander";
import { formatsOf } from "../../src/report/render.ts";
import { checkOutput, emitReport } from "../emit.ts";
import { ExitCode } from "../exit-code.ts";
import { onInterrupt } from "../interrupt.ts";
import {
  type ReportFlags,
  type TransformFlags,
  withReportFlags,
  withTransformFlags,
} from "../options.ts";
import { withProgress } from "../progress.ts";

interface Flags extends TransformFlags, ReportFlags {
  readonly fix?: boolean;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly since?: string;
}

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("fail if legacy code is left, for CI and commit hooks")
    .argument("[paths...]", "the files and folders to check (default: .)")
    .option("--fix", "migrate what can be migrated, even with uncommitted changes")
    .option("--baseline <file>", "let the legacy code listed in this file pass")
    .option("--update-baseline", "list the legacy code that is left in the baseline")
    .option("--since <git ref>", "check only the files changed since this branch left that one");
  withReportFlags(withTransformFlags(command), formatsOf("check")).action(check);
}

async function check(paths: string[], flags: Flags): Promise<void> {
  checkOutput(flags);
  const interruption = onInterrupt();
  const { checkProject } = await import("../../src/check/check.ts");
  const { subject, mode, found } = await withProgress((onProgress) =>
    checkProject({ ...flags, cwd: process.cwd(), paths, onProgress, interruption }),
  );
  const failed = subject.findings.some(({ status }) => status === "error");
  process.exitCode = failed ? ExitCode.failed : found ? ExitCode.found : ExitCode.done;
  await emitReport(subject, mode, flags);
}

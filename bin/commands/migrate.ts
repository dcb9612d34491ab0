import type { Command } from "commander";
import { Refusal } from "../../src/project/refusal.ts";
import { formatsOf } from "../../src/report/render.ts";
import { checkOutput, emitReport } from "../emit.ts";
import { ExitCode } from "../exit-code.ts";
import { onInterrupt } from "../interrupt.ts";
import {
  type ReportFlags,
  type TransformFlags,
  type VerifyFlags,
  withVerifyFlags,
  withReportFlags,
  withTransformFlags,
} from "../options.ts";
import { withProgress } from "../progress.ts";

interface Flags extends TransformFlags, ReportFlags, VerifyFlags {
  readonly verify?: boolean;
  readonly dryRun?: boolean;
  readonly allowDirty?: boolean;
}

export function addMigrate(program: Command): void {
  const command = program
    .command("migrate")
    .description("rewrite legacy decoders and encoders, and their callers")
    .argument("[paths...]", "the files and folders that may change (default: .)")
    .option("--dry-run", "show the changes, and write nothing")
    .option("--allow-dirty", "write even with uncommitted changes, or outside git")
    .option("--verify", "run the old code and the new first, and leave what fails that");
  withReportFlags(withVerifyFlags(withTransformFlags(command)), formatsOf("migrate")).action(
    migrate,
  );
}

async function migrate(paths: string[], flags: Flags): Promise<void> {
  checkOutput(flags);
  const interruption = onInterrupt();
  const { migrateProject } = await import("../../src/migrate/migrate.ts");
  const { configure } = await import("../../src/config/configure.ts");
  const request = { ...flags, cwd: process.cwd(), paths };
  const settings = await configure(request);
  const stray = (["test", "samples", "runs", "seed"] as const).find(
    (it) => flags[it] !== undefined,
  );
  if (stray && !flags.verify) throw new Refusal(`--${stray} needs --verify.`);
  if (flags.verify && settings.variants)
    throw new Refusal(
      "--variants changes what is written, which --verify would refuse. Run them apart.",
    );
  const verifying = flags.verify ? await import("../../src/verify/verified-plan.ts") : undefined;
  const outcome = await withProgress((onProgress) => {
    const run = { ...request, ...settings, write: !flags.dryRun, onProgress, interruption };
    return migrateProject({
      ...run,
      review: verifying && ((plan) => verifying.verifiedPlan(plan, run)),
    });
  });
  const failed = outcome.findings.some(({ status }) => status === "error");
  process.exitCode = failed ? ExitCode.failed : ExitCode.done;
  await emitReport(outcome, flags.dryRun ? "dry-run" : "migrate", flags);
}

import type { Command } from "commander";
import { formatsOf } from "../../src/report/render.ts";
import { checkOutput, emitReport } from "../emit.ts";
import { ExitCode } from "../exit-code.ts";
import {
  type ReportFlags,
  type TransformFlags,
  withReportFlags,
  withTransformFlags,
} from "../options.ts";
import { withProgress } from "../progress.ts";

interface Flags extends TransformFlags, ReportFlags {
  readonly dryRun?: boolean;
  readonly allowDirty?: boolean;
}

export function addMigrate(program: Command): void {
  const command = program
    .command("migrate")
    .description("rewrite legacy decoders and encoders, and their callers")
    .argument("[paths...]", "the files and folders that may change (default: .)")
    .option("--dry-run", "show the changes, and write nothing")
    .option("--allow-dirty", "write even with uncommitted changes, or outside git");
  withReportFlags(withTransformFlags(command), formatsOf("migrate")).action(migrate);
}

async function migrate(paths: string[], flags: Flags): Promise<void> {
  checkOutput(flags);
  const { migrateProject } = await import("../../src/migrate/migrate.ts");
  const { configure } = await import("../../src/config/configure.ts");
  const request = { ...flags, cwd: process.cwd(), paths };
  const settings = await configure(request);
  const outcome = await withProgress((onProgress) =>
    migrateProject({ ...request, ...settings, write: !flags.dryRun, onProgress }),
  );
  const failed = outcome.findings.some(({ status }) => status === "error");
  process.exitCode = failed ? ExitCode.failed : ExitCode.done;
  await emitReport(outcome, flags.dryRun ? "dry-run" : "migrate", flags);
}

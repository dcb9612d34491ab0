import type { Command } from "commander";

interface Flags {
  readonly dryRun?: boolean;
  readonly allowDirty?: boolean;
}

export function addConvert(program: Command): void {
  program
    .command("convert")
    .description("convert the Reason and OCaml files that hold legacy decoders to ReScript")
    .argument("[paths...]", "the files and folders that may change (default: .)")
    .option("--dry-run", "list the files, and write nothing")
    .option("--allow-dirty", "write even with uncommitted changes, or outside git")
    .action(convert);
}

async function convert(paths: string[], flags: Flags): Promise<void> {
  const { convertProject } = await import("../../src/convert/convert.ts");
  const { configure } = await import("../../src/config/configure.ts");
  const { visible } = await import("../../src/report/visible.ts");
  const request = { ...flags, cwd: process.cwd(), paths };
  const conversions = await convertProject({ ...request, ...(await configure(request)) });
  const verb = flags.dryRun ? "would convert" : "converted";
  for (const { from, to } of conversions) console.log(visible(`${verb} ${from} to ${to}`));
  if (conversions.length === 0) console.log("No Reason or OCaml file has to be converted.");
  else if (!flags.dryRun) console.log("Build, commit, and then run `recodec migrate`.");
}

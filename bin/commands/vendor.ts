import type { Command } from "commander";

export function addVendor(program: Command): void {
  program
    .command("vendor")
    .description("bring the project's copies of the runtime to this release")
    .action(vendor);
}

async function vendor(): Promise<void> {
  const { refreshRuntime } = await import("../../src/migrate/refresh.ts");
  const { written, deleted } = refreshRuntime(process.cwd());
  for (const path of written) console.log(`wrote ${path}`);
  for (const path of deleted) console.log(`deleted ${path}`);
  if (written.length === 0) console.log("The runtime is up to date.");
  else if (written.some((path) => path.endsWith("package.json"))) console.log("Now install.");
}

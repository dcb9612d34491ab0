import { existsSync } from "node:fs";
import type { Command } from "commander";
import { Refusal } from "../../src/project/refusal.ts";
import { ExitCode } from "../exit-code.ts";

interface Flags {
  readonly config?: string;
  readonly output?: string;
  readonly check?: boolean;
}

export function addGenerate(program: Command): void {
  program
    .command("generate")
    .description("generate types with codecs from a schema")
    .command("diesel")
    .description("from the schema.rs of Diesel 1 or 2")
    .argument("<schema.rs>", "what `diesel print-schema` wrote")
    .option("--config <yaml>", "type mappings, annotations, and what to hide")
    .option("--output <file>", "a .res, .ts or .re file (default: standard output)")
    .option("--check", "write nothing, and fail if the output is stale")
    .action(diesel);
}

async function diesel(schema: string, { config, output, check }: Flags): Promise<void> {
  if (check && output === undefined)
    throw new Refusal("--check needs --output, the file to check.");
  const { TextFile } = await import("../../src/config/text-file.ts");
  const { generate } = await import("../../src/diesel/generate.ts");
  const { replaceFile } = await import("../../src/project/replace-file.ts");
  const { newlineAt } = await import("../../src/layout/lines.ts");

  const configFile = config === undefined ? undefined : TextFile.read(config);
  const { code, warnings } = generate(TextFile.read(schema), configFile, output);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  if (output === undefined) {
    process.stdout.write(code);
    return;
  }

  // git may have checked the file out with CRLF. That does not make it stale.
  const present = existsSync(output) ? TextFile.read(output).text : undefined;
  if (present?.replaceAll("\r\n", "\n") === code) {
    console.log(`${output} is up to date.`);
  } else if (check) {
    console.log(
      `${output} is ${present === undefined ? "missing" : "stale"}. Run again without --check.`,
    );
    process.exitCode = ExitCode.found;
  } else {
    replaceFile(output, code.replaceAll("\n", newlineAt(present ?? "", 0)));
    console.log(`Wrote ${output}.`);
  }
}

import { Command, CommanderError } from "commander";
import { ownVersion } from "../src/project/installation.ts";
import { Refusal, errorCode } from "../src/project/refusal.ts";
import { addCheck } from "./commands/check.ts";
import { addConvert } from "./commands/convert.ts";
import { addData } from "./commands/data.ts";
import { addGenerate } from "./commands/generate.ts";
import { addList } from "./commands/list.ts";
import { addMigrate } from "./commands/migrate.ts";
import { addVendor } from "./commands/vendor.ts";
import { addVerify } from "./commands/verify.ts";
import { ExitCode } from "./exit-code.ts";

const program = new Command("recodec")
  .description(
    "Move legacy JSON decoders onto one Result-based codec API, with the same behaviour.",
  )
  .version(ownVersion())
  .showHelpAfterError("Run with --help for usage.")
  .exitOverride();

// A command imports its work inside its action, so that start-up pays only for the one that runs.
addMigrate(program);
addCheck(program);
addVerify(program);
addConvert(program);
addGenerate(program);
addData(program);
addVendor(program);
addList(program);

process.stdout.on("error", (error) => {
  // A reader such as `head` may stop early. That is no failure of the run.
  if (errorCode(error) !== "EPIPE") fail(new Refusal(`Cannot write the report: ${error.message}`));
});

program.parseAsync().catch(fail);

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? ExitCode.done : ExitCode.failed;
    return;
  }
  console.error(error instanceof Refusal ? `error: ${error.message}` : error);
  process.exitCode = ExitCode.failed;
}

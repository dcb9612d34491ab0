import { accessSync, constants, existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { Refusal, causeOf } from "../src/project/refusal.ts";
import type { Mode, Subject } from "../src/report/report.ts";
import type { ReportFlags } from "./options.ts";

/** Call this before the work, so that files are not rewritten by a run whose report is then lost. */
export function checkOutput({ output }: ReportFlags): void {
  if (output === undefined) return;
  writing(output, () => {
    const target = resolve(output);
    let existing = target;
    while (!existsSync(existing)) existing = dirname(existing);
    const isFolder = statSync(existing).isDirectory();
    if (existing === target && isFolder) throw new Error("it is a folder");
    if (existing !== target && !isFolder) throw new Error(`${existing} is not a folder`);
    accessSync(existing, constants.W_OK);
  });
}

export async function emitReport(
  subject: Subject,
  mode: Mode,
  { format, output }: ReportFlags,
): Promise<void> {
  const { render } = await import("../src/report/render.ts");
  const report = render(subject, { mode, format, color: output === undefined && wantsColor() });
  if (output === undefined) process.stdout.write(report);
  else {
    writing(output, () => {
      mkdirSync(dirname(output), { recursive: true });
      writeFileSync(output, report);
    });
  }
}

function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return process.stdout.isTTY && TERM !== "dumb";
}

function writing(output: string, step: () => void): void {
  try {
    step();
  } catch (error) {
    throw new Refusal(`Cannot write the report to ${output}: ${causeOf(error)}.`);
  }
}

import * as runtime from "../../../codec/index.ts";
import type { RunRequest } from "../../../src/pipeline/run.ts";
import { arrayVariants } from "../../../transforms/array-variants/transform.ts";
import { migrateFiles } from "../../support/project.ts";

/** Migrates files, and leaves out the findings of the run itself. */
export async function migrated(files: Record<string, string>, request: Partial<RunRequest> = {}) {
  const { after, findings } = await migrateFiles(files, [arrayVariants], request);
  const failures = findings.filter(({ status }) => status === "error");
  if (failures.length > 0) throw new Error(failures.map(({ message }) => message).join("\n"));
  return { after, findings: findings.filter(({ transform }) => transform === arrayVariants.name) };
}

/** Runs a CommonJS module whose only import is the runtime. */
export function load(source: string) {
  const exports = {};
  new Function("require", "exports", source)(() => runtime, exports);
  return exports;
}

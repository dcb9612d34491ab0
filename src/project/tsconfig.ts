import { createRequire } from "node:module";
import { join } from "node:path";
import type { TsConfigResult } from "get-tsconfig";

const require = createRequire(import.meta.url);

/** Loaded when first needed, which keeps start-up short. */
export function getTsconfig(): typeof import("get-tsconfig") {
  return require("get-tsconfig");
}

/** A config with all that it extends. Undefined if it is absent, or extends what is not installed. */
export function readTsconfig(root: string, file: string): TsConfigResult | undefined {
  const path = join(root, file);
  try {
    return { path, config: getTsconfig().parseTsconfig(path) };
  } catch {
    return undefined;
  }
}

import fs from "node:fs";
import { z } from "zod";

const schema = z.strictObject({
  /**
   * A folder of test/toolchains. By default `rescript-10` for ReScript and bs-json, and
   * `bucklescript-7` where `bs-platform/` is imported.
   */
  toolchain: z.string().optional(),
  /** Which of its packages are installed. By default, all. */
  libraries: z.array(z.string()).optional(),
  /** CommonJS, unless a `.js` or `.ts` file has `import` or `export`. */
  module: z.enum(["commonjs", "esm"]).optional(),
  /** ReScript 11's mode. */
  uncurried: z.boolean().optional(),
  /**
   * Keys for the compiler's configuration. A project that brings its own must ask for what its
   * libraries were built for: in-source `.bs.js` CommonJS, or in-source `.mjs` under `esm`.
   */
  config: z.record(z.string(), z.unknown()).optional(),
  /** Toolchains on which the migrated ReScript must also print the same. */
  upgrade: z.array(z.string()).optional(),

  // As on the command line. `only` defaults to the folder's transform.
  only: z.array(z.string()).optional(),
  paths: z.array(z.string()).optional(),
  variants: z.enum(["array", "tagged", "adjacent", "string"]).optional(),
  to: z.array(z.enum(["zod", "sury"])).optional(),
  plain: z.boolean().optional(),
  from: z.array(z.string()).optional(),
  readVariants: z.enum(["array", "tagged", "adjacent", "string"]).optional(),
  vendor: z.string().optional(),

  /** The entry of a project. */
  main: z.string().optional(),
  /** A shell command to run in place of the entry, with tsc, tsx, esbuild and oxlint on its path. */
  start: z.string().optional(),
  /** Every function that the main module exports is called with each, before and after. */
  samples: z.array(z.unknown()).optional(),
  /** Why the case is not run. */
  cannotRun: z.string().min(1).optional(),
  /** Why the output prints something else. Both are then kept in `<case>.printed.txt`. */
  printsDifferently: z.string().min(1).optional(),
});

/** A case's `<case>.settings.json`, over the `settings.json` of each folder above it. */
export type Settings = z.infer<typeof schema>;

export function readSettings(file: string): Settings {
  if (!fs.existsSync(file)) return {};
  try {
    return schema.parse(JSON.parse(fs.readFileSync(file, "utf8")));
  } catch (error: any) {
    throw new Error(`${file}: ${error instanceof z.ZodError ? z.prettifyError(error) : error}`);
  }
}

import fs from "node:fs";
import { z } from "zod";

const schema = z.strictObject({
  toolchain: z.string().optional(),
  libraries: z.array(z.string()).optional(),
  module: z.enum(["commonjs", "esm"]).optional(),
  uncurried: z.boolean().optional(),
  config: z.record(z.string(), z.unknown()).optional(),
  upgrade: z.array(z.string()).optional(),

  only: z.array(z.string()).optional(),
  paths: z.array(z.string()).optional(),
  variants: z.enum(["array", "tagged", "adjacent", "string"]).optional(),
  to: z.array(z.enum(["zod", "sury"])).optional(),
  plain: z.boolean().optional(),
  from: z.array(z.string()).optional(),
  readVariants: z.enum(["array", "tagged", "adjacent", "string"]).optional(),
  vendor: z.string().optional(),

  main: z.string().optional(),
  start: z.string().optional(),
  samples: z.array(z.unknown()).optional(),
  cannotRun: z.string().min(1).optional(),
  printsDifferently: z.string().min(1).optional(),
});

/** Described in docs/testing.md. */
export type Settings = z.infer<typeof schema>;

export function readSettings(file: string): Settings {
  if (!fs.existsSync(file)) return {};
  try {
    return schema.parse(JSON.parse(fs.readFileSync(file, "utf8")));
  } catch (error: any) {
    throw new Error(`${file}: ${error instanceof z.ZodError ? z.prettifyError(error) : error}`);
  }
}
